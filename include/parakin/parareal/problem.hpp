// What the iteration needs to know of an equation. A state is an opaque array of numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parakin/parareal/slice_store.hpp"

namespace parakin::parareal {

using State = std::span<double>;
using ConstState = std::span<const double>;

struct FineOutcome {
    /// Why the slice failed, if it did. A failed slice leaves the stores as they were.
    std::optional<std::string> failure;
    /// The largest change, since the last iteration, of what the state does not show.
    double hidden_change = 0;
};

class Problem {
public:
    virtual ~Problem() = default;

    [[nodiscard]] virtual std::size_t state_size() const = 0;

    /// Sets the state at the initial time, and puts item 0 into each store.
    virtual void initialise(State state) = 0;

    /// to = G from, over one slice. Returns why it failed, if it did.
    virtual std::optional<std::string> coarse(int slice, ConstState from, State to) = 0;

    /// to = P F L from, over one slice. `exact` says that all earlier slices are final. On success
    /// it puts this slice's item into each store. An exact slice may use up the items that it
    /// reads.
    virtual FineOutcome fine(int slice, bool exact, ConstState from, State to) = 0;

    /// Whether F can start from the state.
    [[nodiscard]] virtual bool admissible(ConstState state) const = 0;

    /// Adds to a result of F as much of `correction` as leaves it admissible.
    virtual void correct(State state, ConstState correction) const = 0;

    [[nodiscard]] virtual double distance(ConstState a, ConstState b) const = 0;

    [[nodiscard]] virtual std::vector<SliceStore*> stores() = 0;
};

}  // namespace parakin::parareal
