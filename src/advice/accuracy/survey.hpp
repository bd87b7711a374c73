// The scales of a flow, from its moments.
#pragma once

#include <limits>
#include <span>

#include "grid/grid.hpp"
#include "parakin/core/settings.hpp"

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

/// Whether an end exchanges momentum and heat with the gas, and lets no mass pass.
inline bool is_diffuse_wall(const BoundarySettings& end) {
    return end.type == BoundaryType::diffuse && end.accommodation > 0;
}

inline bool is_closed(const BoundarySettings& end) {
    return end.type == BoundaryType::diffuse || end.type == BoundaryType::specular;
}

/// Whether the run goes on well after sound has crossed the domain.
bool outlasts_sound(const Settings& settings, const Primitive& gas);

/// What a gas carries down a gradient.
enum class Carried { momentum, heat };

/// μ/ρ, or κ/(ρ cp) with cp = 5/2.
double diffusivity(const ModelSettings& model, const Primitive& gas, Carried carried);

/// "viscosity" or "conductivity"
const char* coefficient_name(Carried carried);

/// Whether diffusion gets a good way across the domain during the run. Otherwise the flow at a wall
/// stays a layer, far from the steady flow of a channel.
bool spans_channel(const Settings& settings, std::span<const Moments> initial, Carried carried);

/// Whether a force along the walls, or a difference between them, keeps a flow going.
bool has_steady_drive(const Settings& settings);

/// Whether the walls differ from each other in what is carried, or else from a gas in which
/// little else goes on. A shock tube between walls is not driven by them.
bool walls_drive(const Settings& settings, std::span<const Moments> initial, Carried carried);

/// The given force at the cell centres, at times spread over the run; one time if it is steady.
std::vector<std::vector<Vector3>> sample_force(const Settings& settings,
                                               const grid::Grid* grid = nullptr);

}  // namespace parakin::advice
