// The coarse propagator G: a pure function from the moments at one time to those at another.
#pragma once

#include <optional>
#include <span>

#include "parakin/core/moments.hpp"

namespace parakin {

/// Where and when a propagator met a state that it cannot advance.
struct Failure {
    double time = 0;
    int cell = 0;
    Moments moments;
};

class CoarseModel {
public:
    virtual ~CoarseModel() = default;

    /// Advances the moments of every cell from `start` to `end`, in place. The same arguments must
    /// give the same bits on every rank and in every call. After a failure, parareal goes on
    /// without a correction from that slice.
    [[nodiscard]] virtual std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                         double end) const = 0;
};

}  // namespace parakin
