#include "drivers/parareal/iteration.hpp"

namespace parakin::drivers {

void HeldError::attempt(const std::function<void()>& work) {
    try {
        if (!error_) work();
    } catch (...) {
        error_ = std::current_exception();
    }
}

void HeldError::rethrow() const {
    if (error_) std::rethrow_exception(error_);
}

Iteration::Iteration(const Parts& parts)
    : problem_(parts.problem),
      exchange_(parts.exchange),
      timers_(parts.timers),
      trajectory_(parts.trajectory),
      slices_(trajectory_.slices),
      options_(parts.options) {}

bool Iteration::converged() const { return has_converged(trajectory_.errors, slices_, options_); }

bool Iteration::done() const {
    return converged() || trajectory_.completed >= options_.most_iterations(slices_);
}

Partition Iteration::partition() const {
    return {slices_, trajectory_.completed + 1, exchange_.ranks(), options_.min_slices_per_rank};
}

void Iteration::initialise() {
    if (trajectory_.first > 0) return;
    together([&] {
        if (is_master()) run_start(problem_, trajectory_.states[0], within_rank_);
    });
    for (SliceStore* store : problem_.stores()) store->assign(0, 0, exchange_.rank());
}

void Iteration::together(const std::function<void()>& work) {
    HeldError error;
    error.attempt(work);
    const auto timer = timers_.measure(Phase::communication);
    exchange_.together([&] { error.rethrow(); });
}

void Iteration::fetch_items(const Partition& partition) {
    const auto timer = timers_.measure(Phase::communication);
    for (SliceStore* store : problem_.stores()) exchange_.move(*store, partition.moves(*store));
}

}  // namespace parakin::drivers
