// How much memory and disk a run takes. Sizes are bytes, as doubles, so that none can overflow.
#pragma once

#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::advice {

class Footprint {
public:
    /// Allocates little. The case must outlive it.
    explicit Footprint(const setup::Case& run);

    [[nodiscard]] double distribution() const { return distribution_; }
    /// The most that a rank of the job holds at once, besides the program itself.
    [[nodiscard]] double memory(int rank, setup::Split split, int threads) const;

    /// The sizes of files are upper bounds. The result and the checkpoint are without the iterates,
    /// which both hold.
    [[nodiscard]] double result() const;
    [[nodiscard]] double checkpoint() const;
    /// A partial result that ends with the slice `last`.
    [[nodiscard]] double partial(int last) const;
    [[nodiscard]] double iterate() const;
    /// The size of all iterates that the run may make, or 0 if it writes none.
    [[nodiscard]] double iterates() const;

private:
    [[nodiscard]] double carried(int rank, int ranks) const;
    [[nodiscard]] bool keeps_window_start() const;
    [[nodiscard]] double rows(int last) const;
    [[nodiscard]] double scales() const;

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    // The bytes of all cells at one time.
    double distribution_;
    double plain_distribution_;  ///< as a checkpoint holds it
    double fingerprint_;
    double state_;
    double moments_;
    double profiles_;
    double fluxes_;  ///< through the sides and the bodies
    double marginal_;

    double recorded_ = 0;  ///< the bytes of the diagnostics in one window
    double times_;         ///< the slice boundaries of the run
    double window_times_;  ///< the slice boundaries of one window
    double saved_;         ///< the copies of f that are kept for the result
};

}  // namespace parakin::advice
