// A Maxwellian with a stress and a heat flux, in Grad's form
//
//   M (1 + σ : c c / 2ρθ² + c · q (|c|² − 5θ) / 5ρθ³).
//
// That is a sum of products of Hermite polynomials. In their place we take the polynomials that are
// orthogonal on the grid itself, under each factor of M. The added part then has no mass, momentum
// or energy, to round-off, and no correction is needed.
#pragma once

#include <array>

#include "parakin/velocity/maxwellian.hpp"
#include "parakin/velocity/projection.hpp"

namespace parakin::velocity {

/// Each thread needs its own.
class Hermite {
public:
    static constexpr int degrees = 4;

    explicit Hermite(const Layout& layout);

    /// Becomes weight times the above. The Maxwellian must stay as it is while terms are written.
    void expand(const Maxwellian& maxwellian, double weight, const NonEquilibrium& part);

    /// The term with one degree in vx, as along(vx) · across(row). Returns the sum of `across` over
    /// vy and vz.
    double write_term(int degree, double* along, double* across) const;

private:
    using Cubic = std::array<double, degrees>;

    /// The monic orthogonal polynomials P of one axis, in c = v − u.
    struct Basis {
        std::array<Cubic, degrees> polynomials;
        Cubic norms;                        ///< Σ g P² / Σ g
        std::array<Cubic, degrees> powers;  ///< Σ g P vⁿ Δv, as [degree][n]
    };

    static Basis orthogonalise(const PowerSums& sums, double u);
    void tabulate(int axis, int degree, double* values) const;
    void write_rows(int degree, double* across) const;
    [[nodiscard]] double transverse_sum(int degree, int y_power, int z_power) const;

    const Layout& layout_;
    const Maxwellian* maxwellian_ = nullptr;
    std::array<Basis, 3> bases_{};
    std::array<std::array<Cubic, degrees>, degrees> coefficients_{};  ///< by degree in x, y and z
    std::array<Buffer, 2> tables_;  ///< full layout: g P along vy and vz, as [degree][node]
};

}  // namespace parakin::velocity
