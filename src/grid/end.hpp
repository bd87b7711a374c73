// What stands where the gas ends: a side of the domain, or the wall of a body.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/methods.hpp"

namespace parakin::grid {

struct End {
    /// Gives a state beyond an end that lies across x, from the end's own gas and the gas inside.
    using Rule = Primitive (*)(const Primitive& gas, const Primitive& inside);

    BoundaryType type = BoundaryType::outflow;
    bool emits = false;           ///< whether the end has a gas of its own
    bool is_wall = false;         ///< whether the end returns the gas that it does not absorb
    double absorbed = 0;          ///< the part of the arriving gas kept, and of its own gas emitted
    double accommodation = 1;     ///< the part of the returned gas that takes the wall's state
    bool changes = false;         ///< whether the end's gas depends on the time or the place
    std::array<bool, 3> moves{};  ///< whether the end's gas ever moves along each axis
    /// The end's own gas. One copy of the end serves one thread at a time.
    std::function<Primitive(double time, double x, double y)> gas;

    Rule outside = nullptr;   ///< the state of a fluid's ghost cell
    Rule entering = nullptr;  ///< the gas whose molecules come in
};

/// Returns a failure if the formulas of the ends give no usable gas at a time. Not collective.
using EndCheck = std::function<std::optional<Failure>(double time)>;

}  // namespace parakin::grid
