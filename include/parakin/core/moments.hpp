// The five moments of a gas, in conserved and in primitive form.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace parakin {

using Vector3 = std::array<double, 3>;

inline double dot(const Vector3& a, const Vector3& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// V = (ρ, ρu, ½ρ(|u|² + 3θ)), or a flux or difference of these.
struct Moments {
    double mass = 0;
    Vector3 momentum{};
    double energy = 0;

    bool operator==(const Moments&) const = default;
};

/// U = (ρ, u, θ).
struct Primitive {
    double density = 0;
    Vector3 velocity{};
    double temperature = 0;

    bool operator==(const Primitive&) const = default;
};

inline Moments operator+(const Moments& a, const Moments& b) {
    const Vector3& p = a.momentum;
    const Vector3& q = b.momentum;
    return {a.mass + b.mass, {p[0] + q[0], p[1] + q[1], p[2] + q[2]}, a.energy + b.energy};
}

inline Moments operator*(double s, const Moments& a) {
    const Vector3& p = a.momentum;
    return {s * a.mass, {s * p[0], s * p[1], s * p[2]}, s * a.energy};
}

inline Moments operator-(const Moments& a, const Moments& b) { return a + -1.0 * b; }

/// Whether a density is as good as 0. The bound leaves room for its square, and for the tails of f.
inline bool is_vacuum(double density) { return std::abs(density) < 1e-100; }

/// A vacuum has u = 0 and θ = 0.
inline Primitive primitive(const Moments& m) {
    if (is_vacuum(m.mass)) return {m.mass, {}, 0};
    const double volume = 1 / m.mass;
    const Vector3 u{m.momentum[0] * volume, m.momentum[1] * volume, m.momentum[2] * volume};
    return {m.mass, u, (2 * m.energy * volume - dot(u, u)) * (1.0 / 3)};
}

inline Moments conserved(const Primitive& p) {
    const Vector3& u = p.velocity;
    return {p.density,
            {p.density * u[0], p.density * u[1], p.density * u[2]},
            0.5 * p.density * (dot(u, u) + 3 * p.temperature)};
}

/// The largest difference in any of ρ, u and θ.
inline double largest_difference(const Primitive& a, const Primitive& b) {
    return std::max({std::abs(a.density - b.density), std::abs(a.velocity[0] - b.velocity[0]),
                     std::abs(a.velocity[1] - b.velocity[1]),
                     std::abs(a.velocity[2] - b.velocity[2]),
                     std::abs(a.temperature - b.temperature)});
}

/// Finite, with a positive density and temperature.
inline bool is_physical(const Primitive& p) {
    return p.density > 0 && p.temperature > 0 &&
           std::isfinite(p.density + p.temperature + dot(p.velocity, p.velocity));
}

}  // namespace parakin
