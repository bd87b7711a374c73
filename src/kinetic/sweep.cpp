#include "parakin/kinetic/sweep.hpp"

#include <algorithm>

#include "parakin/velocity/combine.hpp"

namespace parakin::kinetic {

using velocity::SlabArray;

Sweep::Sweep(const Settings& settings, const velocity::Layout& layout, const Transport& transport,
             const CollisionFactory& collision)
    : transport_(transport),
      reach_(transport.reach()),
      slab_size_(layout.slab_size()),
      boundaries_{make_boundary(settings, layout, 0), make_boundary(settings, layout, 1)},
      ghosts_{SlabArray(slab_size_, reach_), SlabArray(slab_size_, reach_)},
      workspaces_([&] {
          return std::make_unique<Workspace>(Workspace{velocity::Projector(layout),
                                                       collision(),
                                                       SlabArray(slab_size_, reach_ + 1),
                                                       SlabArray(slab_size_, 2 * reach_),
                                                       SlabArray(layout.width(), 1),
                                                       {}});
      }),
      moments_(settings.space.axis.cells) {}

void Sweep::survey(velocity::ConstDistribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        moments_[cell] = workspace.projector.project(f[cell]);
    });
}

std::optional<Failure> Sweep::run(velocity::Distribution f, const Stage& stage) {
    for (const auto& workspace : workspaces_.all()) workspace->failure.reset();
    workspaces_.run([&](Thread thread, Workspace& workspace) {
        const Range mine = thread.share(f.cells());
        if (thread.index == 0) boundaries_[0]->fill({f, 0}, ghosts_[0]);
        if (thread.index == thread.count - 1) boundaries_[1]->fill({f, 1}, ghosts_[1]);
        copy_halo(f, mine, workspace);
        Thread::barrier();
        walk(f, stage, mine, workspace);
    });
    for (const auto& workspace : workspaces_.all()) {
        if (workspace->failure) return workspace->failure;
    }
    return std::nullopt;
}

void Sweep::copy_halo(velocity::ConstDistribution f, Range mine, Workspace& workspace) const {
    if (mine.size() == 0) return;
    for (int g = 0; g < reach_; ++g) {
        const int left = mine.begin - 1 - g;
        const int right = mine.end + g;
        if (left >= 0) std::copy_n(f[left], slab_size_, workspace.halo[g]);
        if (right < f.cells()) std::copy_n(f[right], slab_size_, workspace.halo[reach_ + g]);
    }
}

const double* Sweep::old_slab(velocity::ConstDistribution f, int cell, Range mine,
                              const Workspace& workspace) const {
    if (mine.contains(cell)) return f[cell];
    if (cell < 0) return ghosts_[0][-1 - cell];
    if (cell >= f.cells()) return ghosts_[1][cell - f.cells()];
    return workspace.halo[cell < mine.begin ? mine.begin - 1 - cell : reach_ + cell - mine.end];
}

void Sweep::walk(velocity::Distribution f, const Stage& stage, Range mine, Workspace& workspace) {
    const auto transported = [&](int cell) { return workspace.transported[cell % (reach_ + 1)]; };
    for (int ahead = mine.begin; ahead < mine.end + reach_; ++ahead) {
        if (ahead < mine.end) {
            Neighbourhood slabs;
            for (int offset = -reach_; offset <= reach_; ++offset) {
                slabs[offset] = old_slab(f, ahead + offset, mine, workspace);
            }
            transport_.apply(slabs, ahead, workspace.spare_row[0], transported(ahead));
        }
        const int cell = ahead - reach_;
        if (cell < mine.begin) continue;
        const Collided result =
            collide(stage, cell, transported(cell), f[cell], *workspace.collision);
        moments_[cell] = result.moments;
        if (!result.ok) {
            workspace.failure = Failure{stage.time, cell, result.moments};
            return;
        }
    }
}

Collided Sweep::collide(const Stage& stage, int cell, double* transported, double* slab,
                        Collision& collision) const {
    using velocity::combine;
    double* carry = stage.carry ? (*stage.carry)[cell] : nullptr;
    if (stage.fills_carry) {
        combine(slab_size_, {stage.transport_weight, transported}, {-stage.transport_weight, slab},
                carry);
    } else if (carry != nullptr) {
        combine(slab_size_, {1, transported}, {1, carry}, transported);
    }
    const Collided result = collision.collide(transported, stage.collision_dt, cell, slab);
    if (stage.fills_carry && stage.collision_weight != 0) {
        combine(slab_size_, {stage.collision_weight, slab}, {-stage.collision_weight, transported},
                {1, carry}, carry);
    }
    return result;
}

}  // namespace parakin::kinetic
