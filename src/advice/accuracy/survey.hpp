// The scales of a flow, from its moments.
#pragma once

#include <limits>
#include <span>

#include "setup/case.hpp"

namespace parakin::advice {

/// The least and the greatest of some numbers.
class Spread {
public:
    void add(double value) {
        least_ = std::min(least_, value);
        greatest_ = std::max(greatest_, value);
    }
    /// 0 if there are none.
    [[nodiscard]] double span() const { return std::max(greatest_ - least_, 0.0); }

private:
    double least_ = std::numeric_limits<double>::infinity();
    double greatest_ = -std::numeric_limits<double>::infinity();
};

/// How far each moment varies over some states.
struct Variation {
    Spread density;
    std::array<Spread, 3> velocity;
    Spread temperature;
    Spread pressure;

    /// Only the density and the pressure of a vacuum count.
    void add(const Primitive& state);
    void add(std::span<const Moments> cells);

    /// The largest span of ρ, u and θ.
    [[nodiscard]] double largest() const;
    /// The spans, in thermal units of `gas`, of the motion along x, the shear across it, and the
    /// heat.
    [[nodiscard]] double sound(const Primitive& gas) const;
    [[nodiscard]] double shear(const Primitive& gas) const;
    [[nodiscard]] double heat(const Primitive& gas) const;
};

/// The mean density, with u and θ as means over the mass. Without `volumes`, the cells are alike.
Primitive mean_state(std::span<const Moments> cells, std::span<const double> volumes = {});

inline double length(const Axis& axis) { return axis.upper - axis.lower; }

inline bool is_closed(const BoundarySettings& end) {
    return end.type == BoundaryType::diffuse || end.type == BoundaryType::specular;
}

/// Whether the run goes on well after sound has crossed the domain.
bool outlasts_sound(const Settings& settings, const Primitive& gas);

/// The variation over the cells of a whole grid that hold gas.
Variation variation_of_gas(const grid::Grid& whole, std::span<const Moments> cells);
/// The variation over the gases of the ends. A wall's gas counts with the given `density`.
Variation variation_of_ends(const setup::Case& run, double density);

/// The largest size of the given force at the cell centres, at times spread over the run.
double largest_force(const Settings& settings, const grid::Grid& grid);

}  // namespace parakin::advice
