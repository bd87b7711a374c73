// The Boltzmann integral, linearised about the cell's Maxwellian M. With g = f − M,
//
//   Q = ρ θ^(1−ω) ν(c) (M ψ · K ∫ ψ ν t g − g),   c = (v − u)/√θ.
//
// The collision frequency ν grows with the speed. The gain is smooth, so a matrix K on the Hermite
// polynomials ψ up to the fifth degree stands for it, and gives Q the viscosity and the
// conductivity of the true integral. In the gas's own frame and units, ν and K are the same for
// every cell.
//
// The taper t keeps the polynomials from magnifying the far tails of f. A molecule out there is
// only lost, and the step gives its mass, momentum and energy back to the Maxwellian.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kinetic/boltzmann/integral.hpp"
#include "kinetic/boltzmann/linearised_tables.hpp"
#include "velocity/gauss_rows.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// The rows of one vy, as the kernels read them. There g = f − of_y · of_z · of_x, and c² is the
/// sum of the three squares.
struct ExcessPlane {
    std::ptrdiff_t rows;
    std::ptrdiff_t width;
    const double* f;
    double of_y;
    const double* of_z;
    const double* of_x;
    double y_square;
    const double* z_square;
    const double* x_square;
};

/// The layout is the full or the quartic one.
class LinearisedIntegral final : public Integral {
public:
    LinearisedIntegral(std::shared_ptr<const LinearisedTables> tables,
                       const velocity::Layout& layout);

    void evaluate(const double* slab, const velocity::Maxwellian& maxwellian, double* out) override;

private:
    /// For rows at nodes, where g = values − weight · M.
    void evaluate_rows(const double* values, const velocity::Maxwellian& maxwellian, double weight,
                       double* out);
    void apply_gain_matrix();

    std::shared_ptr<const LinearisedTables> tables_;
    const velocity::Layout& layout_;
    /// For the quartic layout.
    struct OnSums {
        explicit OnSums(const velocity::Layout& layout)
            : rows(layout),
              equilibrium(layout),
              excess(rows.rows() * layout.width()),
              rate(excess.size()) {}

        velocity::GaussRows rows;
        velocity::Separable equilibrium;
        Buffer excess;  ///< g, in the rows
        Buffer rate;    ///< Q, in the rows
    };
    std::optional<OnSums> sums_;
    velocity::HermiteSeries series_;
    std::vector<int> places_;  ///< among the amplitudes, of the polynomials of each block in turn
    Buffer plane_;
    Buffer lost_;    ///< the amplitudes ∫ ψ ν t g
    Buffer gained_;  ///< K times those
};

}  // namespace parakin::kinetic
