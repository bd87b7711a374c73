// The moments, stress, heat flux and marginals in each cell of a block. One pass over f takes them
// all, for the transfer and the diagnostics to share.
#pragma once

#include <vector>

#include "core/threads.hpp"
#include "velocity/distribution.hpp"
#include "velocity/projection.hpp"

namespace parakin::coupling {

class BlockProjection {
public:
    BlockProjection(const velocity::Layout& layout, int cells, int dimensions);

    void project(velocity::ConstDistribution f, double time);
    /// Takes the given moments in place of those of f.
    void replace(std::span<const Moments> moments) {
        moments_.assign(moments.begin(), moments.end());
    }

    [[nodiscard]] double time() const { return time_; }
    [[nodiscard]] std::span<const Moments> moments() const { return moments_; }
    [[nodiscard]] const velocity::NonEquilibrium& non_equilibrium(int cell) const {
        return non_equilibria_[cell];
    }
    /// f as a function of the velocity along one axis of space, summed over the other two.
    [[nodiscard]] const double* marginal(int cell, int axis = 0) const {
        return marginals_[cell] + axis * layout_.width();
    }

private:
    const velocity::Layout& layout_;
    int dimensions_;
    double time_ = 0;
    std::vector<Moments> moments_;
    std::vector<velocity::NonEquilibrium> non_equilibria_;
    velocity::SlabArray marginals_;
    PerThread<velocity::Projector> projectors_;
};

}  // namespace parakin::coupling
