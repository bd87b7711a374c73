// What stands where the gas ends: a side of the domain, or the wall of a body.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/methods.hpp"

namespace parakin::grid {

struct End {
    /// A gas beyond an end across x, from the end's own gas and that inside.
    using Rule = Primitive (*)(const Primitive& gas, const Primitive& inside);

    BoundaryType type = BoundaryType::outflow;
    bool emits = false;        ///< whether it has a gas of its own
    bool is_wall = false;      ///< whether it returns the gas that it does not absorb
    double absorbed = 0;       ///< the part of the arriving gas that stays, and of its own sent in
    double accommodation = 1;  ///< the part of the returned gas that takes the wall's state
    bool changes = false;      ///< whether its gas depends on the time or the place
    std::array<bool, 3> moves{};  ///< whether its gas ever has a velocity along each axis
    /// The end's own gas. One copy of the end serves one thread at a time.
    std::function<Primitive(double time, double x, double y)> gas;

    Rule outside = nullptr;   ///< the state of a fluid's ghost cell
    Rule entering = nullptr;  ///< the gas whose molecules come in
};

/// Finds a time at which the formulas of the ends cannot be used. It does not communicate.
using EndCheck = std::function<std::optional<Failure>(double time)>;

}  // namespace parakin::grid
