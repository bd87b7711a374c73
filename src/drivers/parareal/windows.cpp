#include "drivers/parareal/windows.hpp"

#include <algorithm>
#include <utility>

#include "drivers/parareal/stopping.hpp"

namespace parakin::parareal {

Windows::Windows(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
                 int slices, const PararealSettings& settings)
    : problem_(problem),
      exchange_(exchange),
      timers_(timers),
      trajectory_(trajectory),
      slices_(slices),
      window_(trajectory.slices),
      settings_(settings),
      iteration_(std::make_unique<Iteration>(problem, exchange, timers, trajectory, settings)) {}

void Windows::next_window() {
    const int last = trajectory_.slices;
    bring_end_to_master();
    exchange_.together([&] {
        // The items of a final slice are those of its state already, to the bit.
        if (exchange_.rank() == 0 && trajectory_.completed < last)
            problem_.hand_over(last, trajectory_.states[last]);
    });
    exchange_.together([&] {
        assign(trajectory_.states[0], trajectory_.states[last]);
        trajectory_.earlier.push_back(std::exchange(trajectory_.errors, {}));
        trajectory_.completed = 0;
        seek(trajectory_.first + last);
        if (earlier_converged()) keep_start();
    });
    start();
}

void Windows::bring_end_to_master() {
    const auto timer = timers_.measure(Phase::communication);
    const int last = trajectory_.slices;
    for (SliceStore* store : problem_.stores()) {
        if (!store->is_carried()) continue;
        if (store->holder(last) > 0) exchange_.move(*store, {{last, store->holder(last), 0}});
        store->assign(last, 0, exchange_.rank());
    }
}

void Windows::seek(int first) {
    trajectory_.first = first;
    trajectory_.slices = std::min(window_, slices_ - first);
    trajectory_.states.resize(trajectory_.slices + 1);
    problem_.open_window(first, trajectory_.slices);
    iteration_.reset();
    iteration_ = std::make_unique<Iteration>(problem_, exchange_, timers_, trajectory_, settings_);
}

// Only a limit of iterations can end a window above its tolerance.
void Windows::keep_start() {
    WindowStart& start = trajectory_.restart = {};
    if (settings_.max_iterations.value_or(window_) >= window_) return;
    start.first = trajectory_.first;
    start.state.assign(trajectory_.states[0].begin(), trajectory_.states[0].end());
    for (const SliceStore* store : problem_.stores()) {
        if (const Buffer* item = store->find(0))
            start.items[store->name()].assign(item->span().begin(), item->span().end());
    }
}

bool Windows::go_back() {
    auto& earlier = trajectory_.earlier;
    const auto improvable = std::ranges::find_if(earlier, [&](const auto& errors) {
        return !has_converged(errors, window_, settings_) &&
               std::ssize(errors) < settings_.max_iterations.value_or(window_);
    });
    if (improvable == earlier.end()) return false;

    // Under a lower tolerance than before, the window may lie before the start that was kept.
    WindowStart& start = trajectory_.restart;
    if (start.first > window_ * (improvable - earlier.begin())) start = {};
    earlier.resize(start.first / window_);
    trajectory_.errors.clear();
    trajectory_.completed = 0;
    seek(start.first);
    if (start.first == 0) return true;

    assign(trajectory_.states[0], start.state);
    for (SliceStore* store : problem_.stores()) {
        if (!store->is_carried()) continue;
        store->assign(0, 0, exchange_.rank());
        if (exchange_.rank() != 0) continue;
        Buffer item = store->take();
        std::ranges::copy(start.items.at(store->name()), item.data());
        store->put(0, std::move(item));
    }
    return true;
}

bool Windows::earlier_converged() const {
    return std::ranges::all_of(trajectory_.earlier, [&](const auto& errors) {
        return has_converged(errors, window_, settings_);
    });
}

bool Windows::converged() const { return iteration_->converged() && earlier_converged(); }

}  // namespace parakin::parareal
