#include "drivers/parareal/iteration.hpp"

#include <algorithm>
#include <exception>

#include "parakin/core/error.hpp"

namespace parakin::drivers {
namespace {

// Keeps the first error for later, and skips all work after it.
class HeldError {
public:
    void attempt(const std::function<void()>& work) {
        try {
            if (!error_) work();
        } catch (...) {
            error_ = std::current_exception();
        }
    }
    void rethrow() const {
        if (error_) std::rethrow_exception(error_);
    }

private:
    std::exception_ptr error_;
};

}  // namespace

Iteration::Iteration(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
                     const PararealOptions& options)
    : problem_(problem),
      exchange_(exchange),
      timers_(timers),
      trajectory_(trajectory),
      slices_(trajectory.slices),
      options_(options),
      jumps_(problem.state_size(),
             is_master() ? slices_
                         : largest_share(slices_, exchange.ranks(), options.min_slices_per_rank,
                                         exchange.rank())),
      coarse_(problem.state_size(), is_master() ? slices_ + 1 : 0),
      coarse_failed_(slices_ + 1),
      correction_(problem.state_size()),
      guessed_(slices_),
      stalled_(slices_ + 1, 0.0) {}

void Iteration::start() {
    const bool initial = trajectory_.first == 0;
    together([&] {
        if (is_master() && initial) run_start(problem_, trajectory_.states[0], within_rank_);
    });
    for (SliceStore* store : problem_.stores()) {
        if (initial) store->assign(0, 0, exchange_.rank());
    }
    guessed_ = 0;
    share_guess(overlaps() ? partition().slices_of(0).end - 1 : slices_);
    // After an error on another rank, the master may correct states that nobody guessed.
    for (int n = guessed_ + 1; n <= slices_; ++n)
        assign(trajectory_.states[n], trajectory_.states[guessed_]);
}

void Iteration::catch_up() {
    if (guessed_ < slices_) share_guess(slices_);
}

void Iteration::resume() {
    together([&] {
        if (!is_master()) return;
        for (int n = trajectory_.completed + 1; n <= slices_; ++n)
            refresh_coarse(n, trajectory_.states[n - 1]);
    });
}

void Iteration::step(const PartDone& part_done) {
    const Partition work = partition();
    Findings findings(slices_);
    fetch_items(work);
    if (guessed_ < slices_) {
        run_overlapped(work, part_done, findings);
    } else {
        run_in_turn(work, part_done, findings);
    }
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.broadcast(problem_.state_size(), trajectory_.states.from(1));
        exchange_.maximum(findings.all());
    }
    assign_items(work, findings);
    record(findings);
}

bool Iteration::converged() const { return has_converged(trajectory_.errors, slices_, options_); }

bool Iteration::done() const {
    return converged() || trajectory_.completed >= options_.most_iterations(slices_);
}

Partition Iteration::partition() const {
    return {slices_, trajectory_.completed + 1, exchange_.ranks(), options_.min_slices_per_rank};
}

bool Iteration::overlaps() const { return problem_.coarse_runs_anywhere() && !done(); }

void Iteration::guess_up_to(int slice) {
    const auto timer = timers_.measure(Phase::fluid);
    States& states = trajectory_.states;
    for (; guessed_ < slice; ++guessed_) {
        const int n = guessed_ + 1;
        const State result = is_master() ? coarse_[n] : State(correction_);
        coarse_failed_[n] = problem_.coarse(n, states[n - 1], result).has_value();
        const bool usable = !coarse_failed_[n] && problem_.admissible(result);
        assign(states[n], usable ? result : states[n - 1]);
        stalled_[n] = usable ? 0 : 1;
    }
}

void Iteration::share_guess(int last) {
    together([&] {
        if (is_master()) guess_up_to(last);
    });
    guessed_ = last;
    const auto timer = timers_.measure(Phase::communication);
    exchange_.broadcast(problem_.state_size(), trajectory_.states.in({0, last + 1}));
}

void Iteration::refresh_coarse(int slice, ConstState from) {
    const auto timer = timers_.measure(Phase::fluid);
    coarse_failed_[slice] = problem_.coarse(slice, from, coarse_[slice]).has_value();
}

// The wait for the other ranks counts as communication, and the work does not.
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

void Iteration::run_in_turn(const Partition& partition, const PartDone& part_done,
                            Findings& findings) {
    together([&] { compute_jumps(partition, part_done, findings); });
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.maximum(findings.all());
        exchange_.gather(partition, problem_.state_size(), jumps_.from(0));
    }
    together([&] {
        if (is_master()) correct(partition.all(), findings);
    });
}

