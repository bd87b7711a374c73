// What a driver needs to know of an equation. A state is an opaque array of numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drivers/slice_store.hpp"

namespace parakin::drivers {

using State = std::span<double>;
using ConstState = std::span<const double>;

/// What a slice reads and leaves in one store.
struct Item {
    /// The item of the last iteration. Null if there is none, or if it has been moved to `left`.
    const Buffer* read = nullptr;
    /// To be filled. For an exact slice, it starts as what the slice before left for it, if any
    /// did.
    Buffer left;
};

/// One run of the fine propagator.
struct Slice {
    int index;
    bool exact;  ///< all earlier slices are final
    ConstState from;
    State to;
    std::span<Item> items;  ///< one for each store
};

struct FineOutcome {
    /// Why the slice failed, if it did. What it left is then dropped.
    std::optional<std::string> failure;
    /// The largest change, since the last iteration, of what the state does not show.
    double hidden_change = 0;
};

/// If several ranks share a state, each has its part. `initialise`, `coarse`, `fine` and
/// `admissible` are then collective among those ranks, and give them all the same answer.
class Problem {
public:
    virtual ~Problem() = default;

    [[nodiscard]] virtual std::size_t state_size() const = 0;

    /// Sets the state at the initial time, and fills item 0 of each store.
    virtual void initialise(State state, std::span<Item> items) = 0;

    /// The coarse propagator over one slice: to = G from. Returns why it failed, if it did.
    virtual std::optional<std::string> coarse(int slice, ConstState from, State to) = 0;

    /// The fine propagator over one slice, with its lifting and projection: to = P F L from.
    virtual FineOutcome fine(const Slice& slice) = 0;

    /// Whether F can start from the state.
    [[nodiscard]] virtual bool admissible(ConstState state) const = 0;

    /// Adds to a result of F as much of `correction` as leaves it admissible.
    virtual void correct(State state, ConstState correction) const = 0;

    [[nodiscard]] virtual double distance(ConstState a, ConstState b) const = 0;

    [[nodiscard]] virtual std::vector<SliceStore*> stores() = 0;

    /// Makes the items at the end of a window agree with its state, so that an exact slice can go
    /// on from them. For the master, which holds the items, and collective like `fine`.
    virtual void hand_over(int /*slice*/, ConstState /*state*/) {}
    /// From now on slices count from the one after `first`. Restarts each store.
    virtual void open_window(int first, int slices) = 0;
};

}  // namespace parakin::drivers
