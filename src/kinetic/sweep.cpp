#include "parakin/kinetic/sweep.hpp"

#include <algorithm>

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
          return std::make_unique<Workspace>(Workspace{collision(),
                                                       SlabArray(slab_size_, reach_ + 1),
                                                       SlabArray(slab_size_, 2 * reach_),
                                                       {}});
      }) {}

std::optional<Failure> Sweep::run(velocity::Distribution f, double dt, double time) {
    for (const auto& workspace : workspaces_.all()) workspace->failure.reset();
    workspaces_.run([&](Thread thread, Workspace& workspace) {
        const Range mine = thread.share(f.cells());
        if (thread.index == 0) boundaries_[0]->fill({f, 0}, ghosts_[0]);
        if (thread.index == thread.count - 1) boundaries_[1]->fill({f, 1}, ghosts_[1]);
        copy_halo(f, mine, workspace);
        Thread::barrier();
        walk(f, dt, mine, workspace);
    });
    for (const auto& workspace : workspaces_.all()) {
        if (const auto& failure = workspace->failure) {
            return Failure{time, failure->cell, failure->moments};
        }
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

void Sweep::walk(velocity::Distribution f, double dt, Range mine, Workspace& workspace) const {
    const auto transported = [&](int cell) { return workspace.transported[cell % (reach_ + 1)]; };
    for (int ahead = mine.begin; ahead < mine.end + reach_; ++ahead) {
        if (ahead < mine.end) {
            Neighbourhood slabs;
            for (int offset = -reach_; offset <= reach_; ++offset) {
                slabs[offset] = old_slab(f, ahead + offset, mine, workspace);
            }
            transport_.apply(slabs, ahead, transported(ahead));
        }
        const int cell = ahead - reach_;
        if (cell < mine.begin) continue;
        const Collided result = workspace.collision->collide(transported(cell), dt, cell, f[cell]);
        if (!result.ok) {
            workspace.failure = Failure{0, cell, result.moments};
            return;
        }
    }
}

}  // namespace parakin::kinetic
