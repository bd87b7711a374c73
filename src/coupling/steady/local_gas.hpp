// The gas about which the steady solver linearises a cell's equation.
#pragma once

#include <cmath>

#include "parakin/core/moments.hpp"

namespace parakin::coupling {

struct LocalGas {
    Primitive state;
    double frequency = 0;  ///< ν = τ/ε, or 0 if the gas does not collide
    Vector3 force{};

    /// The number of mean free paths in a unit of length.
    [[nodiscard]] double opacity() const {
        return frequency > 0 ? frequency / std::sqrt(state.temperature) : 0;
    }
};

}  // namespace parakin::coupling
