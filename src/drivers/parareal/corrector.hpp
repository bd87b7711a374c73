// What a relay needs besides the problem: a coarse propagator G that carries all that F does. Both
// then act on items of the problem's first store, and the states are only read off those.
#pragma once

#include "drivers/problem.hpp"

namespace parakin::drivers {

/// How the start of a slice has moved in an iteration, and what G makes of that.
struct Movement {
    const Buffer& old_start;
    const Buffer& new_start;
    const Buffer& old_coarse;
    const Buffer& new_coarse;
};

/// If several ranks share an item, `advance` and `correct` are collective among them.
class Corrector {
public:
    virtual ~Corrector() = default;

    /// to = G from. If G fails, `to` is a copy of `from`, and the result is false.
    virtual bool advance(int slice, const Buffer& from, Buffer& to) = 0;

    /// Takes the result of F from the old start to a prediction of that from the new one. `memory`
    /// is the slice's item of the store below, and starts as zeros.
    virtual void correct(const Movement& movement, Buffer& memory, Buffer& result) = 0;
    /// One of the problem's stores, in which each slice keeps what it has learnt of F.
    [[nodiscard]] virtual SliceStore& memory() = 0;

    /// Completes an item that `advance` or `correct` has made, and gives its state.
    virtual void read_state(Buffer& item, State state) = 0;
    /// As Problem::distance, but with what the states do not show.
    [[nodiscard]] virtual double distance(const Buffer& a, const Buffer& b) = 0;
};

}  // namespace parakin::drivers
