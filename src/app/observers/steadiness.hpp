// How far a flow still is from its steady state, from its moments so far.
//
// Bodies may part the gas into chambers, and each is judged by its own variation. Three things must
// settle in each: ρ, u and θ in the dense cells; ρ, u and θ in the thin cells; and the total mass,
// momentum and energy. The totals change by what does not balance at the ends, and so show a slow
// filling or warming that a faster change hides in the cells.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "advice/accuracy/survey.hpp"
#include "app/observers/decay.hpp"
#include "gas/conserved.hpp"
#include "setup/case.hpp"

namespace parakin::app {

class Steadiness {
public:
    /// The settings have time.steady.
    explicit Steadiness(const setup::Case& run);

    /// Takes the moments of all cells, at each slice boundary in turn.
    void add(std::span<const Moments> all);

    /// The largest estimate of what is left, over that moment's largest variation in space and
    /// between the ends, or since the start. The distance is far above 1 until all changes fall.
    [[nodiscard]] double distance() const;

    /// Whether the distance came within time.steady, and the flow has stayed there since. The
    /// slices that parareal adds after that time change by its own error, which need not fall.
    [[nodiscard]] bool is_steady() const { return steady_; }

private:
    using Values = std::array<double, moment_count>;  ///< ρ, u and θ

    /// The dense cells of a chamber, its thin cells, or its totals.
    struct Watched {
        Values variation{};
        std::array<Decay, moment_count> decays{};
    };

    struct Chamber {
        std::vector<int> cells;
        std::vector<double> volumes;
        advice::Variation ends;
        Values size{};  ///< the largest of each moment, against which round-off counts
        Watched dense, thin, totals;
        /// The moments of each cell, and last the totals: at the start, at the beginning of the
        /// block of slices, when the flow was found steady, and now.
        std::vector<Values> first, at_begin, when_steady, now;

        void add(std::span<const Moments> all);
        [[nodiscard]] double distance(double iteration_error) const;
        [[nodiscard]] bool is_significant(const Watched& watched, std::size_t moment,
                                          double iteration_error) const;
        [[nodiscard]] bool has_stayed(double within, double iteration_error) const;
    };

    double wanted_;
    double iteration_error_;
    bool may_rest_;  ///< whether moments that never change show that f does not
    std::vector<Chamber> chambers_;
    int times_ = 0;
    int block_begin_ = 0;  ///< the slice at which the current block began
    bool steady_ = false;
};

}  // namespace parakin::app
