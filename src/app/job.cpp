#include "app/job.hpp"

#include <algorithm>
#include <cmath>

#include "advice/cost/cost.hpp"
#include "app/accuracy_check.hpp"
#include "app/interruptible_group.hpp"
#include "app/machine.hpp"
#include "app/observers/storage.hpp"
#include "app/preflight.hpp"
#include "app/summary.hpp"
#include "output/saved_start.hpp"
#include "output/timeline.hpp"
#include "parakin/input/input.hpp"
#include "parallel/mpi_exchange.hpp"
#include "setup/propagator.hpp"
#include "setup/symmetry.hpp"

namespace parakin::app {
namespace {

// The moments up to the slice `last`, for the ranks that want them. Collective.
History gather_history(const Job& job, int last, bool wanted) {
    const int first = job.driver.trajectory().first;
    auto window = std::make_shared<std::vector<std::vector<Moments>>>();
    job.ranks.together([&] {
        window->resize(wanted ? last - first + 1 : 1,
                       std::vector<Moments>(job.settings.space.cells()));
    });
    for (int n = 0; n <= last - first; ++n)
        job.simulation.grid().gather(job.simulation.moments(n), (*window)[wanted ? n : 0]);
    job.result.publish();
    return {wanted ? last + 1 : 0, [&result = job.result, window, first](int slice) {
                return slice < first ? result.moments(slice) : (*window)[slice - first];
            }};
}

Result result_of(const Job& job, const Ending& ending, const Files& files, bool keep_states) {
    const drivers::Trajectory& trajectory = job.driver.trajectory();
    Result result;
    result.status = ending.status;
    result.file =
        (ending.status == Status::stopped ? files.targets.checkpoint : files.targets.result).name();
    result.advanced = trajectory.steps() - job.record.resumed_at;
    result.iterations = trajectory.most_iterations();
    for (const auto& window : trajectory.all_errors()) {
        for (const drivers::Errors& errors : window) {
            if (job.settings.is_parallel_in_time())
                result.successive_errors.push_back(errors.successive);
            result.estimated_errors.push_back(errors.estimate);
        }
    }
    job.ranks.together([&] {
        for (int n = 0; keep_states && n < ending.history.times; ++n) {
            std::ranges::transform(ending.history.at(n),
                                   result.states.emplace_back(job.settings.space.cells()).begin(),
                                   primitive);
        }
    });
    return result;
}

class Loop {
public:
    Loop(const Job& job, InterruptibleGroup& group) : job_(job), group_(group) {
        job.driver.pace_by({[this](double seconds) { end_overlapped_iteration(seconds); },
                            [this] { return ask(&Observer::wants_pause); }});
    }
    Loop(const Loop&) = delete;
    Loop& operator=(const Loop&) = delete;

    void start() {
        take_step([&] {
            job_.driver.start();
            if (job_.result.keeps_iterates()) job_.driver.catch_up();
        });
    }

    // Each event reaches the observers in the order in which they were added.
    void add(std::unique_ptr<Observer> observer) { observers_.push_back(std::move(observer)); }

    Status run() {
        drivers::Driver& driver = job_.driver;
        while (!ask(&Observer::finds_steady)) {
            if (driver.done()) return status_of(driver.outcome());
            if (driver.at_end_of_window()) {
                tell(&Observer::before_next_window);
                job_.record.step_seconds.front() += measure([&] { driver.next_window(); });
            }
            tell(&Observer::before_step);
            if (ask(&Observer::stops_run)) return Status::stopped;
            const auto show = [&](double part_done) { tell(&Observer::within_step, part_done); };
            tell(&Observer::after_step, take_step([&] { driver.step(show); }));
        }
        const Status status = status_of(driver.outcome());
        return status == Status::max_iterations ? status : Status::steady;
    }

    template <class Event, class... Values>
    void tell(Event event, const Values&... values) {
        for (const auto& observer : observers_) std::invoke(event, observer, values...);
    }

private:
    static Status status_of(drivers::Outcome outcome) {
        constexpr std::array statuses{Status::finished, Status::converged, Status::max_iterations,
                                      Status::steady};
        return statuses.at(static_cast<std::size_t>(outcome));
    }

