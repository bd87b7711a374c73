#include "parakin/parareal/iteration.hpp"

#include <algorithm>
#include <exception>

#include "parakin/core/error.hpp"
#include "parakin/parareal/stopping.hpp"

namespace parakin::parareal {
namespace {

// to += sign · from
void accumulate(State to, double sign, ConstState from) {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] += sign * from[i];
}

}  // namespace

Iteration::Iteration(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
                     int slices, const PararealSettings& settings)
    : problem_(problem),
      exchange_(exchange),
      timers_(timers),
      trajectory_(trajectory),
      slices_(slices),
      settings_(settings),
      jumps_(problem.state_size(),
             is_master() ? slices
                         : largest_share(slices, exchange.ranks(), settings.min_slices_per_rank,
                                         exchange.rank())),
      coarse_(problem.state_size(), is_master() ? slices + 1 : 0),
      coarse_failed_(slices + 1),
      scratch_(problem.state_size(), 2) {}

void Iteration::start() {
    States& states = trajectory_.states;
    together([&] {
        if (!is_master()) return;
        problem_.initialise(states[0]);
        for (int n = 1; n <= slices_; ++n) {
            refresh_coarse(n);
            const bool usable = !coarse_failed_[n] && problem_.admissible(coarse_[n]);
            assign(states[n], usable ? coarse_[n] : states[n - 1]);
        }
    });
    for (SliceStore* store : problem_.stores()) store->assign(0, 0, exchange_.rank());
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

bool Iteration::done() const {
    return has_converged(trajectory_, slices_, settings_) ||
           trajectory_.completed >= settings_.max_iterations.value_or(slices_);
}

Partition Iteration::partition() const {
    return {slices_, trajectory_.completed + 1, exchange_.ranks(), settings_.min_slices_per_rank};
}

// A failed G counts as zero, on every rank alike, so that Δ + G is P F L V in either case.
bool Iteration::coarse(int slice, State to) {
    const auto timer = timers_.measure(Phase::fluid);
    const auto failure = problem_.coarse(slice, trajectory_.states[slice - 1], to);
    if (!failure) return true;
    std::fill(to.begin(), to.end(), 0.0);
    return false;
}

void Iteration::refresh_coarse(int slice) {
    coarse_failed_[slice] = !coarse(slice, coarse_[slice]);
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
        // Last to first, so that each slice reads what its neighbour left in the last iteration.
        for (int n = mine.end - 1; n >= mine.begin; --n) {
            const bool exact = n == partition.all().begin;
            const State jump = jumps_[n - mine.begin];
            const FineOutcome outcome = problem_.fine(n, exact, trajectory_.states[n - 1], jump);
            if (outcome.failure) {
                if (exact) throw RunError(*outcome.failure);
                news[n] = 1;
            } else {
                news[0] = std::max(news[0], outcome.hidden_change);
                if (!is_master()) coarse(n, scratch_[0]);
                accumulate(jump, -1, is_master() ? coarse_[n] : scratch_[0]);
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

// V(n) = (Δ(n) + G V_old(n−1)) + (G V(n−1) − G V_old(n−1)): the fine result and a correction, which
// the problem may cut back. Returns the successive error.
double Iteration::correct(Range slices, const Report& report) {
    const State correction = scratch_[0];
    const State old_coarse = scratch_[1];
    double successive = 0;
    for (int n = slices.begin; n < slices.end; ++n) {
        assign(old_coarse, coarse_[n]);
        const bool old_failed = coarse_failed_[n];
        if (n > slices.begin) refresh_coarse(n);  // the first slice's start has not changed
        if (report.failed[n]) continue;

        const auto timer = timers_.measure(Phase::fluid);
        const State state = jumps_[n - slices.begin];
        accumulate(state, 1, old_coarse);
        if (n > slices.begin && !old_failed && !coarse_failed_[n]) {
            assign(correction, coarse_[n]);
            accumulate(correction, -1, old_coarse);
            problem_.correct(state, correction);
        }
        successive = std::max(successive, problem_.distance(state, trajectory_.states[n]));
        assign(trajectory_.states[n], state);
    }
    return successive;
}

void Iteration::record(double successive, const Report& report) {
    const int left = slices_ - ++trajectory_.completed;
    const double change = std::max(successive, report.hidden_change);
    const double previous = trajectory_.errors.empty() ? 0 : trajectory_.errors.back().change;
    const bool complete = std::count(report.failed.begin(), report.failed.end(), true) == 0;
    trajectory_.errors.push_back(
        {successive, change, estimate_error(change, previous, left), complete});
}

}  // namespace parakin::parareal
