// The multiscale problem as a driver sees it. The state V is the moments, and the coarse
// propagator G is a transfer's. The fine propagator is P F L: lift, take kinetic steps, and
// restrict.
//
// With matching, a slice starts from L V + g, where g = f − L P f is the non-equilibrium part of
// the f that the slice before gave in the last iteration. A store holds f with P f, so that
// matching is one pass over memory, and an exact slice goes on from f itself. Where f is carried
// without matching, as in a march or with the kinetic coarse model, every slice does.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <set>

#include "core/halts.hpp"
#include "core/timers.hpp"
#include "coupling/diagnostics.hpp"
#include "coupling/moment_transfer.hpp"
#include "drivers/problem.hpp"
#include "kinetic/steppers/propagator.hpp"

namespace parakin::coupling {

class TwoScales final : public drivers::Problem {
public:
    struct Parts {
        grid::Grid grid;
        const velocity::Layout& layout;
        Timetable times;  ///< the output times, at which both propagators halt
        Halts halts;      ///< further halts, to follow formulas in t
        int slices;       ///< of the whole run
        std::unique_ptr<MomentTransfer> transfer;
        std::unique_ptr<kinetic::Propagator> propagator;  ///< F; null in a fluid or a steady run
        std::vector<Diagnostic> diagnostics;
        bool carries_distribution;   ///< whether f passes from slice to slice, and not only V
        bool matches;                ///< whether f is matched to the corrected states
        int window;                  ///< the number of slices in the first window
        std::set<int> saved_slices;  ///< the slices at whose end the output wants f
        /// Fills a block with the initial f.
        std::function<void(velocity::Distribution)> initial;
        /// The message for the failure of the "fluid" or the "kinetic" solver in a slice.
        std::function<std::string(const char* solver, int slice, const Failure&)> explain;
    };

    /// A store, and how its items map to plain arrays.
    struct MappedStore {
        drivers::SliceStore store;
        std::function<std::vector<ArrayMap>()> maps;
        const Diagnostic* diagnostic = nullptr;  ///< what fills the store, if a diagnostic does
        std::size_t stride = 0;  ///< of a diagnostic's entries, each with all times of the slice

        /// The rank in time that writes an item. The master writes for a slice that never ran.
        [[nodiscard]] int writer(int item) const { return std::max(store.holder(item), 0); }
    };

    /// The layout and the timers must outlive the problem.
    TwoScales(Parts parts, Timers& timers);

    /// Allocates for a rank that has up to `share` slices.
    void reserve(int share);

    [[nodiscard]] std::size_t state_size() const override;
    void initialise(drivers::State state, std::span<drivers::Item> items) override;
    std::optional<std::string> coarse(int slice, drivers::ConstState from,
                                      drivers::State to) override;
    drivers::FineOutcome fine(const drivers::Slice& slice) override;
    [[nodiscard]] bool admissible(drivers::ConstState state) const override {
        return parts_.transfer->admissible(state);
    }
    void correct(drivers::State state, drivers::ConstState correction) const override {
        parts_.transfer->correct(state, correction);
    }
    [[nodiscard]] double distance(drivers::ConstState a, drivers::ConstState b) const override;
    std::vector<drivers::SliceStore*> stores() override;
    void hand_over(int slice, drivers::ConstState state) override;
    void open_window(int first, int slices) override;

    /// Calls advance(start, end) for each stretch of a slice between the times at which the
    /// propagators halt, until one returns a failure.
    [[nodiscard]] std::optional<Failure> cross(
        int slice, const std::function<std::optional<Failure>(double, double)>& advance) const;
    /// A further store, whose items their own slices read. Call it before the first slice.
    drivers::SliceStore& add_store(std::string name, std::size_t item_size,
                                   std::function<std::vector<ArrayMap>()> maps);

    /// The cells of f in an item of the first store.
    [[nodiscard]] velocity::Distribution slabs_of(Buffer& item) const;
    /// Collective over the grid's group.
    void fill_initial(velocity::Distribution f) const;
    /// Fills the state and the diagnostics of the first output time from the f in `items`.
    /// Collective over the grid's group.
    void measure_start(drivers::State state, std::span<drivers::Item> items);

    /// The stores with their maps, in the order of `stores`.
    [[nodiscard]] std::deque<MappedStore>& mapped_stores() { return stores_; }

    /// The rank in time that holds f at the end of a slice, if any does.
    [[nodiscard]] std::optional<int> holder_of_distribution(int slice) const;
    /// f = L V + g at the end of a slice, where g is zero unless this rank holds f. The view lasts
    /// until the next call. Collective over the grid's group.
    velocity::ConstDistribution distribution(int slice, drivers::ConstState state);

private:
    [[nodiscard]] int face_slabs() const;
    /// The values of f in the block. In an item, P f follows them.
    [[nodiscard]] std::size_t slabs_size() const;
    [[nodiscard]] std::vector<ArrayMap> distribution_maps() const;
    Buffer& work_of(std::span<drivers::Item> items);
    /// The numbers of the output times in a slice of the window.
    [[nodiscard]] Range rows_of(int slice) const { return parts_.times.in(first_ + slice); }
    [[nodiscard]] std::optional<std::string> advance_coarse(int row, drivers::State state) const;
    drivers::FineOutcome fluid_alone(const drivers::Slice& slice);
    std::optional<Failure> rebuild(const Buffer* old, drivers::ConstState state, Buffer& work);
    std::optional<Failure> project(Buffer& work, double time);
    void record(int row, Buffer& work, std::span<drivers::Item> items);
    double finish_slice(Buffer& work, drivers::State state, std::span<drivers::Item> items);

    Parts parts_;
    Timers& timers_;
    BlockProjection projection_;
    int first_ = 0;  ///< the slices before the window
    /// First f with P f, if f is carried; then the fingerprints, if f is matched; then the
    /// diagnostics, and any that were added.
    std::deque<MappedStore> stores_;
    std::vector<double> measured_;  ///< a diagnostic's entries at one time
    Buffer work_;                   ///< f if it is not carried, and f for the output
};

}  // namespace parakin::coupling
