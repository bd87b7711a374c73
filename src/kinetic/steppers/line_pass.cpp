#include "kinetic/steppers/line_pass.hpp"

#include <algorithm>

namespace parakin::kinetic {

using velocity::SlabArray;

LinePass::LinePass(const grid::Grid& grid, const velocity::Layout& layout,
                   const Transport& transport, const BoundaryFactory& boundary,
                   const CollisionFactory& collision)
    : Pass(grid, layout, transport, collision),
      ghosts_(grid, layout, reach_, boundary),
      ends_(grid, layout, transport, boundary),
      inner_{0, grid.cells()} {
    for (int thread = 0; thread < thread_count(); ++thread)
        runs_.push_back({{}, SlabArray(layout.slab_size(), 2 * reach_)});
    // In a smaller block, the threads would wait longer for the edges than for the halo.
    if (grid.cells() < 4 * reach_ * thread_count()) return;
    if (grid.neighbours()[0]) inner_.begin += reach_;
    if (grid.neighbours()[1]) inner_.end -= reach_;
    for (const Range edge : {Range{0, inner_.begin}, Range{inner_.end, grid.cells()}}) {
        if (edge.size() > 0) edges_.push_back({edge, SlabArray(layout.slab_size(), 2 * reach_)});
    }
}

void LinePass::run(velocity::Distribution f, const Stage& stage) {
    const bool overlaps = !edges_.empty();
    ghosts_.set_time(stage.time);
    ghosts_.start(f);
    if (!overlaps) ghosts_.finish();

    workspaces_.run([&](Thread thread, Workspace& workspace) {
        Run& own = runs_[thread.index];
        const Range part = thread.share(inner_.size());
        own.cells = {inner_.begin + part.begin, inner_.begin + part.end};
        const Range edges = thread.share(static_cast<int>(edges_.size()));

        if (thread.index == 0) ghosts_.fill_end(0, f);
        if (thread.index == thread.count - 1) ghosts_.fill_end(1, f);
        keep_beside(f, own);
        for (int e = edges.begin; e < edges.end; ++e) keep_beside(f, edges_[e]);
        Thread::barrier();

        take(f, stage, own, workspace, overlaps && thread.index == 0);
        if (!overlaps) return;
        if (thread.index == 0) ghosts_.finish();  // that is the main thread, which may call MPI
        Thread::barrier();
        for (int e = edges.begin; e < edges.end; ++e) take(f, stage, edges_[e], workspace, false);
    });
}

void LinePass::keep_beside(velocity::ConstDistribution f, Run& run) const {
    if (run.cells.size() == 0) return;
    for (int g = 0; g < reach_; ++g) {
        const int left = run.cells.begin - 1 - g;
        const int right = run.cells.end + g;
        if (inner_.contains(left)) std::copy_n(f[left], layout_.slab_size(), run.beside[g]);
        if (inner_.contains(right))
            std::copy_n(f[right], layout_.slab_size(), run.beside[reach_ + g]);
    }
}

const double* LinePass::old_slab(velocity::ConstDistribution f, int cell, const Run& run) const {
    const auto [begin, end] = run.cells;
    if (run.cells.contains(cell) || !inner_.contains(cell)) return ghosts_.at(f, cell);
    return run.beside[cell < begin ? begin - 1 - cell : reach_ + cell - end];
}

void LinePass::take(velocity::Distribution f, const Stage& stage, const Run& run,
                    Workspace& workspace, bool polls) {
    const auto& faces = grid_.lines().front().faces;
    const std::array at_emitter{run.cells.begin == 0 && emits_at(grid_, faces[0]),
                                run.cells.end == grid_.cells() && emits_at(grid_, faces[1])};
    walk(
        f, stage, run.cells, at_emitter, workspace,
        [&](int cell) { return old_slab(f, cell, run); },
        [&](const Batch& /*batch*/) {
            if (polls) ghosts_.poll();
        });
}

}  // namespace parakin::kinetic
