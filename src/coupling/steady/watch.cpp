#include "coupling/steady/watch.hpp"

#include <algorithm>

namespace parakin::coupling {

// While a shock travels to its place in pseudo-time, the updates need not fall. So a damped
// iteration gets more patience.
Verdict::Course Watch::judge(double size, double damping) {
    constexpr double blown_up = 100, patience = 15, patience_if_damped = 60;
    contraction_ = last_size_ > 0 ? size / last_size_ : 0;
    last_size_ = size;
    stretch_.push_back(size);

    const double undamped = size * (1 + damping);
    stalled_ =
        undamped <= recent_best_ ? 0 : stalled_ + 1 / (damping > 0 ? patience_if_damped : patience);
    if (!std::isfinite(undamped) || undamped > blown_up * recent_best_ || stalled_ > 1)
        return Verdict::Course::go_back;
    recent_best_ = std::min(recent_best_, undamped);
    if (undamped > best_) return Verdict::Course::go_on;
    best_ = undamped;
    return Verdict::Course::keep_and_go_on;
}

void Watch::go_back() {
    recent_best_ = HUGE_VAL;
    has_gone_back_ = true;
}

}  // namespace parakin::coupling
