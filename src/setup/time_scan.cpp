#include "setup/time_scan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace parakin::setup {
namespace {

constexpr double few_ulps = 4 * std::numeric_limits<double>::epsilon();

}  // namespace

TimeScan::TimeScan(const Limits& limits)
    : limits_(limits),
      instant_(few_ulps * std::max(std::abs(limits.start), std::abs(limits.end))) {}

double TimeScan::value(double time) const {
    Variables at = place_;
    at.t = time;
    return (*formula_)(at);
}

TimeScan::Interval TimeScan::bounded(double start, double end) {
    ++work_;
    place_.t = start;
    Variables later = place_;
    later.t = end;
    return {start, end, formula_->bounds(place_, later)};
}

bool TimeScan::add_jumps(const Formula& formula, const Variables& place) {
    formula_ = &formula;
    place_ = place;
    for (std::vector open{bounded(limits_.start, limits_.end)}; !open.empty();) {
        const Interval interval = open.back();
        open.pop_back();
        if (!interval.bounds.may_jump) continue;
        if (interval.length() <= instant_) {
            jumps_.push_back({interval.start - instant_, interval.end + instant_});
            if (std::ssize(jumps_) > most_halts) return false;
            continue;
        }
        open.push_back(bounded(interval.start, interval.middle()));
        open.push_back(bounded(interval.middle(), interval.end));
    }
    return true;
}

// The spread of values that the formula is seen to take, or 0 if that is round-off. The next sample
// is in the interval whose bounds reach furthest beyond them, until none reaches far.
double TimeScan::range() {
    constexpr int most_samples = 500;
    double least = HUGE_VAL, greatest = -HUGE_VAL;
    const auto sample = [&](double time) {
        const double here = value(time);
        if (!std::isfinite(here)) return;
        least = std::min(least, here);
        greatest = std::max(greatest, here);
    };
    const auto excess = [&](const Interval& interval) {
        return std::max(least - interval.bounds.least, interval.bounds.greatest - greatest);
    };
    sample(limits_.origin);
    sample(limits_.end);
    std::multimap<double, Interval> open{{0, bounded(limits_.origin, limits_.end)}};
    for (int samples = 0; samples < most_samples && !open.empty();) {
        const Interval interval = open.extract(std::prev(open.end())).mapped();
        if (!(excess(interval) > 0.1 * (greatest - least)) || interval.length() <= instant_)
            continue;
        ++samples;
        sample(interval.middle());
        for (const Interval& half : {bounded(interval.start, interval.middle()),
                                     bounded(interval.middle(), interval.end)}) {
            if (excess(half) > 0) open.emplace(excess(half), half);
        }
    }
    const double size = std::max(std::abs(least), std::abs(greatest));
    // Down to a power of two, so that the steps seldom depend on where the samples fell.
    return greatest - least > 1e-12 * size ? std::exp2(std::logb(greatest - least)) : 0;
}

// Whether the usual steps resolve the formula around a time: a parabola through three of them must
// give the true slope. A ramp passes, and a sine does with 20 steps for each radian.
bool TimeScan::is_smooth(double time, double slope) const {
    constexpr double turn = 0.05;
    const double step = limits_.usual_step;
    const double before = value(time - step), after = value(time + step);
    const double first = slope * step;
    const double second = after - 2 * value(time) + before;
    const double third = 6 * (0.5 * (after - before) - first);
    return std::abs(third) <= turn * (std::abs(second) + turn * std::abs(first));
}

bool TimeScan::add_pulses(const Formula& formula, const Variables& place) {
    formula_ = &formula;
    place_ = place;
    const Interval run = bounded(limits_.start, limits_.end);
    const double allowed = run.width() > 0 ? limits_.change * range() : 0;
    if (allowed == 0) return true;

    std::int64_t short_intervals = 0;
    for (std::vector open{run}; !open.empty();) {
        const Interval interval = open.back();
        open.pop_back();
        if (interval.length() < limits_.usual_step && ++short_intervals > 4 * most_halts)
            return false;
        if (interval.length() <= instant_) continue;
        if (interval.width() > allowed) {
            open.push_back(bounded(interval.start, interval.middle()));
            open.push_back(bounded(interval.middle(), interval.end));
            continue;
        }
        if (interval.length() >= limits_.usual_step) continue;
        const double before = value(interval.start);
        const double change = value(interval.end) - before;
        const double sure_change = std::abs(change) - few_ulps * std::abs(before);
        const double length = interval.length() * allowed / sure_change;
        if (sure_change > 0 && length < limits_.usual_step &&
            !is_smooth(interval.middle(), change / interval.length()))
            short_steps_.push_back({interval.middle(), length});
    }
    return true;
}

// A step may exceed any short one by a fifth of its distance from that. For the short steps ahead
// this is a line that falls, and for those behind one that rises.
void TimeScan::add_short_steps(std::vector<Halt>& halts) const {
    constexpr double growth = 0.2;
    std::vector<ShortStep> steps = short_steps_;
    std::ranges::sort(steps, {}, &ShortStep::time);
    for (std::size_t n = steps.size(); n-- > 1;) {
        steps[n - 1].length = std::min(
            steps[n - 1].length, steps[n].length + growth * (steps[n].time - steps[n - 1].time));
    }

    ShortStep behind{limits_.start, HUGE_VAL};
    const auto near = [](const ShortStep& step, double time) {
        return step.length + growth * std::abs(time - step.time);
    };
    auto ahead = steps.begin();
    for (double time = limits_.start; time < limits_.end;) {
        for (; ahead != steps.end() && ahead->time <= time; ++ahead)
            behind = {ahead->time, std::min(ahead->length, near(behind, ahead->time))};
        const double length =
            std::min(near(behind, time), ahead == steps.end() ? HUGE_VAL : near(*ahead, time));
        if (length < limits_.usual_step) {
            const double next = time + std::max(length, instant_);
            if (halts.empty() || halts.back().after != time) halts.push_back({time, time});
            halts.push_back({next, next});
            time = next;
        } else if (ahead == steps.end()) {
            return;
        } else {
            const double approach = (limits_.usual_step - ahead->length) / growth;
            time = std::max(ahead->time - approach, time + limits_.usual_step);
        }
    }
}

Halts TimeScan::halts() const {
    std::vector<Halt> all = jumps_;
    add_short_steps(all);
    return Halts(std::move(all));
}

}  // namespace parakin::setup
