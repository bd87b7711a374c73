#include "app/job.hpp"

#include <fmt/format.h>

#include "advice/cost/cost.hpp"
#include "app/files.hpp"
#include "app/machine.hpp"
#include "app/preflight.hpp"
#include "app/report.hpp"
#include "drivers/parareal/stopping.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/symmetry.hpp"
#include "setup/window.hpp"

namespace parakin::app {

Job::Job(Settings settings, const RunOptions& options, const Host& host,
         const parallel::Communicator& ranks, setup::Split split, Console& console)
    : settings_(std::move(settings)),
      options_(options),
      host_(host),
      ranks_(ranks),
      split_(split),
      parts_(ranks, split.space),
      group_(parts_.group(), host.interrupted),
      console_(console),
      exchange_(parts_),
      storage_(settings_, parts_, host.memory, timers_, console),
      schedule_(settings_.checkpoint) {
    check();
    find_symmetry();
    if (settings_.time.steady) ranks_.on_root([&] { steadiness_.emplace(settings_); });
    record_.input = to_yaml(settings_);
    record_.threads = static_cast<int>(ranks_.maximum(thread_count()));
    ranks_.on_root([&] {
        console_.say(describe_run(settings_, split_, record_.threads));
        if (!iterates() || !advice::parareal_cannot_win(settings_, split_.time)) return;
        const int usable = std::min(split_.ranks(), setup::most_space_ranks(settings_));
        console_.say("Parareal will lose to mode: kinetic on these cores: use " +
                     serial_advice(settings_, record_.threads, usable));
    });
    ranks_.together([&] {
        simulation_ = std::make_unique<setup::Simulation>(
            settings_, host.interrupted ? group_ : parts_.group(), exchange_, timers_,
            options.coarse_model);
    });
}

// All that can refuse the run, or warn of it, before any work.
void Job::check() {
    storage_.claim(options_.resume);

    record_.start_checksums.resize(settings_.initial.size());
    ranks_.on_root([&] { record_.start_checksums = output::start_checksums(settings_); });
    ranks_.maximum(record_.start_checksums);
    if (storage_.resumes()) {
        storage_.checkpoint().admit(settings_);
        storage_.checkpoint().check_starts(record_);
    }
    storage_.check();
    ranks_.on_root([&] {
        check_setup(settings_, host_.ranks.size(), console_);
        check_clock(settings_, console_);
    });
    check_binding(ranks_, console_);
}

// The root looks, since not all ranks can read a saved start.
void Job::find_symmetry() {
    Symmetry found;
    ranks_.on_root([&] { found = setup::find_symmetry(settings_); });
    for (bool* holds : {&found.even_y, &found.even_z, &found.swappable})
        *holds = ranks_.maximum(*holds ? 1 : 0) > 0;
    settings_.kinetic.found_symmetry = found;
}

Result Job::run() {
    begin();
    parareal::Solver& solver = simulation_->solver();
    Progress progress(settings_, trajectory(), split_, console_);
    while (!solver.done() && !is_steady()) {
        if (solver.at_end_of_window()) {
            next_window();
            progress.window_opened();
        }
        if (schedule_.checkpoint_due(now())) save();
        if (schedule_.partial_due(now())) write_partial();
        if (const char* reason = reason_to_stop()) return stop(reason);
        const double seconds =
            take_step([&] { solver.step([&](double part) { progress.show(part); }); });
        schedule_.step_took(seconds);
        progress.step_done(seconds);
    }
    return finish();
}

void Job::begin() {
    if (storage_.resumes()) return storage_.load(*simulation_, record_);
    take_step([&] {
        simulation_->solver().start();
        if (settings_.output.iterates) simulation_->solver().catch_up();
    });
}

double Job::measure(const std::function<void()>& work) {
    const double start = now();
    work();
    return now() - start;
}

// Returns the seconds that the step took. A serial run is recorded as a whole, in one entry.
double Job::take_step(const std::function<void()>& step) {
    const double seconds = measure([&] {
        group_.arm(true);
        step();
        group_.arm(false);
    });
    if (iterates() || record_.step_seconds.empty()) record_.step_seconds.push_back(0);
    record_.step_seconds.back() += seconds;
    const auto timer = timers_.measure(Phase::output);
    file_.add_iterate(*simulation_);
    return seconds;
}

void Job::next_window() {
    {
        const auto timer = timers_.measure(Phase::output);
        file_.add_window(*simulation_);
    }
    record_.step_seconds.front() += measure([&] { simulation_->solver().next_window(); });
}

const char* Job::reason_to_stop() {
    const bool requested = options_.stop_requested && options_.stop_requested();
    if (ranks_.maximum(requested ? 1 : 0) > 0) return "on request";
    return schedule_.out_of_time(now()) ? "for checkpoint.wall_time" : nullptr;
}

void Job::save() {
    simulation_->solver().catch_up();
    const double began = now();
    if (!storage_.save(*simulation_, record_)) return;
    write_partial();
    schedule_.saved(began, now());
}

void Job::write_partial() {
    simulation_->solver().catch_up();
    const double began = now();
    storage_.write_partial(*simulation_, record_);
    schedule_.wrote_partial(began, now());
}

// Each iteration of parareal makes one more slice final, and the last makes all of its window so.
int Job::last_final_slice() {
    const parareal::Solver& solver = simulation_->solver();
    const bool whole = iterates() && (solver.done() || solver.at_end_of_window());
    return trajectory().first + (whole ? trajectory().slices : trajectory().completed);
}

// The last slice of the result so far. In parareal that is the end of the window, unless the flow
// was steady before.
int Job::last_slice() {
    return iterates() && !steady_ ? trajectory().first + trajectory().slices : last_final_slice();
}

// Only final slices count. A resumed run goes through the earlier ones again.
bool Job::is_steady() {
    if (!settings_.time.steady) return false;
    const int first = trajectory().first, last = last_final_slice();
    // Iterates cover the whole run, which so cannot end before its last slice.
    const bool may_end = !iterates() || !settings_.output.iterates || last == settings_.time.slices;
    if (last == first || !may_end) return false;
    if (watched_ + 1 < first) file_.publish();
    std::vector<Moments> cells;
    for (; watched_ < last; ++watched_) {
        const int slice = watched_ + 1;
        if (slice >= first) simulation_->grid().gather(simulation_->moments(slice - first), cells);
        ranks_.on_root([&] { steadiness_->add(slice < first ? file_.moments(slice) : cells); });
    }
    steady_ = ranks_.maximum(ranks_.is_root() && steadiness_->is_steady() ? 1 : 0) > 0;
    return steady_;
}

Result Job::stop(const char* reason) {
    save();
    const int steps = trajectory().steps();
    console_.warn(fmt::format(
        "stopped {} after {} {}; this run advanced by {}. Add --resume to go on from {}", reason,
        step_name(settings_), steps, steps - record_.resumed_at, storage_.checkpoint().name()));
    return result(Status::stopped, history());
}

Result Job::finish() {
    const parareal::Solver& solver = simulation_->solver();
    const bool is_cut = is_steady() && last_slice() == trajectory().first + trajectory().completed;
    const bool complete = is_cut ? solver.earlier_converged() : solver.converged();
    constexpr std::array names{"converged", "max_iterations", "finished", "stopped", "steady"};
    Status status = !iterates() ? Status::finished : Status::converged;
    if (steady_) status = Status::steady;
    if (!complete) status = Status::max_iterations;
    record_.status = names.at(static_cast<std::size_t>(status));
    const History all = history();
    judge(status, all);
    Result outcome = result(status, all);
    storage_.finish(*simulation_, last_slice(), record_, complete);
    report(status);
    return outcome;
}

// The warnings about the result, which go into its file with all earlier ones.
void Job::judge(Status status, const History& history) {
    const auto warn_if_cut = [&](bool cut, const char* key) {
        if (cut)
            console_.warn(fmt::format(
                "the flow was steady before the last time of {}, so that f is not saved", key));
    };
    const Range cut{last_slice() + 1, settings_.time.slices + 1};
    const std::set<int> saved = setup::saved_slices(settings_);
    warn_if_cut(saved.lower_bound(cut.begin) != saved.end(), "output.distribution");
    warn_if_cut(
        !settings_.output.every_marginal && setup::marginal_times(settings_).in(cut).size() > 0,
        "output.marginal");
    const bool exact = trajectory().steps() == last_slice();
    ranks_.on_root([&] { check_result(settings_, history, exact, console_); });
    const PararealSettings parareal = setup::one_window(settings_).parareal;
    if (status == Status::max_iterations && parareal.tolerance > 0) {
        double error = 0;
        for (const auto& errors : trajectory().all_errors())
            error = std::max(error, parareal::judged_error(errors.back(), parareal));
        console_.warn(fmt::format(
            "reached parareal.max_iterations with an error of {:.3e}, above the tolerance {:g}{}",
            error, parareal.tolerance, trajectory().first > 0 ? " of a window" : ""));
    }
    if (steadiness_ && status != Status::steady && status != Status::max_iterations) {
        const double left = steadiness_->distance();
        console_.warn(fmt::format(
            "reached time.end before time.steady: {}. Raise time.end and time.slices{}",
            left <= 1 ? fmt::format("about {:.1g} of the flow's variation is left", left)
                      : "the changes of the moments do not show that the flow settles",
            iterates() ? ", or lower parareal.tolerance" : ""));
    }
}

void Job::report(Status status) {
    console_.say(timing_table(timers_, ranks_));
    const parareal::States& states = trajectory().states;
    const int end = last_slice() - trajectory().first;
    console_.say(
        fmt::format("  largest change of the moments over the last slice: {:.3e}",
                    ranks_.maximum(simulation_->problem().distance(states[end], states[end - 1]))));
    const std::string outcome =
        !iterates()
            ? "Finished"
            : fmt::format("{} after {}{}",
                          simulation_->solver().converged() ? "Converged" : "Ended",
                          counted(trajectory().most_iterations(), "iteration"),
                          trajectory().first > 0 ? fmt::format(" or fewer in each of {} windows",
                                                               trajectory().earlier.size() + 1)
                                                 : "");
    console_.say(
        fmt::format("{}{}. Wrote {}", outcome,
                    status == Status::steady
                        ? fmt::format(", steady at t = {:g}", settings_.time.boundary(last_slice()))
                        : "",
                    output::result_name(settings_)));
}

// As far as the run has come. Only the root has it, unless the caller wants the states of parareal.
History Job::history() {
    const bool wanted = ranks_.is_root() || (iterates() && options_.keep_states);
    const int first = trajectory().first;
    const int last = last_slice() - first;
    auto window = std::make_shared<std::vector<std::vector<Moments>>>();
    ranks_.together([&] {
        window->resize(wanted ? last + 1 : 1, std::vector<Moments>(settings_.space.cells()));
    });
    for (int n = 0; n <= last; ++n)
        simulation_->grid().gather(simulation_->moments(n), (*window)[wanted ? n : 0]);
    file_.publish();
    return {wanted ? first + last + 1 : 0, [this, window, first](int slice) {
                return slice < first ? file_.moments(slice) : (*window)[slice - first];
            }};
}

Result Job::result(Status status, const History& history) {
    Result result;
    result.status = status;
    result.file =
        status == Status::stopped ? storage_.checkpoint().name() : output::result_name(settings_);
    result.advanced = trajectory().steps() - record_.resumed_at;
    result.iterations = trajectory().most_iterations();
    for (const auto& window : trajectory().all_errors()) {
        for (const parareal::Errors& errors : window)
            result.successive_errors.push_back(errors.successive);
    }
    ranks_.together([&] {
        for (int n = 0; options_.keep_states && n < history.times; ++n) {
            std::ranges::transform(history.at(n),
                                   result.states.emplace_back(settings_.space.cells()).begin(),
                                   primitive);
        }
    });
    return result;
}

}  // namespace parakin::app
