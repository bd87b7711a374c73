#include "velocity/moment_fit.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <bit>
#include <cmath>

#include "gas/conserved.hpp"
#include "velocity/combine.hpp"

namespace parakin::velocity {

bool is_signed(const Layout& layout, int row) {
    if (layout.is_full()) return false;
    const Weight weight = layout.weights()[row % layout.weights().size()];
    return weight.y % 2 == 1 || weight.z % 2 == 1;
}

MomentFit::MomentFit(const Layout& layout)
    : layout_(layout), projector_(layout), along_(layout.width()), trial_(layout.slab_size()) {}

// The moments are linear in the tilt, so one step is exact unless the factor meets its bound.
bool MomentFit::fit(const Moments& wanted, double floor, double* slab) {
    constexpr int most_steps = 30;
    constexpr double round_off = 1e-14, least_factor = 0.1;
    const std::ptrdiff_t width = layout_.width();
    for (int row = 0; row < layout_.rows(); ++row) {
        if (is_signed(layout_, row)) continue;
        for (double& value : std::span(slab + row * width, width)) value = std::max(value, floor);
    }
    origin_ = primitive(wanted).velocity;
    const double speed = std::sqrt(wanted.energy / wanted.mass);
    for (int step = 0; step < most_steps; ++step) {
        const Moments error = wanted - projector_.project(slab);
        const double size = std::abs(error.mass) + std::abs(error.energy) / (speed * speed) +
                            std::sqrt(dot(error.momentum, error.momentum)) / speed;
        if (size <= round_off * wanted.mass) return true;
        if (!std::isfinite(size)) break;
        apply(newton_step(error, slab), 1, least_factor, slab, slab);
    }
    return false;
}

void MomentFit::apply(const Tilt& tilt, double start, double least, const double* slab,
                      double* out) {
    const std::ptrdiff_t width = layout_.width();
    const auto term = [&](int a, int position) {
        const double c = layout_.nodes(a).centre[position] - origin_[a];
        return (tilt.linear[a] + tilt.quadratic * c) * c;
    };
    for (int j = 0; j < width; ++j) along_[j] = term(0, j);
    const double* along = along_.data();
    for (int row = 0; row < layout_.rows(); ++row) {
        double across = start + tilt.constant;
        for (int a = 1; a < layout_.kept_axes(); ++a) across += term(a, layout_.node_of(row, a));
        for (std::ptrdiff_t j = 0, k = row * width; j < width; ++j, ++k)
            out[k] = slab[k] * std::max(across + along[j], least);
    }
    const std::span<const Weight> weights = layout_.weights();
    for (int row = 0; row < layout_.rows() && !weights.empty(); ++row) {
        const int sum = row % static_cast<int>(weights.size());
        if (weights[sum].degree() != 1) continue;
        combine(width, {1, out + row * width},
                {tilt.linear[1 + weights[sum].z], slab + (row - sum) * width}, out + row * width);
    }
}

MomentFit::Tilt MomentFit::newton_step(const Moments& error, const double* slab) {
    using Values = std::array<double, moment_count>;
    using Column = Eigen::Vector<double, moment_count>;
    const auto column_of = [](const Moments& moments) {
        return Column(std::bit_cast<Values>(moments).data());
    };
    const bool is_even = layout_.is_planar() && layout_.stored(2) == 2;
    Eigen::Matrix<double, moment_count, moment_count> effects;
    effects.setIdentity();
    for (int k = 0; k < effects.cols(); ++k) {
        Values unit{};
        unit[k] = 1;
        const auto tilt = std::bit_cast<Tilt>(unit);
        if (is_even && tilt.linear[2] != 0) continue;  // no row has momentum along z
        apply(tilt, 0, -HUGE_VAL, slab, trial_.data());
        effects.col(k) = column_of(projector_.project(trial_.data()));
    }
    Values step{};
    Column::Map(step.data()) = effects.partialPivLu().solve(column_of(error));
    return std::bit_cast<Tilt>(step);
}

}  // namespace parakin::velocity
