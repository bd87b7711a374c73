#include "app/observers/schedule.hpp"

#include <algorithm>

namespace parakin::app {

// Steps get shorter as slices become final, so a long one is forgotten, but slowly.
void Schedule::step_took(double seconds) { step_ = std::max(seconds, 0.9 * step_.value_or(0)); }

void Schedule::saved(double began, double ended) {
    save_ = std::max(ended - began, save_.value_or(0));
    last_saved_ = ended;
}

void Schedule::wrote_partial(double began, double ended) {
    next_partial_ = ended + std::max(partial_interval, 50 * (ended - began));
}

bool Schedule::checkpoint_due(double now) const {
    if (!settings_.enabled || !step_) return false;
    return now - last_saved_ >= settings_.interval || (settings_.wall_time && !save_);
}

bool Schedule::out_of_time(double now) const {
    constexpr double step_margin = 1.25;
    constexpr double save_margin = 2;  // file systems are shared, and their speed varies more
    if (!settings_.wall_time || !step_) return false;
    return now + step_margin * *step_ + save_margin * save_.value_or(0) > *settings_.wall_time;
}

// Other ranks may be an iteration or two behind the one that asks.
bool Schedule::needs_pause(double now) const {
    if (settings_.wall_time && (!step_ || out_of_time(now + 2 * *step_))) return true;
    return settings_.enabled && now - last_saved_ >= settings_.interval;
}

}  // namespace parakin::app
