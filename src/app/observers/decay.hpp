// What is left of one change, from how fast it has been falling.
//
// The run is cut into blocks of slices, and the rate of change is measured in each. If it falls as
// exp(−λt), what is left is the rate over λ. A tail that falls as 1/t has twice that left, so the
// estimate is three times as much.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace parakin::app {

class Decay {
public:
    /// A change since the current block began.
    void add(double change) { current_ = std::max(current_, change); }

    void end_block(int slices) {
        blocks_ = {blocks_[1], blocks_[2], Block{current_, slices}};
        current_ = 0;
    }

    /// Infinite before the third block ends. A change within `noise` counts as none. One that does
    /// not fall is taken to go on for very many blocks, so that only a faint drift passes.
    [[nodiscard]] double left(double noise) const {
        constexpr double very_many = 1e5;
        if (blocks_.front().slices == 0) return HUGE_VAL;
        const double change = std::max(blocks_.back().change, current_);
        if (change <= noise) return 0;
        double decay = HUGE_VAL;
        for (std::size_t b = 1; b < blocks_.size(); ++b) {
            const Block &before = blocks_[b - 1], &after = blocks_[b];
            if (!(after.rate() < before.rate())) return very_many * change;
            decay = std::min(
                decay, 2 * std::log(before.rate() / after.rate()) / (before.slices + after.slices));
        }
        return std::min(very_many * change, 3 * std::max(change, blocks_.back().rate() / decay));
    }

private:
    struct Block {
        double change = 0;  ///< the largest from its beginning
        int slices = 0;

        [[nodiscard]] double rate() const { return change / slices; }
    };

    std::array<Block, 3> blocks_{};  ///< the last ones that have ended
    double current_ = 0;
};

}  // namespace parakin::app
