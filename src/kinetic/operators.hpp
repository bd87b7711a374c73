// All that the rest of Parakin knows of each collision operator.
#pragma once

#include <optional>
#include <span>

#include "kinetic/collision.hpp"

namespace parakin::kinetic {

struct Operator {
    /// For `sums`: it reads f at every vy and vz, so it needs the full layout.
    static constexpr int whole_f = 0;

    const char* name;               ///< in the key model.collisions
    std::optional<double> prandtl;  ///< unset: it takes model.prandtl
    int sums;                       ///< the transverse sums that it closes on: 4, 8 or `whole_f`
    double widest_cell;             ///< in velocity, as a part of √θ, beyond which a run warns
    int workspace;                  ///< slabs for each thread
    CollisionFactory (*factory)(const Physics& physics, const velocity::Layout& layout);
    /// The operator's own stand-in in the kinetic coarse model of 1D, if it has one.
    CollisionFactory (*coarse_factory)(const Physics& physics, const velocity::Layout& fine,
                                       const velocity::Layout& coarse) = nullptr;

    /// The operator of the kinetic coarse model: the stand-in, or else this operator if it closes
    /// on sums, or else Shakhov's.
    [[nodiscard]] CollisionFactory on_sums(const Physics& physics, const velocity::Layout& fine,
                                           const velocity::Layout& coarse) const;
};

/// The first rows are in the order of CollisionKind, and later ones need no name there.
std::span<const Operator> operators();

inline const Operator& operator_of(CollisionKind kind) {
    return operators()[static_cast<std::size_t>(kind)];
}

}  // namespace parakin::kinetic
