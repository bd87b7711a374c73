// The times at which the solvers halt, so that no step passes over a jump or a pulse of a formula
// in t.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "parakin/core/coarse_model.hpp"

namespace parakin {

/// One step ends at `before`, and the next starts at `after`. At a jump the two are a few units of
/// round-off apart, so that each step sees the formula on its own side.
struct Halt {
    double before;
    double after;
};

class Halts {
public:
    Halts() = default;
    explicit Halts(std::vector<Halt> halts) {
        std::ranges::sort(halts, {}, &Halt::before);
        for (const Halt& halt : halts) {
            if (halts_.empty() || halt.before > halts_.back().after) halts_.push_back(halt);
            halts_.back().after = std::max(halts_.back().after, halt.after);
        }
    }

    /// Calls advance(from, to) for each stretch between the halts, until one returns a failure.
    template <class Advance>
    [[nodiscard]] std::optional<Failure> cross(double start, double end, Advance advance) const {
        for (auto halt = std::ranges::upper_bound(halts_, start, {}, &Halt::after);
             halt != halts_.end() && halt->before < end; start = (halt++)->after) {
            if (halt->before <= start) continue;
            if (auto failure = advance(start, halt->before)) return failure;
        }
        return start < end ? advance(start, end) : std::nullopt;
    }

private:
    std::vector<Halt> halts_;  ///< in order, and apart from each other
};

}  // namespace parakin
