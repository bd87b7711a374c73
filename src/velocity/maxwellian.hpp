// The Maxwellian on the velocity grid, as the product scale · gx(vx) · gy(vy) · gz(vz).
//
//   pointwise:     ρ (2πθ)^(−3/2) exp(−|v − u|² / 2θ) at the centres
//   conservative:  exp(a + b·v + c |v|²), with the given moments to round-off (Mieussens)
#pragma once

#include <array>

#include "core/buffer.hpp"
#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"
#include "velocity/layout.hpp"

namespace parakin::velocity {

/// The temperatures strictly between which a conservative Maxwellian with velocity u exists.
/// The interval is empty if u is not inside the outermost centres.
struct TemperatureRange {
    double coldest = 0;
    double hottest = 0;
};
TemperatureRange temperature_range(const std::array<Axis, 3>& axes, const Vector3& u);

bool maxwellian_exists(const std::array<Axis, 3>& axes, MaxwellianKind kind,
                       const Primitive& state);

/// Holds one Maxwellian at a time. Each thread needs its own.
class Maxwellian {
public:
    /// Σ g Δv along one axis, and the means of cⁿ under g, where c = v − u.
    struct AxisMoments {
        double total = 0;
        double c1 = 0;
        double c2 = 0;
        double c3 = 0;
        double c4 = 0;
    };
    /// g = exp(constant + linear · c + quadratic · c²), or a polynomial with these coefficients.
    struct Quadratic {
        double constant = 0;
        double linear = 0;
        double quadratic = 0;

        bool operator==(const Quadratic&) const = default;
    };

    Maxwellian(const Layout& layout, MaxwellianKind kind);

    /// Becomes the Maxwellian of `state`; false if there is none.
    [[nodiscard]] bool fit(const Primitive& state);

    [[nodiscard]] const Primitive& state() const { return state_; }
    [[nodiscard]] double scale() const { return scale_; }
    [[nodiscard]] const double* factor(int axis) const { return factors_[axis].data(); }
    /// What scale · gy · gz comes to in the four basic transverse sums.
    [[nodiscard]] std::array<double, basic_sums> transverse_sums() const;

private:
    using Exponents = std::array<Quadratic, 3>;

    bool fit_conservative();
    void evaluate(const Exponents& exponents);
    bool descend(Exponents& exponents, const Exponents& step, double decrement);
    void polish(const Exponents& step);

    const Layout& layout_;
    MaxwellianKind kind_;
    Primitive state_;
    double scale_ = 0;
    std::array<Buffer, 3> factors_;
    std::array<AxisMoments, 3> moments_;
};

}  // namespace parakin::velocity
