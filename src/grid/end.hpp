// What stands where the gas ends: a side of the domain, or the wall of a body.
#pragma once

#include <compare>
#include <functional>
#include <optional>

#include "grid/point.hpp"
#include "parakin/core/coarse_model.hpp"
#include "parakin/core/methods.hpp"

namespace parakin::grid {

/// How far the gas that a wall returns has taken the wall's state.
struct Accommodation {
    double diffuse = 1;  ///< the part that leaves as a Maxwellian; the rest is mirrored
    /// How far the energy of that part goes from what it brought to what the wall's temperature
    /// gives. 0 is an adiabatic wall.
    double thermal = 1;

    auto operator<=>(const Accommodation&) const = default;
};

/// One copy of an end serves one thread at a time.
struct End {
    /// Gives a state beyond an end, from the end's own gas and the gas inside. The x axis of all
    /// three points into the gas.
    using Rule = Primitive (*)(const Primitive& gas, const Primitive& inside);

    BoundaryType type = BoundaryType::outflow;
    bool emits = false;         ///< whether the end has a gas of its own
    bool is_wall = false;       ///< whether the end returns the gas that it does not absorb
    bool is_adiabatic = false;  ///< if so, the temperature of its gas means nothing
    double absorbed = 0;        ///< the part of the arriving gas kept, and of its own gas emitted
    bool changes = false;       ///< whether the end's gas depends on the time or the place
    bool may_vibrate = false;   ///< whether its velocity in the plane depends on the time
    std::function<Primitive(double time, Point place)> gas;
    std::function<Accommodation(Point place)> accommodation = [](Point) { return Accommodation(); };

    Rule outside = nullptr;   ///< the state of a fluid's ghost cell
    Rule entering = nullptr;  ///< the gas whose molecules come in
};

/// Returns a failure if the formulas of the ends give no usable gas at a time. Not collective.
using EndCheck = std::function<std::optional<Failure>(double time)>;

}  // namespace parakin::grid
