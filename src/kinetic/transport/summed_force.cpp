#include "kinetic/transport/summed_force.hpp"

#include <algorithm>

#include "velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

using velocity::Layout;

// The means of gⁿ, for n = 0 to 4.
using Gains = std::array<double, 5>;

Gains gains_of(const SummedStep& step, double spacing) {
    const double gain = step.courant * spacing;
    if (step.order == 2) return {1, gain};
    const bool jumps = step.flux == ForceFlux::rusanov;
    const double second = jumps ? step.largest * spacing * spacing : gain * gain;
    const double square = jumps ? spacing * spacing : gain * gain;
    return {1, gain, second, gain * square, second * square};
}

// For rows whose weights are vyᵃ vzᵇ.
void shift_monomials(const Layout& layout, int axis, const Gains& gains, const double* slab,
                     double* out) {
    const auto weights = layout.weights();
    const auto power = axis == 1 ? &velocity::Weight::y : &velocity::Weight::z;
    for (std::ptrdiff_t r = 0; r < layout.rows(); ++r) {
        double* row = out + r * layout.width();
        const std::ptrdiff_t plane = r - r % std::ssize(weights);
        velocity::Weight lower = weights[r - plane];
        double choices = 1;
        for (int n = 1; lower.*power > 0; ++n) {
            choices = choices * (lower.*power)-- / n;
            const auto source = plane + (std::ranges::find(weights, lower) - weights.begin());
            velocity::combine(layout.width(), {choices * gains[n], slab + source * layout.width()},
                              {1, row}, row);
        }
    }
}

// For the transverse sums of the reduced layout in 1D.
void shift_sums(const Layout& layout, int axis, const Gains& gains, const double* slab,
                double* out) {
    using enum velocity::Sum;
    const std::ptrdiff_t width = layout.width();
    const auto add = [&](velocity::Sum to,
                         std::initializer_list<std::pair<double, velocity::Sum>> parts) {
        double* row = out + to * width;
        for (const auto& [rate, from] : parts) {
            if (to < layout.rows() && rate != 0)
                velocity::combine(width, {rate, slab + from * width}, {1, row}, row);
        }
    };
    const double g = gains[1], g2 = gains[2], g3 = gains[3];
    const velocity::Sum along = axis == 1 ? sum_y : sum_z, across = axis == 1 ? sum_z : sum_y;
    add(along, {{g, sum_1}});
    add(sum_r2, {{2 * g, along}, {g2, sum_1}});
    add(sum_yz, {{g, across}});
    add(axis == 1 ? sum_z_r2 : sum_y_r2, {{2 * g, sum_yz}, {g2, across}});
    if (axis == 1) {
        add(sum_yy, {{2 * g, sum_y}, {g2, sum_1}});
        add(sum_y_r2, {{2 * g, sum_yy}, {g, sum_r2}, {3 * g2, sum_y}, {g3, sum_1}});
    } else {
        add(sum_z_r2, {{-2 * g, sum_yy}, {3 * g, sum_r2}, {3 * g2, sum_z}, {g3, sum_1}});
    }
}

}  // namespace

void add_summed_force(const Layout& layout, int axis, const SummedStep& step, const double* slab,
                      double* out) {
    const bool has_monomials = layout.is_quartic() || layout.is_planar();
    (has_monomials ? shift_monomials : shift_sums)(
        layout, axis, gains_of(step, layout.nodes(axis).spacing), slab, out);
}

}  // namespace parakin::kinetic
