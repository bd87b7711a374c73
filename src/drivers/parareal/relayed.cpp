#include "drivers/parareal/relayed.hpp"

#include <algorithm>
#include <utility>

#include "parakin/core/error.hpp"

namespace parakin::drivers {
namespace {

void copy_item(const Buffer& from, Buffer& to) { std::ranges::copy(from.span(), to.data()); }

// The slices of a range that an iteration still computes.
Range still_open(Range slices, int iteration) {
    return {std::clamp(iteration, slices.begin, slices.end), slices.end};
}

bool is_given_up_after(std::ptrdiff_t iteration, std::span<const Errors> errors) {
    const std::optional<int> setback = first_setback(errors);
    return setback && *setback + relay_lead <= iteration;
}

}  // namespace

bool runs_in_order(std::span<const Errors> errors) {
    return is_given_up_after(std::ssize(errors), errors);
}

RelayedIteration::RelayedIteration(const Parts& parts, Corrector& corrector, const Pacer& pacer)
    : Iteration(parts),
      corrector_(corrector),
      pacer_(pacer),
      starts_(*problem_.stores().front()),
      state_(problem_.state_size()) {}

void RelayedIteration::start() {
    initialise();
    corrector_.memory().retire(0, exchange_.rank());
    const auto timer = timers_.measure(Phase::communication);
    exchange_.broadcast(problem_.state_size(), trajectory_.states[0]);
}

void RelayedIteration::catch_up() {
    if (guessed_) return;
    Course course = begin_course();
    end_course(course);
}

// Earlier releases kept no start for a slice whose predecessor had not run.
void RelayedIteration::resume() {
    guessed_ = true;
    for (int n = trajectory_.completed + 1; n < slices_ && !done(); ++n)
        guessed_ = guessed_ && starts_.holder(n) != SliceStore::nowhere;
}

void RelayedIteration::step(const PartDone& part_done) {
    if (runs_in_order(trajectory_.errors)) return step_in_order();
    Course course = begin_course();
    if (course.mine.size() > 0) iterate(course, part_done);
    end_course(course);
}

// A rank that ran out of memory in the relay would leave the next one waiting, so all that travels
// is allocated here.
RelayedIteration::Course RelayedIteration::begin_course() {
    const Partition work = partition();
    const Range mine = work.slices_of(exchange_.rank());
    Course course{work, mine, work.active_ranks() - 1, std::vector(slices_ + 1, 0.0),
                  {},   0,    timers_.elapsed(),       {}};
    std::erase_if(work_, [&](const auto& entry) { return !mine.contains(entry.first); });
    fetch_items(work);
    together([&] {
        if (mine.size() == 0) return;
        const auto provide = [&](Buffer& item) {
            if (item.size() == 0) item = starts_.take();
        };
        provide(passed_);
        provide(spare_);
        for (int n = mine.begin; n < mine.end; ++n) {
            provide(work_[n].fine);
            provide(work_[n].coarse);
            if (starts_.find(n - 1) == nullptr) starts_.put(n - 1, starts_.take());
        }
        if (mine.contains(slices_) && starts_.find(slices_) == nullptr)
            starts_.put(slices_, starts_.take());
    });
    if (!guessed_ && mine.size() > 0) guess(course);
    guessed_ = true;
    return course;
}

// Every rank learns the states, the errors, and who holds each item.
void RelayedIteration::end_course(Course& course) {
    if (is_master()) take_reports(course, static_cast<int>(course.reports.size()));
    together([&] { course.error.rethrow(); });

    const Partition& work = course.partition;
    const int rank = exchange_.rank();
    {
        const auto timer = timers_.measure(Phase::communication);
        course.solved.front() = static_cast<double>(course.reports.size());
        exchange_.maximum(course.solved);
        course.reports.resize(static_cast<std::size_t>(course.solved.front()));
        for (Baton& report : course.reports) exchange_.share_report(report.values());
        exchange_.gather(work, problem_.state_size(), trajectory_.states.from(course.mine.begin));
        exchange_.broadcast(problem_.state_size(), trajectory_.states.in(work.all()));
    }
    while (course.adopted < std::ssize(course.reports)) adopt(course.reports[course.adopted++]);

    for (SliceStore* store : problem_.stores()) {
        for (int n = work.all().begin; n <= slices_; ++n) {
            if (store == &starts_) store->assign(n, work.owner(std::min(n + 1, slices_)), rank);
            if (store != &starts_ && course.solved[n] > 0) store->assign(n, work.owner(n), rank);
        }
        for (int k = work.all().begin - 1; k <= trajectory_.completed; ++k) store->retire(k, rank);
    }
}

void RelayedIteration::guess(Course& course) {
    const Range mine = course.mine;
    if (!is_master()) receive(exchange_.rank() - 1, starts_.at(mine.begin - 1).span());
    course.error.attempt([&] {
        for (int n = mine.begin; n < mine.end; ++n) {
            Buffer& coarse = work_[n].coarse;
            advance_coarse(n, starts_.at(n - 1), coarse);
            corrector_.read_state(coarse, trajectory_.states[n]);
            if (mine.contains(n + 1) || n == slices_) copy_item(coarse, starts_.at(n));
        }
    });
    if (mine.end <= slices_) send(exchange_.rank() + 1, work_[mine.end - 1].coarse.span());
}

// Every message travels whatever fails, and the ranks learn of an error as the course ends.
void RelayedIteration::iterate(Course& course, const PartDone& part_done) {
    for (int k = course.partition.all().begin;; ++k) {
        course.error.attempt([&] { solve(course, k, part_done); });
        Baton baton = receive_baton(course, k);
        if (!baton.says(Baton::has_error))
            course.error.attempt([&] { correct(still_open(course.mine, k), k, baton); });
        if (!pass_baton(course, k, baton)) return;
    }
}

void RelayedIteration::solve(Course& course, int iteration, const PartDone& part_done) {
    const Range open = still_open(course.mine, iteration);
    for (int n = open.begin; n < open.end; ++n) {
        Work& work = work_[n];
        if (n > iteration && !work.has_coarse) advance_coarse(n, starts_.at(n - 1), work.coarse);
        solve_slice(course, n, n == iteration);
        if (is_master()) take_reports(course, 0);
        if (part_done) part_done((n + 1.0 - open.begin) / open.size());
    }
}

// F works on a copy of the start, and leaves the corrector's memory alone.
void RelayedIteration::solve_slice(Course& course, int slice, bool exact) {
    Work& work = work_[slice];
    SliceStore& memory = corrector_.memory();
    const std::vector<SliceStore*> stores = problem_.stores();
    const auto is_output = [&](std::size_t s) { return s > 0 && stores[s] != &memory; };
    std::vector<Item> items(stores.size());
    Buffer blank;
    within_rank_([&] {
        for (std::size_t s = 0; s < stores.size(); ++s) {
            if (is_output(s)) items[s].left = stores[s]->take();
        }
        if (memory.find(slice) == nullptr) blank = memory.take();
    });
    copy_item(starts_.at(slice - 1), work.fine);

    std::swap(items.front().left, work.fine);
    HeldError error;
    FineOutcome outcome;
    error.attempt([&] {
        outcome = problem_.fine({slice, exact, trajectory_.states[slice - 1], state_, items});
    });
    std::swap(items.front().left, work.fine);
    error.rethrow();
    if (outcome.failure && exact) throw RunError(*outcome.failure);

    work.has_fine = !outcome.failure;
    if (!work.has_fine) return;
    course.solved[slice] = 1;
    std::ranges::fill(blank.span(), 0.0);
    if (blank.size() > 0) memory.put(slice, std::move(blank));
    for (std::size_t s = 0; s < stores.size(); ++s) {
        if (is_output(s)) stores[s]->put(slice, std::move(items[s].left));
    }
}

// The master makes the baton, and halts the step for all that only it can know in time.
Baton RelayedIteration::receive_baton(Course& course, int iteration) {
    Baton baton;
    if (!is_master()) {
        receive(exchange_.rank() - 1, baton.values());
        if (iteration < course.mine.begin) receive(exchange_.rank() - 1, passed_.span());
        return baton;
    }
    take_reports(course, iteration - relay_lead + 1 - course.partition.all().begin);
    for (int k = 0; k < course.adopted; ++k) {
        if (course.reports[k].says(Baton::wants_pause)) baton.raise(Baton::wants_pause);
    }
    if (is_given_up_after(iteration, trajectory_.errors) ||
        iteration == options_.most_iterations(slices_))
        baton.raise(Baton::wants_pause);
    if (course.last_rank > 0)
        exchange_.expect_report(course.last_rank, course.reports.emplace_back().values());
    return baton;
}

void RelayedIteration::correct(Range slices, int iteration, Baton& baton) {
    for (int n = slices.begin; n < slices.end; ++n) {
        if (n > iteration) correct_slice(n, baton);
        std::swap(passed_, work_[n].fine);

        const auto timer = timers_.measure(Phase::project);
        if (iteration == 1)
            baton.raise(Baton::variation, corrector_.distance(starts_.at(n - 1), passed_));
        corrector_.read_state(passed_, state_);
        baton.raise(Baton::successive, problem_.distance(state_, trajectory_.states[n]));
        baton.raise(Baton::variation, problem_.distance(state_, trajectory_.states[0]));
        assign(trajectory_.states[n], state_);
    }
    baton.raise(Baton::change, baton[Baton::successive]);
    if (slices.contains(slices_)) std::swap(starts_.at(slices_), passed_);
}

// `passed_` is the slice's new start. Where F has failed, G alone gives the slice's end.
void RelayedIteration::correct_slice(int slice, Baton& baton) {
    Work& work = work_[slice];
    Buffer& start = starts_.at(slice - 1);
    const bool old_failed = work.coarse_failed;
    advance_coarse(slice, passed_, spare_);

    const auto timer = timers_.measure(Phase::lift);
    baton.raise(Baton::change, corrector_.distance(start, passed_));
    if (!work.has_fine) {
        baton.raise(Baton::incomplete);
        copy_item(spare_, work.fine);
    } else if (!old_failed && !work.coarse_failed) {
        corrector_.correct({start, passed_, work.coarse, spare_}, corrector_.memory().at(slice),
                           work.fine);
    }
    std::swap(work.coarse, spare_);
    std::swap(start, passed_);
}

// Returns whether another iteration follows in this step. A rank that passes on a baton without a
// decision is told the decision by the next rank.
bool RelayedIteration::pass_baton(Course& course, int iteration, Baton& baton) {
    const int rank = exchange_.rank();
    const bool is_awaited = !is_master() && !baton.is_decided();
    if (course.error.holds()) baton.raise(Baton::has_error);
    if (baton.says(Baton::has_error) || pacer_.wants_pause()) baton.raise(Baton::wants_pause);
    baton.raise(Baton::seconds,
                rank == course.last_rank ? timers_.elapsed() - course.lap_start : 0);
    {
        const auto timer = timers_.measure(Phase::communication);
        exchange_.maximum_within_rank(baton.values());
    }
    if (!baton.is_decided() && baton.says(Baton::wants_pause)) baton.raise(Baton::halts);
    if (!baton.is_decided() &&
        (baton.says(Baton::incomplete) || baton[Baton::change] >= options_.tolerance))
        baton.raise(Baton::goes_on);
    if (rank == course.last_rank) conclude(course, iteration, baton);

    const bool has_decided = baton.is_decided();
    if (is_awaited && has_decided) send(rank - 1, baton.values());
    if (rank < course.last_rank) {
        send(rank + 1, baton.values());
        if (iteration < course.mine.end) send(rank + 1, passed_.span());
    }
    if (!has_decided) receive(rank + 1, baton.values());
    if (is_awaited && !has_decided) send(rank - 1, baton.values());
    return baton.says(Baton::goes_on);
}

// The last rank has seen every slice, and has the errors of all earlier iterations.
void RelayedIteration::conclude(Course& course, int iteration, Baton& baton) {
    course.lap_start = timers_.elapsed();
    baton.raise(Baton::estimate,
                estimate_from_contraction(baton[Baton::change], trajectory_.errors,
                                          baton[Baton::variation], slices_ - iteration));
    if (!baton.is_decided())
        baton.raise(baton[Baton::estimate] < options_.tolerance ? Baton::halts : Baton::goes_on);
    if (!is_master()) exchange_.report(baton.values());
    adopt(course.reports.emplace_back(baton));
    ++course.adopted;
}

// The master takes the reports that have come, and waits for the first `needed` of the course.
void RelayedIteration::take_reports(Course& course, int needed) {
    const auto has_come = [&] {
        const auto timer = timers_.measure(Phase::communication);
        return exchange_.take_report(course.adopted < needed);
    };
    while (course.adopted < std::ssize(course.reports) && has_come())
        adopt(course.reports[course.adopted++]);
}

void RelayedIteration::adopt(const Baton& report) {
    if (report.says(Baton::has_error)) return;
    ++trajectory_.completed;
    trajectory_.errors.push_back({report[Baton::successive], report[Baton::change],
                                  report[Baton::estimate], !report.says(Baton::incomplete)});
    if (report.says(Baton::goes_on)) pacer_.iteration_ended(report[Baton::seconds]);
}

// The later slices keep their last iterate, and its estimate holds until all are final.
void RelayedIteration::step_in_order() {
    const int n = trajectory_.completed + 1;
    work_.clear();
    if (const int holder = starts_.holder(n - 1); holder > 0)
        exchange_.move(starts_, {{n - 1, holder, 0}});
    double change = 0;
    together([&] {
        if (!is_master()) return;
        States& states = trajectory_.states;
        const auto outcome = run_slice(problem_, n, true, states[n - 1], state_, within_rank_);
        if (outcome.failure) throw RunError(*outcome.failure);
        change = problem_.distance(state_, states[n]);
        assign(states[n], state_);
    });

    const auto timer = timers_.measure(Phase::communication);
    exchange_.maximum({&change, 1});
    exchange_.broadcast(problem_.state_size(), trajectory_.states[n]);
    for (SliceStore* store : problem_.stores()) {
        store->assign(n, 0, exchange_.rank());
        store->retire(n, exchange_.rank());
    }
    const double estimate = n == slices_ ? 0 : trajectory_.errors.back().estimate;
    trajectory_.errors.push_back({change, change, estimate, n == slices_});
    trajectory_.completed = n;
}

void RelayedIteration::advance_coarse(int slice, const Buffer& from, Buffer& to) {
    const auto timer = timers_.measure(Phase::fluid);
    work_[slice].coarse_failed = !corrector_.advance(slice, from, to);
    work_[slice].has_coarse = true;
}

void RelayedIteration::send(int to, std::span<const double> values) {
    const auto timer = timers_.measure(Phase::communication);
    exchange_.send(to, values);
}

void RelayedIteration::receive(int from, std::span<double> values) {
    const auto timer = timers_.measure(Phase::communication);
    exchange_.receive(from, values);
}

}  // namespace parakin::drivers
