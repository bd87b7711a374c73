// How much memory and disk a run takes. Sizes are bytes, as doubles, so that none can overflow.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::coupling {

class Footprint {
public:
    /// Allocates nothing. The settings must outlive it.
    explicit Footprint(const Settings& settings);

    [[nodiscard]] double distribution() const { return distribution_; }
    /// The most that a rank holds at once, besides the program itself.
    [[nodiscard]] double memory(int rank, int ranks, int threads) const;
    /// Without the iterates.
    [[nodiscard]] double result() const;
    [[nodiscard]] double iterate() const { return states_; }
    /// At its largest, without the iterates.
    [[nodiscard]] double checkpoint() const;

private:
    [[nodiscard]] double carried(int rank, int ranks) const;

    const Settings& settings_;
    double distribution_;
    double fingerprint_;
    double states_;    ///< at all times
    double profiles_;  ///< at all times
    double saved_;     ///< the number of distributions in the result
};

}  // namespace parakin::coupling
