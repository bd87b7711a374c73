// The fine propagator F, for  ∂t f + v · ∇x f + E · ∇v f = Q(f) / ε.
#pragma once

#include <optional>
#include <vector>

#include "core/time_step.hpp"
#include "field/force.hpp"
#include "grid/grid.hpp"
#include "kinetic/walls/wall.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

/// A propagator works on one block, and its members are collective over the grid's group.
class Propagator {
public:
    virtual ~Propagator() = default;

    /// How many slabs a distribution has besides the cells' slabs: none, or one for each face.
    /// A face's slab holds a non-equilibrium part, so zeros are an equilibrium. Not collective.
    [[nodiscard]] virtual int face_slabs() const { return 0; }
    /// Fills the slabs of the faces for an initial f.
    virtual void begin(velocity::Distribution /*f*/) {}

    /// Advances f in place. The result depends on the arguments alone, and is of no use after a
    /// failure, which all ranks of the group return alike.
    [[nodiscard]] virtual std::optional<Failure> advance(velocity::Distribution f, double start,
                                                         double end) = 0;

    /// The fluxes that the scheme takes from f, through the two faces of each line of the block in
    /// turn, along the line's axis. Then come those through all faces of the cut cells, along their
    /// normals, as in `unmeasured_fluxes` where another block has the face.
    [[nodiscard]] virtual std::vector<Moments> end_fluxes(velocity::ConstDistribution f,
                                                          double time) = 0;
};

/// Room for Propagator::end_fluxes, filled with −∞. So a maximum over the ranks gathers the fluxes.
inline std::vector<Moments> unmeasured_fluxes(const grid::Grid& grid) {
    constexpr double none = -HUGE_VAL;
    return {2 * grid.lines().size() + grid.cut().faces().size(), {none, {none, none, none}, none}};
}

/// Where a propagator works, and what acts there. The layout must outlive the propagator.
struct Domain {
    grid::Grid grid;
    const velocity::Layout& layout;
    WallFactory make_wall;
    field::Force force;
    StepRule steps;
    grid::EndCheck check_ends;
    double start;  ///< the initial time
};

}  // namespace parakin::kinetic
