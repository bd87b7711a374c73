// The pass in 1D. Each thread has a run of cells.
//
// The cells that a neighbouring rank reads are left to the end. Until then they are being sent, and
// the neighbour's are on their way.
#pragma once

#include "kinetic/steppers/pass.hpp"
#include "kinetic/walls/end_fluxes.hpp"
#include "kinetic/walls/ghosts.hpp"

namespace parakin::kinetic {

class LinePass final : public Pass {
public:
    LinePass(const grid::Grid& grid, const velocity::Layout& layout, const Transport& transport,
             const BoundaryFactory& boundary, const CollisionFactory& collision);

    void run(velocity::Distribution f, const Stage& stage) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override {
        return ends_.measure(f, time);
    }

private:
    /// Consecutive cells that one thread takes in turn.
    struct Run {
        Range cells;
        velocity::SlabArray beside;  ///< old values of the inner cells next to it: left, then right
    };

    void keep_beside(velocity::ConstDistribution f, Run& run) const;
    [[nodiscard]] const double* old_slab(velocity::ConstDistribution f, int cell,
                                         const Run& run) const;
    void take(velocity::Distribution f, const Stage& stage, const Run& run, Workspace& workspace,
              bool polls);

    Ghosts ghosts_;
    EndFluxes ends_;
    Range inner_;             ///< the cells that need not wait for a neighbour
    std::vector<Run> runs_;   ///< of those, for each thread
    std::vector<Run> edges_;  ///< the others
};

}  // namespace parakin::kinetic
