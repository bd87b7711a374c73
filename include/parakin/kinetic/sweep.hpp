// Transport and collisions in one pass over memory, in place, for any layout and any operator.
//
// Each thread walks through its own run of cells. It transports a cell into a small ring of slabs,
// and collides it from there back into f as soon as no later cell needs the old values.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/threads.hpp"
#include "parakin/kinetic/boundary.hpp"
#include "parakin/kinetic/collision.hpp"
#include "parakin/kinetic/transport.hpp"
#include "parakin/velocity/distribution.hpp"
#include "parakin/velocity/projection.hpp"

namespace parakin::kinetic {

class Sweep {
public:
    /// f* = f + Δt T f + carry, and then f = f* + Δt Q(f) / ε. A stage either adds the carry, or
    /// leaves in it a combination of its own changes for the next.
    struct Stage {
        double collision_dt = 0;
        double time = 0;  ///< for a failure
        std::optional<velocity::Distribution> carry{};
        bool fills_carry = false;
        double transport_weight = 0;  ///< of f* − f_old in the carry
        double collision_weight = 0;  ///< of f − f* in the carry
    };

    /// `transport` must outlive the sweep.
    Sweep(const Settings& settings, const velocity::Layout& layout, const Transport& transport,
          const CollisionFactory& collision);

    /// One stage, with the transport as last prepared. Returns the leftmost failure, after which f
    /// is of no use.
    std::optional<Failure> run(velocity::Distribution f, const Stage& stage);

    /// Of every cell after the last stage, or as `survey` found them.
    [[nodiscard]] std::span<const Moments> moments() const { return moments_; }
    void survey(velocity::ConstDistribution f);

private:
    struct Workspace {
        velocity::Projector projector;
        std::unique_ptr<Collision> collision;
        velocity::SlabArray transported;  ///< the ring
        velocity::SlabArray halo;         ///< old values of other threads' cells: left, then right
        velocity::SlabArray spare_row;
        std::optional<Failure> failure;
    };

    void copy_halo(velocity::ConstDistribution f, Range mine, Workspace& workspace) const;
    [[nodiscard]] const double* old_slab(velocity::ConstDistribution f, int cell, Range mine,
                                         const Workspace& workspace) const;
    void walk(velocity::Distribution f, const Stage& stage, Range mine, Workspace& workspace);
    Collided collide(const Stage& stage, int cell, double* transported, double* slab,
                     Collision& collision) const;

    const Transport& transport_;
    int reach_;
    std::ptrdiff_t slab_size_;
    std::array<std::unique_ptr<Boundary>, 2> boundaries_;
    std::array<velocity::SlabArray, 2> ghosts_;
    PerThread<Workspace> workspaces_;
    std::vector<Moments> moments_;
};

}  // namespace parakin::kinetic
