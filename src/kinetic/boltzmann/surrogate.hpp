// What the kinetic coarse model takes in place of the Boltzmann integral: the linearisation about
// the cell's Maxwellian,
//
//   Q = ρ θ^(1−ω) (K g − ν(c) g),   g = f − M,   c = (v − u) / √θ.
//
// In the gas's own frame and units, K and ν are the same for every cell. ν grows with the speed. K
// is smooth, so its Galerkin matrix on the polynomials up to the fifth degree stands for it.
// Higher degrees would magnify the far tails of f. The surrogate reports the true
// integral's largest frequency, so that the penalised step lags as much in both models.
#pragma once

#include <memory>

#include "kinetic/boltzmann/integral.hpp"
#include "kinetic/boltzmann/surrogate_tables.hpp"
#include "velocity/modes.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

class Surrogate final : public Integral {
public:
    Surrogate(Gas gas, std::shared_ptr<const SurrogateTables> tables,
              const velocity::Layout& layout);

    double evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                    double* out) override;
    [[nodiscard]] double ripples() const override { return 0; }

private:
    /// From sums with the weights w(v) to those with w(v / unit + shift), times `factor`.
    void change_frame(double factor, double unit, const Vector3& shift, const double* from,
                      double* to);

    Gas gas_;
    std::shared_ptr<const SurrogateTables> tables_;
    const velocity::Layout& layout_;
    velocity::Separable equilibrium_;
    velocity::Modes modes_;
    Buffer frame_;  ///< the matrix of a change of frame
    std::array<Buffer, 2> slabs_;
    std::array<Buffer, 2> amplitudes_;
};

}  // namespace parakin::kinetic
