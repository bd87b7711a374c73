// All that the rest of Parakin knows of each collision operator.
#pragma once

#include <optional>
#include <span>

#include "kinetic/collision.hpp"

namespace parakin::kinetic {

struct Operator {
    /// For `sums`: it reads f at every vy and vz, so it needs the full layout.
    static constexpr int whole_f = 0;
    /// For `sums`: in 1D it can work on those of the quartic layout, and otherwise needs all of f.
    static constexpr int quartic_sums = 15;

    const char* name;               ///< in the key model.collisions
    std::optional<double> prandtl;  ///< unset: it takes model.prandtl
    int sums;                       ///< the transverse sums that it closes on: 4, 8, or as above
    double widest_cell;             ///< in velocity, as a part of √θ, beyond which a run warns
    int workspace;                  ///< slabs for each thread
    CollisionFactory (*factory)(const Physics& physics, const velocity::Layout& layout);
    /// A cheaper operator on the whole f, if the kinetic coarse model has one for this operator.
    CollisionFactory (*coarse_factory)(const Physics& physics,
                                       const velocity::Layout& layout) = nullptr;

    /// Whether it closes on the sums of the reduced layout.
    [[nodiscard]] bool closes_on_sums(int dimensions) const {
        return sums != whole_f && (sums != quartic_sums || dimensions == 1);
    }
};

/// The first rows are in the order of CollisionKind, and later ones need no name there.
std::span<const Operator> operators();

inline const Operator& operator_of(CollisionKind kind) {
    return operators()[static_cast<std::size_t>(kind)];
}

}  // namespace parakin::kinetic