// Every parcel travels whatever fails, and the ranks learn of an error at the end.
void Iteration::run_overlapped(const Partition& partition, const PartDone& part_done,
                               Findings& findings) {
    const Range mine = partition.slices_of(exchange_.rank());
    std::vector<int> senders;  // on the master all of them, and elsewhere this rank or none
    for (int rank = 1; rank < exchange_.ranks(); ++rank) {
        if (partition.slices_of(rank).size() > 0 && (is_master() || rank == exchange_.rank()))
            senders.push_back(rank);
    }
    const auto post = [&](int rank) {
        const Range slices = partition.slices_of(rank);
        exchange_.post(rank, {{jumps_.in({slices.begin - mine.begin, slices.end - mine.begin}),
                               trajectory_.states.in(slices)},
                              {findings.failures(slices),
                               std::span(stalled_).subspan(slices.begin, slices.size())}});
    };

    HeldError error;
    std::ranges::fill(findings.failures(mine), 1);
    error.attempt([&] {
        if (mine.size() > 0) guess_up_to(mine.end - 1);
        compute_jumps(partition, part_done, findings);
    });
    std::ranges::for_each(senders, post);
    if (is_master()) error.attempt([&] { correct(mine, findings); });
    for (const int rank : senders) {
        {
            const auto timer = timers_.measure(Phase::communication);
            exchange_.await(rank);
        }
        if (!is_master()) continue;
        error.attempt([&] {
            adopt_guess(partition.slices_of(rank));
            correct(partition.slices_of(rank), findings);
        });
    }
    guessed_ = slices_;
    together([&] { error.rethrow(); });
}

void Iteration::compute_jumps(const Partition& partition, const PartDone& part_done,
                              Findings& findings) {
    const Range mine = partition.slices_of(exchange_.rank());
    // Last to first, so that no item is replaced before the next slice has read it.
    for (int n = mine.end - 1; n >= mine.begin; --n) {
        const bool exact = n == partition.all().begin;
        const State jump = jumps_[n - mine.begin];
        const FineOutcome outcome =
            run_slice(problem_, n, exact, trajectory_.states[n - 1], jump, within_rank_);
        if (outcome.failure && exact) throw RunError(*outcome.failure);
        findings.failures(mine)[n - mine.begin] = outcome.failure ? 1 : 0;
        if (!outcome.failure)
            findings.hidden_change() = std::max(findings.hidden_change(), outcome.hidden_change);
        if (part_done) part_done(static_cast<double>(mine.end - n) / mine.size());
    }
}

// From another rank's first guess, the master finds what G gave there. A stalled slice has the
// state that G started from.
void Iteration::adopt_guess(Range slices) {
    for (int n = slices.begin; n < slices.end; ++n) {
        assign(coarse_[n], trajectory_.states[n]);
        coarse_failed_[n] = false;
        if (stalled_[n] != 0) refresh_coarse(n, trajectory_.states[n]);
    }
}

void Iteration::assign_items(const Partition& partition, const Findings& findings) {
    const Range slices = partition.all();
    for (SliceStore* store : problem_.stores()) {
        for (int n = slices.begin; n < slices.end; ++n) {
            if (!findings.failed(n)) store->assign(n, partition.owner(n), exchange_.rank());
        }
        store->retire(slices.begin, exchange_.rank());
    }
}

// V(n) is the fine result and a correction, which the problem may cut back.
void Iteration::correct(Range slices, Findings& findings) {
    const int first = trajectory_.completed + 1;  // its start has not changed
    for (int n = slices.begin; n < slices.end; ++n) {
        assign(correction_, coarse_[n]);
        const bool old_failed = coarse_failed_[n];
        if (n > first) refresh_coarse(n, trajectory_.states[n - 1]);
        if (findings.failed(n)) continue;

        const auto timer = timers_.measure(Phase::fluid);
        const State state = jumps_[n - first];
        if (n > first && !old_failed && !coarse_failed_[n]) {
            std::transform(coarse_[n].begin(), coarse_[n].end(), correction_.begin(),
                           correction_.begin(), std::minus<>());
            problem_.correct(state, correction_);
        }
        findings.successive() =
            std::max(findings.successive(), problem_.distance(state, trajectory_.states[n]));
        assign(trajectory_.states[n], state);
    }
}

void Iteration::record(Findings& findings) {
    const int left = slices_ - ++trajectory_.completed;
    const double change = std::max(findings.successive(), findings.hidden_change());
    const double estimate =
        estimate_error(change, trajectory_.errors, left, problem_.unseen_part());
    const bool complete = std::ranges::max(findings.failures({1, slices_ + 1})) == 0;
    trajectory_.errors.push_back({findings.successive(), change, estimate, complete});
}

}  // namespace parakin::drivers
