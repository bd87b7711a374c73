#include "kinetic/steppers/pass.hpp"

#include <algorithm>

#include "gas/extremes.hpp"

namespace parakin::kinetic {

using velocity::SlabArray;

Pass::Pass(const grid::Grid& grid, const velocity::Layout& layout, const Transport& transport,
           const CollisionFactory& collision)
    : grid_(grid),
      layout_(layout),
      transport_(transport),
      reach_(transport.reach()),
      batch_size_(std::min(transport.batch_size(), grid.block().size())),
      workspaces_([&] {
          return std::make_unique<Workspace>(
              Workspace{velocity::Projector(layout), collision(),
                        SlabArray(velocity::staggered(layout.slab_size(), 1), reach_ + batch_size_),
                        SlabArray(transport.spare_size(), 1)});
      }),
      moments_(grid.cells()),
      outcomes_(grid.cells()) {}

void Pass::survey(velocity::ConstDistribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        moments_[cell] = workspace.projector.project(f[cell]);
    });
    densest_ = grid_.maximum(largest_density(moments_));
}

std::optional<Failure> Pass::first_failure(double time) {
    const auto done = [](Collided::Outcome outcome) { return outcome == Collided::done; };
    std::array all{largest_density(moments_), std::ranges::all_of(outcomes_, done) ? 0.0 : 1.0};
    grid_.group().maximum(all);
    densest_ = all[0];
    if (all[1] == 0) return std::nullopt;
    std::optional<Failure> failure;
    for (int cell = 0; cell < std::ssize(moments_) && !failure; ++cell) {
        if (outcomes_[cell] == Collided::undefined || !is_tolerable(moments_[cell], densest_))
            failure = Failure{time, cell, moments_[cell]};
    }
    return grid_.first_failure(failure);
}

void Pass::collide(double dt, int cell, const double* transported, double* slab,
                   Collision& collision) {
    const Collided result = collision.collide(transported, dt, cell, slab);
    if (result.outcome != Collided::done) std::copy_n(transported, layout_.slab_size(), slab);
    moments_[cell] = result.moments;
    outcomes_[cell] = result.outcome;
}

}  // namespace parakin::kinetic
