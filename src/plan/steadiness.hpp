// How far a flow still is from its steady state, from its moments so far.
//
// The run is cut into blocks of slices that grow with its length. The rate at which each of ρ, u
// and θ changes is measured in each block. If it falls as exp(−λt), what is left is the rate over
// λ. A tail that falls as 1/t has twice that left, so the estimate is three times as much.
#pragma once

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "parakin/core/settings.hpp"
#include "plan/survey.hpp"
#include "setup/space.hpp"

namespace parakin::plan {

class Steadiness {
public:
    explicit Steadiness(const Settings& settings);

    /// All cells, at each slice boundary in turn.
    void add(std::span<const Moments> all);

    /// The largest of the five estimates, each over that moment's largest variation in space and
    /// between the ends, or since the start. It is infinite until all fall.
    [[nodiscard]] double distance() const;

private:
    using Values = std::array<double, 5>;

    struct Block {
        int begin;
        int end;
        Values change{};  ///< the largest from its beginning
    };

    [[nodiscard]] double left(std::size_t moment, double noise) const;

    double iteration_error_;
    bool may_rest_;  ///< whether moments that never change show that f does not
    setup::GasCells gas_cells_;
    Variation ends_;
    Values variation_{};
    Values size_{};
    std::vector<Values> first_;
    std::vector<Values> at_begin_;
    Block current_{0, 1};
    std::deque<Block> blocks_;  ///< the last three
    int times_ = 0;
};

}  // namespace parakin::plan
