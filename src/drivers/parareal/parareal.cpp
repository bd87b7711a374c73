#include "drivers/parareal/parareal.hpp"

#include <algorithm>
#include <utility>

#include "drivers/parareal/gathered.hpp"
#include "drivers/parareal/relayed.hpp"

namespace parakin::drivers {

Parareal::Parareal(Problem& problem, Exchange& exchange, Timers& timers, int slices, int window,
                   const PararealOptions& options, Corrector* corrector)
    : Driver(problem.state_size(), window),
      problem_(problem),
      exchange_(exchange),
      timers_(timers),
      slices_(slices),
      window_(window),
      options_(options),
      corrector_(corrector),
      iteration_(make_iteration()) {}

std::unique_ptr<Iteration> Parareal::make_iteration() {
    const Iteration::Parts parts{problem_, exchange_, timers_, trajectory_, options_};
    if (corrector_ == nullptr) return std::make_unique<GatheredIteration>(parts);
    return std::make_unique<RelayedIteration>(parts, *corrector_, pacer_);
}

void Parareal::next_window() {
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
        open_window(trajectory_.first + last);
        if (earlier_converged()) keep_start();
    });
    start();
}

void Parareal::bring_end_to_master() {
    const auto timer = timers_.measure(Phase::communication);
    const int last = trajectory_.slices;
    for (SliceStore* store : problem_.stores()) {
        if (!store->is_carried()) continue;
        if (store->holder(last) > 0) exchange_.move(*store, {{last, store->holder(last), 0}});
        store->assign(last, 0, exchange_.rank());
    }
}

void Parareal::open_window(int first) {
    trajectory_.first = first;
    trajectory_.slices = std::min(window_, slices_ - first);
    trajectory_.states.resize(trajectory_.slices + 1);
    problem_.open_window(first, trajectory_.slices);
    iteration_.reset();
    iteration_ = make_iteration();
}

// Only a limit of iterations can end a window above its tolerance.
void Parareal::keep_start() {
    WindowStart& start = trajectory_.restart = {};
    if (options_.most_iterations(window_) == window_) return;
    start.first = trajectory_.first;
    start.state.assign(trajectory_.states[0].begin(), trajectory_.states[0].end());
    for (const SliceStore* store : problem_.stores()) {
        if (const Buffer* item = store->find(0))
            start.items[store->name()].assign(item->span().begin(), item->span().end());
    }
}

bool Parareal::reopen_window() {
    auto& earlier = trajectory_.earlier;
    const auto improvable = std::ranges::find_if(earlier, [&](const auto& errors) {
        return !has_converged(errors, window_, options_) &&
               std::ssize(errors) < options_.most_iterations(window_);
    });
    if (improvable == earlier.end()) {
        if (!earlier.empty()) open_window(window_ * static_cast<int>(earlier.size()));
        return false;
    }

    // Under a lower tolerance than before, the window may lie before the start that was kept.
    WindowStart& start = trajectory_.restart;
    if (start.first > window_ * (improvable - earlier.begin())) start = {};
    earlier.resize(start.first / window_);
    trajectory_.errors.clear();
    trajectory_.completed = 0;
    open_window(start.first);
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

bool Parareal::earlier_converged() const {
    return std::ranges::all_of(trajectory_.earlier, [&](const auto& errors) {
        return has_converged(errors, window_, options_);
    });
}

std::optional<int> Parareal::rank_of(int slice) const {
    const Partition partition = iteration_->partition();
    if (!partition.all().contains(slice)) return std::nullopt;
    return partition.owner(slice);
}

// Each iteration makes one more slice final, and the last makes all of its window so.
int Parareal::last_final_slice() const {
    return trajectory_.first + (iteration_->done() ? trajectory_.slices : trajectory_.completed);
}

Outcome Parareal::outcome() const {
    const bool gave_up = iteration_->done() && !iteration_->converged();
    return earlier_converged() && !gave_up ? Outcome::converged : Outcome::max_iterations;
}

// Until its own changes fall, a window is expected to take the iterations of the window before.
Work Parareal::work() const {
    const Trajectory& window = trajectory_;
    const int most = options_.most_iterations(window.slices);
    const int usual =
        window.earlier.empty() ? most : static_cast<int>(window.earlier.back().size());
    const int expected = std::min(
        most, extrapolated_iterations(window.errors, window.slices, options_).value_or(usual));
    const double windows_after = 1.0 * slices_after() / window.slices;
    Work work{1.0 * iteration_->partition().slices_of(0).size()};
    for (int k = 1; k <= expected; ++k) {
        const Partition partition(window.slices, k, exchange_.ranks(),
                                  options_.min_slices_per_rank);
        work.left +=
            (windows_after + (k > window.completed ? 1 : 0)) * partition.slices_of(0).size();
    }
    return work;
}

}  // namespace parakin::drivers
