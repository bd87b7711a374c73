// The choices of method that the solvers themselves read. The choices stand apart from the
// settings, so that a new key recompiles no solver.
#pragma once

namespace parakin {

enum class CollisionKind { bgk, shakhov, es_bgk, none, boltzmann, linearised_boltzmann };
enum class BoundaryType {
    outflow,
    periodic,
    specular,
    inflow,
    diffuse,
    vacuum,
    evaporating,
    pressure
};
enum class MaxwellianKind { conservative, pointwise };
enum class FluxKind { kinetic, rusanov };
enum class ForceFlux { conservative, rusanov };
enum class IntegralKind { automatic, radial, carleman };

/// The changes of the velocity that leave f as it is, in every cell and at all times.
struct Symmetry {
    bool even_y = false;     ///< vy → −vy
    bool even_z = false;     ///< vz → −vz
    bool swappable = false;  ///< vy ↔ vz; counts only together with even_y and even_z

    bool operator==(const Symmetry&) const = default;
};

}  // namespace parakin