    bool ask(bool (Observer::*question)()) { return std::ranges::any_of(observers_, question); }

    double measure(const std::function<void()>& work) {
        const double began = job_.now();
        work();
        return job_.now() - began;
    }

    void end_overlapped_iteration(double seconds) {
        job_.record.step_seconds.push_back(seconds);
        overlapped_seconds_ += seconds;
        tell(&Observer::after_overlapped_iteration, seconds);
    }

    // Returns the seconds of the step, less those of its overlapped iterations. The record has one
    // entry for each iteration, or one for a whole march.
    double take_step(const std::function<void()>& step) {
        overlapped_seconds_ = 0;
        const double whole = measure([&] {
            group_.arm(true);
            step();
            group_.arm(false);
        });
        const double seconds = std::max(0.0, whole - overlapped_seconds_);
        std::vector<double>& recorded = job_.record.step_seconds;
        if (job_.driver.iterates() || recorded.empty()) recorded.push_back(0);
        recorded.back() += seconds;
        return seconds;
    }

    Job job_;
    InterruptibleGroup& group_;
    double overlapped_seconds_ = 0;  // in the present step
    std::vector<std::unique_ptr<Observer>> observers_;
};

// All that can refuse the run, or warn of it, before any work. Returns the case with what a
// checkpoint and the initial data add to it.
setup::Case prepare(const setup::Case& given, Files& files, output::Record& record, Outset& outset,
                    int launched, const parallel::Communicator& ranks, Console& console) {
    record.start_checksums.resize(given.settings.initial.size());
    ranks.on_root([&] { record.start_checksums = output::start_checksums(given); });
    ranks.maximum(record.start_checksums);
    Settings settings = given.settings;
    std::vector<std::string> inherited;
    if (files.resumes) {
        inherited = output::admit_checkpoint(files.targets.checkpoint.name(), settings, ranks);
        output::check_saved_starts(files.targets.checkpoint.name(), settings, record, ranks);
    }
    record.input = to_yaml(settings);
    record.threads = static_cast<int>(ranks.maximum(thread_count()));

    const setup::Case run =
        files.resumes ? setup::Case(std::move(settings), given.saved_starts, inherited) : given;
    files.try_out(run, ranks, console);
    ranks.on_root([&] {
        const std::vector<Moments> initial = check_setup(run, launched, console, files.resumes);
        outset = {advice::variation_of_gas(run.grid(), initial),
                  advice::steps_per_slice(run, initial)};
    });
    check_binding(ranks, console);

    Symmetry found;  // the root looks, since not all ranks can read a saved start
    ranks.on_root([&] { found = setup::find_symmetry(run); });
    for (bool* holds : {&found.even_y, &found.even_z, &found.swappable})
        *holds = ranks.maximum(*holds ? 1 : 0) > 0;
    return run.with(found);
}

// What a check needs to know of a run that has ended.
struct Solved {
    Result result;
    int last_slice;
};

// The solver's memory is free again when this returns.
Solved solve(const setup::Case& run, const RunOptions& options, const Host& host,
             const parallel::Communicator& ranks, setup::Split split, Files& files,
             output::Record& record, Timers& timers, Console& console) {
    parallel::Ranks parts(ranks, split.space);
    InterruptibleGroup group(parts.group(), host.interrupted);
    parallel::MpiExchange exchange(parts);
    parallel::MpiGroup everyone(ranks);
    const setup::Case tabulated = setup::with_tables(run, everyone);
    std::unique_ptr<setup::Simulation> simulation;
    ranks.together([&] {
        simulation =
            std::make_unique<setup::Simulation>(tabulated, host.interrupted ? group : parts.group(),
                                                exchange, timers, options.coarse_model);
    });
    drivers::Driver& driver = simulation->driver();
    output::ResultFile file(*simulation, parts, files.targets, host.memory);
    const Job job{run, ranks, *simulation, driver, file, record, timers, console};

    Loop loop(job, group);
    auto storage = std::make_unique<Storage>(job, parts, files, options.stop_requested);
    if (files.resumes) {
        storage->load();
    } else {
        loop.start();
        storage->add_iterate();
    }
    // The warnings come before the storage, which writes them into the result.
    if (run.settings.time.steady) loop.add(make_steady_stop(job));
    loop.add(make_judge(job));
    loop.add(std::move(storage));
    loop.add(make_progress(job));
    loop.add(make_report(job));

    const Status status = loop.run();
    // An iteration that is stopped has a state for every slice of its window.
    const drivers::Trajectory& trajectory = driver.trajectory();
    const int last = status == Status::stopped && driver.iterates()
                         ? trajectory.first + trajectory.slices
                         : driver.last_final_slice();
    const bool wants_history = ranks.is_root() || (driver.iterates() && options.keep_states);
    const Ending ending{status, last, gather_history(job, last, wants_history)};
    Result result = result_of(job, ending, files, options.keep_states);
    if (status != Status::stopped) loop.tell(&Observer::at_end, ending);
    return {std::move(result), last};
}

constexpr std::size_t most_intervals = 1'000'000;  // in a timeline, of all ranks

// The result is safe by now, so a timeline that cannot be written draws only a warning.
void save_timeline(const std::string& name, const Timers& timers,
                   const parallel::Communicator& ranks, Console& console) {
    try {
        output::write_timeline(name, timers, ranks);
        if (ranks.maximum(timers.has_room_for_intervals() ? 0 : 1) > 0)
            console.warn(name + " has only the beginning of the run, which has too many phases");
    } catch (const RunError& error) {
        console.warn(error.what());
    }
}

std::string obstacle_to_check(const Settings& settings, const RunOptions& options, Status status) {
    if (status == Status::max_iterations) return "the iteration has not converged";
    if (options.coarse_model != nullptr && !settings.has_kinetic_solver())
        return "the program's own model serves only the run's own cells";
    return "";
}

}  // namespace

Result run_job(const setup::Case& given, const RunOptions& options, const Host& host,
               const parallel::Communicator& ranks, setup::Split split, Console& console) {
    Timers timers;
    Files files(given.settings, ranks, host.memory != nullptr, options.resume);
    ranks.together([&] {
        if (options.timeline.empty()) return;
        if (ranks.is_root()) files.admit_timeline(given.settings, options.timeline);
        timers.keep_intervals(most_intervals / ranks.size());
    });
    output::Record record;
    Outset outset;
    const setup::Case run =
        prepare(given, files, record, outset, host.ranks.size(), ranks, console);
    ranks.on_root([&] {
        console.say(describe_run(run, split, record.threads));
        if (const auto loss = predict_loss(run, split, record.threads)) console.say(*loss);
    });
    auto [result, last] = solve(run, options, host, ranks, split, files, record, timers, console);
    if (!options.timeline.empty()) save_timeline(options.timeline, timers, ranks, console);
    if (result.status == Status::stopped || !run.settings.accuracy.check) return std::move(result);

    // A request to stop may be made only once, so the reason is kept.
    const char* reason = nullptr;
    const auto reason_to_stop = [&] {
        if (timers.elapsed() > run.settings.checkpoint.wall_time.value_or(HUGE_VAL))
            reason = "checkpoint.wall_time ran out";
        if ((options.stop_requested && options.stop_requested()) ||
            (host.interrupted && host.interrupted()))
            reason = "the run was told to stop";
        return reason;
    };
    if (constexpr double noticeable = 10; timers.elapsed() > noticeable)
        console.say("Checking the accuracy by cheaper runs, which accuracy.check=false leaves out");
    check_accuracy(
        {run, ranks, split.space, outset, result.status, last, files.targets.result, host.memory,
         obstacle_to_check(run.settings, options, result.status), reason_to_stop},
        console);
    return std::move(result);
}

}  // namespace parakin::app
