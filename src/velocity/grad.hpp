// Grad's 13 moments as one vector, linear in the slab. With c = v − u they are the sums of
//
//   1, vx, vy, vz, ½|v|²;   cx² − ⅓|c|², cx cy, cx cz, ½ cx (|c|² − 5θ);
//   ½ (cy² − cz²), cy cz, ½ cy (|c|² − 5θ), ½ cz (|c|² − 5θ).
//
// In the frame (u, θ) of the gas itself these are its conserved moments, stress and heat flux.
// The four basic transverse sums determine the first nine.
#pragma once

#include <array>
#include <vector>

#include "gas/conserved.hpp"
#include "velocity/separable.hpp"

namespace parakin::velocity {

struct Grad {
    enum Index { mass, x, y, z, energy, xx, xy, xz, heat_x, yy, yz, heat_y, heat_z, count };

    [[nodiscard]] static constexpr bool is_conserved(int index) { return index <= energy; }
    [[nodiscard]] static constexpr bool is_heat_flux(int index) {
        return index == heat_x || index >= heat_y;
    }
    /// The indices of the moments that a layout determines, less those that a symmetry makes 0.
    static std::vector<int> indices(const Layout& layout);

    static Grad from(const Moments& moments, const NonEquilibrium& part);
    [[nodiscard]] Moments conserved() const {
        return {values[mass], {values[x], values[y], values[z]}, values[energy]};
    }
    [[nodiscard]] NonEquilibrium non_equilibrium() const;

    /// From the sums of the polynomials in v, with θ = 0, to those of the same polynomials in
    /// v − u, the conserved ones too.
    [[nodiscard]] Grad shifted(const Vector3& u) const;
    /// From the sums in v, with θ = 0, to the moments in the frame of a gas.
    [[nodiscard]] Grad in_frame(const Primitive& gas) const;

    double& operator[](int index) { return values[index]; }
    double operator[](int index) const { return values[index]; }

    std::array<double, count> values{};
};

Grad operator+(Grad a, const Grad& b);
Grad operator*(double factor, Grad a);
inline Grad operator-(const Grad& a, const Grad& b) { return a + -1 * b; }

/// Takes slabs to Grad's moments, and changes of those back to slabs. Each thread needs its own.
class GradForm {
public:
    explicit GradForm(const Layout& layout);

    /// The moments of a slab in the frame of a gas.
    Grad project(const double* slab, const Primitive& frame);
    /// The moments of f in its own frame.
    Grad project(const double* f);

    /// out = keep · f + the change of Grad's distribution, as the conserved moments `from` and the
    /// others change by `change`. False, with `out` unchanged, if either gas has no Maxwellian.
    [[nodiscard]] bool expand(const Moments& from, const Grad& change, double keep, const double* f,
                              double* out);

private:
    int sums_;
    Projector projector_;
    Maxwellian before_;
    Maxwellian after_;
    Separable terms_;
};

}  // namespace parakin::velocity
