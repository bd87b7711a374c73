// Transport and collisions in one pass over memory, in place, for any layout and any operator.
//
// Each thread walks along x through its own cells. It transports a few into a ring of slabs, and
// collides each from there back into f as soon as no later cell needs the old values. How the cells
// are shared, and what lies beyond them, is left to LinePass and PlanePass.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/threads.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/transport/transport.hpp"
#include "parakin/core/coarse_model.hpp"
#include "velocity/distribution.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {

class Pass {
public:
    /// f* = f + Δt T f + carry, and then f = f* + Δt Q(f) / ε.
    struct Stage {
        double collision_dt = 0;
        double time = 0;  ///< of f before it, for the ends
        Carry carry{};
        const velocity::Distribution* carried = nullptr;
    };

    /// `transport` must outlive the pass.
    Pass(const grid::Grid& grid, const velocity::Layout& layout, const Transport& transport,
         const CollisionFactory& collision);
    virtual ~Pass() = default;

    /// One stage, with the transport as last prepared. It waits only for the block's neighbours.
    virtual void run(velocity::Distribution f, const Stage& stage) = 0;
    /// As Propagator::end_fluxes.
    virtual std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) = 0;

    /// The first failure of that stage, after which f is of no use. Collective. A cell without
    /// an equilibrium does not collide. It is a failure only if its gas is neither physical nor
    /// thin.
    [[nodiscard]] std::optional<Failure> first_failure(double time);

    /// Of every cell after the last stage, or as `survey` found them.
    [[nodiscard]] std::span<const Moments> moments() const { return moments_; }
    /// The largest density of any rank, as `first_failure` or `survey` found it.
    [[nodiscard]] double densest() const { return densest_; }
    /// Collective.
    void survey(velocity::ConstDistribution f);

protected:
    struct Workspace {
        velocity::Projector projector;
        std::unique_ptr<Collision> collision;
        velocity::SlabArray transported;  ///< the ring
        velocity::SlabArray spare;
    };

    /// Takes consecutive cells through a stage. old_slab(cell) gives one of them or a neighbour as
    /// it was before, and prepare(batch) comes before each batch. `at_emitter` is for their two
    /// outer faces.
    template <class OldSlab, class Prepare>
    void walk(velocity::Distribution f, const Stage& stage, Range cells,
              std::array<bool, 2> at_emitter, Workspace& workspace, OldSlab old_slab,
              Prepare prepare) {
        const velocity::SlabArray& ring = workspace.transported;
        Batch batch{.carry = stage.carry};
        int collided = cells.begin;
        for (batch.first = cells.begin; batch.first < cells.end; batch.first += batch.count) {
            batch.count = std::min(batch_size_, cells.end - batch.first);
            const int next = batch.first + batch.count;
            batch.at_emitter = {at_emitter[0] && batch.first == cells.begin,
                                at_emitter[1] && next == cells.end};
            for (int i = -reach_; i < batch.count + reach_; ++i)
                batch.slab(i) = old_slab(batch.first + i);
            for (int i = 0; i < batch.count; ++i) {
                batch.out[i] = ring[(batch.first + i) % ring.cells()];
                if (stage.carried != nullptr) batch.carried[i] = (*stage.carried)[batch.first + i];
            }
            prepare(batch);
            transport_.apply(batch, workspace.spare[0]);

            for (; collided < (next == cells.end ? next : next - reach_); ++collided) {
                collide(stage.collision_dt, collided, ring[collided % ring.cells()], f[collided],
                        *workspace.collision);
            }
        }
    }

    grid::Grid grid_;
    const velocity::Layout& layout_;
    const Transport& transport_;
    int reach_;
    int batch_size_;
    PerThread<Workspace> workspaces_;

private:
    void collide(double dt, int cell, const double* transported, double* slab,
                 Collision& collision);

    std::vector<Moments> moments_;
    std::vector<Collided::Outcome> outcomes_;
    double densest_ = 0;
};

}  // namespace parakin::kinetic
