#include "velocity/resampler.hpp"

#include <algorithm>
#include <cmath>

#include "velocity/combine.hpp"
#include "velocity/product.hpp"

namespace parakin::velocity {
namespace {

// Where v lies on an axis, counted in nodes from the first one.
double place_in_nodes(const Axis& axis, double v) {
    const double part = 2 * (v - axis.middle()) / (axis.upper - axis.lower);
    const double s = std::copysign(std::pow(std::abs(part), 1 / axis.stretch), part);
    return 0.5 * (axis.cells * (1 + s) - 1);
}

// Lagrange's interpolation in the number of the node, with zeros beyond the old axis. The strides
// are those of the matrix, from one old node to the next and from one new node to the next.
Buffer interpolation_matrix(const Nodes& from, const Nodes& to, std::ptrdiff_t old_stride,
                            std::ptrdiff_t new_stride) {
    constexpr int points = 6;
    Buffer matrix(static_cast<std::size_t>(from.padded) * to.padded);
    for (int j = 0; j < to.axis.cells; ++j) {
        const double place = std::clamp(place_in_nodes(from.axis, to.axis.centre(j)), -1.0,
                                        static_cast<double>(from.axis.cells));
        const int first = static_cast<int>(std::floor(place)) + 1 - points / 2;
        for (int k = std::max(first, 0); k < std::min(first + points, from.axis.cells); ++k) {
            double weight = to.weight[to.position(j)] / from.weight[from.position(k)];
            for (int other = first; other < first + points; ++other)
                weight *= other == k ? 1 : (place - other) / (k - other);
            matrix[from.position(k) * old_stride + to.position(j) * new_stride] = weight;
        }
    }
    return matrix;
}

}  // namespace

Resampler::Resampler(const Layout& from, const Layout& to)
    : from_(from),
      to_(to),
      old_maxwellian_(from, MaxwellianKind::conservative),
      new_maxwellian_(to, MaxwellianKind::conservative),
      old_term_(from),
      new_term_(to),
      fit_(to) {
    for (int a = 0; a < to.kept_axes(); ++a) {
        weights_[a] = interpolation_matrix(from.nodes(a), to.nodes(a), a == 0 ? to.width() : 1,
                                           a == 0 ? 1 : from.stored(a));
    }
    const std::ptrdiff_t rows = std::max(from.rows(), from.rows() / from.planes() * to.planes());
    for (Buffer& work : work_) work = Buffer(rows * std::max(from.width(), to.width()));
}

double Resampler::part_outside(const double* slab) {
    double largest = 0;
    for (int a = 0; a < from_.kept_axes(); ++a) {
        const Nodes& nodes = from_.nodes(a);
        const Axis& range = to_.nodes(a).axis;
        const double* masses = marginal(from_, a, slab, work_[0].data());
        double all = 0, outside = 0;
        for (int j = 0; j < nodes.padded; ++j) {
            all += masses[j];
            if (nodes.centre[j] < range.lower || nodes.centre[j] > range.upper)
                outside += masses[j];
        }
        largest = std::max(largest, outside / all);
    }
    return largest;
}

bool Resampler::resample(const Moments& moments, const double* slab, double* out) {
    const Primitive gas = primitive(moments);
    double* rest = work_[0].data();
    new_term_.clear();
    if (old_maxwellian_.fit(gas) && new_maxwellian_.fit(gas)) {
        old_term_.clear();
        old_term_.add(old_maxwellian_, 1);
        old_term_.blend(0, nullptr, rest);
        const double share = maxwellian_share(slab, rest);
        combine(from_.slab_size(), {1, slab}, {-share, rest}, rest);
        new_term_.add(new_maxwellian_, share);
    } else {
        std::copy_n(slab, from_.slab_size(), rest);
    }
    interpolate(out);
    new_term_.blend(1, out, out);

    double floor = 0;
    for (int row = 0; row < from_.rows(); ++row) {
        const double* values = slab + row * from_.width();
        if (!is_signed(from_, row))
            floor = std::min(floor, *std::min_element(values, values + from_.width()));
    }
    return fit_.fit(moments, floor, out);
}

// Two beams contain nothing of their Maxwellian, which may not even fit the box.
double Resampler::maxwellian_share(const double* slab, const double* maxwellian) const {
    constexpr double bulk = 1e-2;  // of the peak
    const std::ptrdiff_t width = from_.width();
    const auto for_masses = [&](auto body) {
        for (int row = 0; row < from_.rows(); ++row) {
            if (from_.area(row) == 0) continue;
            for (std::ptrdiff_t k = row * width; k < (row + 1) * width; ++k) body(k);
        }
    };
    double peak = 0, share = 1;
    for_masses([&](std::ptrdiff_t k) { peak = std::max(peak, maxwellian[k]); });
    for_masses([&](std::ptrdiff_t k) {
        if (maxwellian[k] > bulk * peak) share = std::min(share, slab[k] / maxwellian[k]);
    });
    return std::max(share, 0.0);
}

void Resampler::interpolate(double* out) {
    const std::ptrdiff_t width = to_.width();
    double* along_x = to_.keeps_vy() ? work_[1].data() : out;
    multiply({from_.rows(), from_.width(), width}, {work_[0].data(), from_.width()},
             {weights_[0].data(), width}, {along_x, width});
    if (!to_.keeps_vy()) return;

    const std::ptrdiff_t plane = from_.stored(2) * width;
    double* along_y = to_.is_full() ? work_[0].data() : out;
    multiply({to_.planes(), from_.planes(), plane}, {weights_[1].data(), from_.planes()},
             {along_x, plane}, {along_y, plane});
    for (std::ptrdiff_t y = 0; y < to_.planes() && to_.is_full(); ++y) {
        multiply({to_.stored(2), from_.stored(2), width}, {weights_[2].data(), from_.stored(2)},
                 {along_y + y * plane, width}, {out + y * to_.stored(2) * width, width});
    }
}

}  // namespace parakin::velocity
