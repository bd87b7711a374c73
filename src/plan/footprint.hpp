// How much memory and disk a run takes. Sizes are bytes, as doubles, so that none can overflow.
#pragma once

#include "parakin/core/settings.hpp"
#include "setup/split.hpp"

namespace parakin::plan {

class Footprint {
public:
    /// Allocates little. The settings must outlive it.
    explicit Footprint(const Settings& settings);

    [[nodiscard]] double distribution() const { return distribution_; }
    /// The most that a rank of the job holds at once, besides the program itself.
    [[nodiscard]] double memory(int rank, setup::Split split, int threads) const;
    /// Without the iterates.
    [[nodiscard]] double result() const;
    [[nodiscard]] double iterate() const { return (settings_.time.slices + 1.0) * moments_; }
    /// At its largest, without the iterates.
    [[nodiscard]] double checkpoint() const;

private:
    [[nodiscard]] double carried(int rank, int ranks) const;

    const Settings& settings_;
    double distribution_;
    double plain_distribution_;  ///< as a checkpoint holds it
    double fingerprint_;
    double state_;         ///< at one time
    double moments_;       ///< likewise
    double profiles_;      ///< likewise
    double marginal_;      ///< likewise
    double recorded_ = 0;  ///< by the diagnostics, in one window
    double times_;         ///< the slice boundaries of the run
    double held_;          ///< those of one window
    double saved_;         ///< the number of distributions in the result
};

}  // namespace parakin::plan
