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

namespace parakin::kinetic {

class Sweep {
public:
    using CollisionFactory = std::function<std::unique_ptr<Collision>()>;

    /// `transport` must outlive the sweep.
    Sweep(const Settings& settings, const velocity::Layout& layout, const Transport& transport,
          const CollisionFactory& collision);

    /// One step that ends at `time`, with the transport as last prepared. Returns the leftmost
    /// failure, after which f is of no use.
    std::optional<Failure> run(velocity::Distribution f, double dt, double time);

private:
    struct Workspace {
        std::unique_ptr<Collision> collision;
        velocity::SlabArray transported;  ///< the ring
        velocity::SlabArray halo;         ///< old values of other threads' cells: left, then right
        std::optional<Failure> failure;
    };

    void copy_halo(velocity::ConstDistribution f, Range mine, Workspace& workspace) const;
    [[nodiscard]] const double* old_slab(velocity::ConstDistribution f, int cell, Range mine,
                                         const Workspace& workspace) const;
    void walk(velocity::Distribution f, double dt, Range mine, Workspace& workspace) const;

    const Transport& transport_;
    int reach_;
    std::ptrdiff_t slab_size_;
    std::array<std::unique_ptr<Boundary>, 2> boundaries_;
    std::array<velocity::SlabArray, 2> ghosts_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::kinetic
