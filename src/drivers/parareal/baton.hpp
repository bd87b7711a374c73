// What the ranks of a relay pass on with the correction, about the slices so far. Each value is a
// maximum, so that the processes of a rank merge theirs in one call.
#pragma once

#include <algorithm>
#include <array>
#include <span>

namespace parakin::drivers {

class Baton {
public:
    enum Value {
        successive,  ///< as in Errors
        change,
        variation,  ///< of the flow: over a slice, or from the window's first state
        incomplete,
        has_error,    ///< a rank holds an exception
        wants_pause,  ///< a rank's pacer does
        goes_on,      ///< another iteration follows in this step; all later ranks are bound by that
        halts,        ///< none follows
        estimate,     ///< these last two are the last rank's
        seconds,
        count
    };

    void raise(Value which, double value = 1) { values_[which] = std::max(values_[which], value); }
    [[nodiscard]] double operator[](Value which) const { return values_[which]; }
    [[nodiscard]] bool says(Value which) const { return values_[which] > 0; }
    [[nodiscard]] bool is_decided() const { return says(goes_on) || says(halts); }
    [[nodiscard]] std::span<double> values() { return values_; }

private:
    std::array<double, count> values_{};
};

}  // namespace parakin::drivers
