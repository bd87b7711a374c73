#include "drivers/parareal/gathered.hpp"

#include <algorithm>

#include "parakin/core/error.hpp"

namespace parakin::drivers {

GatheredIteration::GatheredIteration(const Parts& parts)
    : Iteration(parts),
      jumps_(problem_.state_size(),
             is_master() ? slices_
                         : largest_share(slices_, exchange_.ranks(), options_.min_slices_per_rank,
                                         exchange_.rank())),
      coarse_(problem_.state_size(), is_master() ? slices_ + 1 : 0),
      coarse_failed_(slices_ + 1),
      correction_(problem_.state_size()) {}

// Where G gives no state that F can start from, the guess is the state before.
void GatheredIteration::start() {
    initialise();
    States& states = trajectory_.states;
    together([&] {
        for (int n = 1; n <= slices_ && is_master(); ++n) {
            refresh_coarse(n);
            const bool usable = !coarse_failed_[n] && problem_.admissible(coarse_[n]);
            assign(states[n], usable ? coarse_[n] : states[n - 1]);
        }
    });
    const auto timer = timers_.measure(Phase::communication);
    exchange_.broadcast(problem_.state_size(), states.from(0));
}

void GatheredIteration::resume() {
    together([&] {
        for (int n = trajectory_.completed + 1; n <= slices_ && is_master(); ++n) refresh_coarse(n);
    });
}

void GatheredIteration::step(const PartDone& part_done) {
    const Partition work = partition();
    Findings findings(slices_);
    fetch_items(work);
    together([&] { compute_jumps(work, part_done, findings); });
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.maximum(findings.all());
        exchange_.gather(work, problem_.state_size(), jumps_.from(0));
    }
    together([&] {
        if (is_master()) correct(work.all(), findings);
    });
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.broadcast(problem_.state_size(), trajectory_.states.from(1));
        exchange_.maximum(findings.all());
    }
    assign_items(work, findings);
    record(findings);
}

void GatheredIteration::refresh_coarse(int slice) {
    const auto timer = timers_.measure(Phase::fluid);
    coarse_failed_[slice] =
        problem_.coarse(slice, trajectory_.states[slice - 1], coarse_[slice]).has_value();
}

void GatheredIteration::compute_jumps(const Partition& partition, const PartDone& part_done,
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

void GatheredIteration::assign_items(const Partition& partition, const Findings& findings) {
    const Range slices = partition.all();
    for (SliceStore* store : problem_.stores()) {
        for (int n = slices.begin; n < slices.end; ++n) {
            if (!findings.failed(n)) store->assign(n, partition.owner(n), exchange_.rank());
        }
        store->retire(slices.begin, exchange_.rank());
    }
}

// V(n) is the fine result and a correction, which the problem may cut back.
void GatheredIteration::correct(Range slices, Findings& findings) {
    const int first = slices.begin;  // its start has not changed
    for (int n = slices.begin; n < slices.end; ++n) {
        assign(correction_, coarse_[n]);
        const bool old_failed = coarse_failed_[n];
        if (n > first) refresh_coarse(n);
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

void GatheredIteration::record(Findings& findings) {
    const int left = slices_ - ++trajectory_.completed;
    const double change = std::max(findings.successive(), findings.hidden_change());
    const double estimate = estimate_error(change, trajectory_.errors, left);
    const bool complete = std::ranges::max(findings.failures({1, slices_ + 1})) == 0;
    trajectory_.errors.push_back({findings.successive(), change, estimate, complete});
}

}  // namespace parakin::drivers
