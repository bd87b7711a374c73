// All that one pass over a block's f yields, for the transfer and the diagnostics to share.
#pragma once

#include <vector>

#include "core/threads.hpp"
#include "velocity/distribution.hpp"
#include "velocity/projection.hpp"

namespace parakin::coupling {

class Digest {
public:
    Digest(const velocity::Layout& layout, int cells, int dimensions);

    void take(velocity::ConstDistribution f, double time);
    /// Puts these in the place of the moments of f.
    void replace(std::span<const Moments> moments) {
        moments_.assign(moments.begin(), moments.end());
    }

    [[nodiscard]] double time() const { return time_; }
    [[nodiscard]] std::span<const Moments> moments() const { return moments_; }
    [[nodiscard]] const velocity::NonEquilibrium& non_equilibrium(int cell) const {
        return parts_[cell];
    }
    /// f summed over vy and vz, as a row; or in 2D for axis 1, its `marginal_in_vy`.
    [[nodiscard]] const double* marginal(int cell, int axis = 0) const {
        return marginals_[cell] + axis * layout_.width();
    }

private:
    const velocity::Layout& layout_;
    int dimensions_;
    double time_ = 0;
    std::vector<Moments> moments_;
    std::vector<velocity::NonEquilibrium> parts_;
    velocity::SlabArray marginals_;
    PerThread<velocity::Projector> projectors_;
};

}  // namespace parakin::coupling
