#include "kinetic/boltzmann/linearised.hpp"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/boltzmann/linearised.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Calls body(place in the plane, g, c²) for each vector.
template <class Body>
HWY_INLINE void for_vectors(const ExcessPlane plane, Body body) {
    for (std::ptrdiff_t row = 0, k = 0; row < plane.rows; ++row) {
        const Vec across = broadcast(plane.of_y * plane.of_z[row]);
        const Vec square = broadcast(plane.y_square + plane.z_square[row]);
        for (std::ptrdiff_t j = 0; j < plane.width; j += stride(), k += stride()) {
            body(k, hn::NegMulAdd(across, load(plane.of_x + j), load(plane.f + k)),
                 hn::Add(square, load(plane.x_square + j)));
        }
    }
}

// frequency = ν, which is at most `most`, and lost = ν t g.
void find_loss(const ExcessPlane& plane, FrequencyLaw law, double most, double* frequency,
               double* lost) {
    for_vectors(plane, [=](std::ptrdiff_t k, Vec excess, Vec square) HWY_ATTR {
        const Vec one = broadcast(1), of_reach = broadcast(1 / (Taper::reach * Taper::reach));
        const Vec speed = hn::Sqrt(hn::Add(square, broadcast(FrequencyLaw::offset)));
        const Vec nu = hn::Min(hn::MulAdd(broadcast(law.growing), speed, broadcast(law.constant)),
                               broadcast(most));
        const Vec part = hn::Min(hn::Mul(of_reach, square), one);
        const Vec root = hn::NegMulAdd(hn::Mul(part, part), part, one);
        store(nu, frequency + k);
        store(hn::Mul(hn::Mul(root, root), hn::Mul(nu, excess)), lost + k);
    });
}

// Takes ν in `out` to rate · ν (gained − g).
void find_rate(const ExcessPlane& plane, double rate, const double* gained, double* out) {
    for_vectors(plane, [=](std::ptrdiff_t k, Vec excess, Vec /*square*/) HWY_ATTR {
        store(hn::Mul(hn::Mul(broadcast(rate), load(out + k)), hn::Sub(load(gained + k), excess)),
              out + k);
    });
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

using velocity::HermiteSeries;

HWY_EXPORT(find_loss);
HWY_EXPORT(find_rate);

LinearisedIntegral::LinearisedIntegral(std::shared_ptr<const LinearisedTables> tables,
                                       const velocity::Layout& layout)
    : tables_(std::move(tables)),
      layout_(layout),
      sums_(layout.is_full() ? std::nullopt : std::optional<OnSums>(std::in_place, layout)),
      series_(sums_ ? HermiteSeries(layout, sums_->rows.nodes(1), sums_->rows.nodes(2))
                    : HermiteSeries(layout)),
      plane_(series_.squares(2).size() * layout.width()),
      lost_(series_.size()),
      gained_(series_.size()) {
    for (const LinearisedTables::Block& block : tables_->blocks) {
        for (const velocity::Degrees degrees : block.polynomials)
            places_.push_back(series_.place_of(degrees).value());
    }
}

void LinearisedIntegral::evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                                  double* out) {
    if (!sums_) return evaluate_rows(slab, maxwellian, 1, out);
    auto& [rows, equilibrium, excess, rate] = *sums_;
    equilibrium.clear();
    equilibrium.add(maxwellian, -1);
    equilibrium.blend(1, slab, out);
    rows.spread(maxwellian.state(), out, excess.data());
    evaluate_rows(excess.data(), maxwellian, 0, rate.data());
    rows.sum(maxwellian.state(), rate.data(), out);
}

void LinearisedIntegral::evaluate_rows(const double* values, const velocity::Maxwellian& maxwellian,
                                       double weight, double* out) {
    series_.fit(maxwellian);
    const Kernel& kernel = tables_->kernel;
    const double rate = kernel.rate(maxwellian.state());
    const double most = kernel.largest_frequency(maxwellian.state()) / rate;
    const auto planes = static_cast<int>(series_.squares(1).size());
    const auto size = std::ssize(plane_.span());
    const auto plane_at = [&](int y) -> ExcessPlane {
        return {std::ssize(series_.squares(2)),
                layout_.width(),
                values + y * size,
                weight * maxwellian.scale() * maxwellian.factor(1)[y],
                maxwellian.factor(2),
                maxwellian.factor(0),
                series_.squares(1)[y],
                series_.squares(2).data(),
                series_.squares(0).data()};
    };

    for (int y = 0; y < planes; ++y) {
        HWY_DYNAMIC_DISPATCH(find_loss)
        (plane_at(y), kernel.frequency(), most, out + y * size, plane_.data());
        series_.take_plane(y, plane_.data());
    }
    series_.find_amplitudes(lost_.data());
    apply_gain_matrix();
    series_.take_amplitudes(gained_.data());
    for (int y = 0; y < planes; ++y) {
        series_.find_plane(y, plane_.data());
        HWY_DYNAMIC_DISPATCH(find_rate)(plane_at(y), rate, plane_.data(), out + y * size);
    }
}

void LinearisedIntegral::apply_gain_matrix() {
    std::span<const int> places = places_;
    for (const auto& [polynomials, entries] : tables_->blocks) {
        const std::span<const int> own = places.first(polynomials.size());
        places = places.subspan(own.size());
        const double* entry = entries.data();
        for (const int row : own) {
            double sum = 0;
            for (const int column : own) sum += *entry++ * lost_[column];
            gained_[row] = sum;
        }
    }
}

}  // namespace parakin::kinetic
#endif
