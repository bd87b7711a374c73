#include "parareal/iteration.hpp"

#include <algorithm>
#include <exception>

#include "parakin/core/error.hpp"
#include "parareal/slices.hpp"
#include "parareal/stopping.hpp"

namespace parakin::parareal {

Iteration::Iteration(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
                     const PararealSettings& settings)
    : problem_(problem),
      exchange_(exchange),
      timers_(timers),
      trajectory_(trajectory),
      slices_(trajectory.slices),
      settings_(settings),
      jumps_(problem.state_size(),
             is_master() ? slices_
                         : largest_share(slices_, exchange.ranks(), settings.min_slices_per_rank,
                                         exchange.rank())),
      coarse_(problem.state_size(), is_master() ? slices_ + 1 : 0),
      coarse_failed_(slices_ + 1),
      correction_(problem.state_size()) {}

void Iteration::start() {
    States& states = trajectory_.states;
    const bool initial = trajectory_.first == 0;
    together([&] {
        if (!is_master()) return;
        if (initial) run_start(problem_, exchange_, states[0]);
        for (int n = 1; n <= slices_; ++n) {
            refresh_coarse(n);
            const bool usable = !coarse_failed_[n] && problem_.admissible(coarse_[n]);
            assign(states[n], usable ? coarse_[n] : states[n - 1]);
        }
    });
    for (SliceStore* store : problem_.stores()) {
        if (initial) store->assign(0, 0, exchange_.rank());
    }
    const auto timer = timers_.measure(Phase::communication);
    exchange_.broadcast(problem_.state_size(), states.from(0));
}

void Iteration::resume() {
    together([&] {
        if (!is_master()) return;
        for (int n = trajectory_.completed + 1; n <= slices_; ++n) refresh_coarse(n);
    });
}

void Iteration::step(const SliceObserver& observer) {
    const Partition work = partition();
    fetch_items(work);
    const Report report = compute_jumps(work, observer);
    settle_items(work, report);
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.gather(work, problem_.state_size(), jumps_.from(0));
    }
    double successive = 0;
    together([&] {
        if (is_master()) successive = correct(work.all(), report);
    });
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.broadcast(problem_.state_size(), trajectory_.states.from(1));
        exchange_.maximum({&successive, 1});
    }
    record(successive, report);
}

bool Iteration::converged() const { return has_converged(trajectory_.errors, slices_, settings_); }

bool Iteration::done() const {
    return converged() || trajectory_.completed >= settings_.max_iterations.value_or(slices_);
}

Partition Iteration::partition() const {
    return {slices_, trajectory_.completed + 1, exchange_.ranks(), settings_.min_slices_per_rank};
}

void Iteration::refresh_coarse(int slice) {
    const auto timer = timers_.measure(Phase::fluid);
    coarse_failed_[slice] =
        problem_.coarse(slice, trajectory_.states[slice - 1], coarse_[slice]).has_value();
}

// The wait for the other ranks counts as communication, and the work does not.
void Iteration::together(const std::function<void()>& work) {
    std::exception_ptr error;
    try {
        work();
    } catch (...) {
        error = std::current_exception();
    }
    const auto timer = timers_.measure(Phase::communication);
    exchange_.together([&] {
        if (error) std::rethrow_exception(error);
    });
}

void Iteration::fetch_items(const Partition& partition) {
    const auto timer = timers_.measure(Phase::communication);
    for (SliceStore* store : problem_.stores()) exchange_.move(*store, store->moves(partition));
}

Iteration::Report Iteration::compute_jumps(const Partition& partition,
                                           const SliceObserver& observer) {
    const Range mine = partition.slices_of(exchange_.rank());
    std::vector<double> news(slices_ + 1, 0.0);  // the hidden change, then 1 for each failed slice
    together([&] {
        // Last to first, so that no item is replaced before the next slice has read it.
        for (int n = mine.end - 1; n >= mine.begin; --n) {
            const bool exact = n == partition.all().begin;
            const State jump = jumps_[n - mine.begin];
            const FineOutcome outcome =
                run_slice(problem_, exchange_, n, exact, trajectory_.states[n - 1], jump);
            if (outcome.failure) {
                if (exact) throw RunError(*outcome.failure);
                news[n] = 1;
            } else {
                news[0] = std::max(news[0], outcome.hidden_change);
            }
            if (observer) observer(static_cast<double>(mine.end - n) / mine.size());
        }
    });
    const auto timer = timers_.measure(Phase::communication);
    exchange_.maximum(news);
    Report report{std::vector<bool>(news.size()), news[0]};
    for (int n = 1; n <= slices_; ++n) report.failed[n] = news[n] != 0;
    return report;
}

void Iteration::settle_items(const Partition& partition, const Report& report) {
    const Range slices = partition.all();
    for (SliceStore* store : problem_.stores()) {
        for (int n = slices.begin; n < slices.end; ++n) {
            if (!report.failed[n]) store->assign(n, partition.owner(n), exchange_.rank());
        }
        store->retire(slices.begin, exchange_.rank());
    }
}

// V(n) is the fine result and a correction, which the problem may cut back. Returns the successive
// error.
double Iteration::correct(Range slices, const Report& report) {
    double successive = 0;
    for (int n = slices.begin; n < slices.end; ++n) {
        assign(correction_, coarse_[n]);
        const bool old_failed = coarse_failed_[n];
        if (n > slices.begin) refresh_coarse(n);  // the first slice's start has not changed
        if (report.failed[n]) continue;

        const auto timer = timers_.measure(Phase::fluid);
        const State state = jumps_[n - slices.begin];
        if (n > slices.begin && !old_failed && !coarse_failed_[n]) {
            std::transform(coarse_[n].begin(), coarse_[n].end(), correction_.begin(),
                           correction_.begin(), std::minus<>());
            problem_.correct(state, correction_);
        }
        successive = std::max(successive, problem_.distance(state, trajectory_.states[n]));
        assign(trajectory_.states[n], state);
    }
    return successive;
}

void Iteration::record(double successive, const Report& report) {
    const int left = slices_ - ++trajectory_.completed;
    const double change = std::max(successive, report.hidden_change);
    const double estimate =
        estimate_error(change, trajectory_.errors, left, problem_.unseen_part());
    const bool complete = std::count(report.failed.begin(), report.failed.end(), true) == 0;
    trajectory_.errors.push_back({successive, change, estimate, complete});
}

}  // namespace parakin::parareal
