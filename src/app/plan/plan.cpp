#include "app/plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "advice/cost/choice.hpp"
#include "advice/cost/cost.hpp"
#include "advice/cost/footprint.hpp"
#include "advice/cost/network.hpp"
#include "advice/cost/setup_cost.hpp"
#include "advice/cost/steady_cost.hpp"
#include "app/files.hpp"
#include "app/machine.hpp"
#include "app/preflight.hpp"
#include "app/summary.hpp"
#include "core/threads.hpp"
#include "drivers/parareal/partition.hpp"
#include "output/saved_start.hpp"
#include "parallel/placement.hpp"
#include "setup/symmetry.hpp"

namespace parakin::app {
namespace {

constexpr double disk_bandwidth = 5e8;  // assumed, in bytes a second
constexpr double seconds_to_measure = 3;
constexpr double seconds_for_setup = 0.5;

class Plan {
public:
    Plan(const setup::Case& run, int ranks, int threads, Console& console)
        : case_(run),
          split_(setup::choose_split(settings_, ranks)),
          ranks_(split_.time),
          threads_(threads),
          console_(console),
          footprint_(run),
          figures_(basic_figures(run, split_, threads)) {}

    [[nodiscard]] std::string json() const { return figures_.json(); }

    void print_sizes() {
        console_.say(describe_run(case_, split_, threads_));
        if (iterates_) {
            const drivers::Partition first(case_.methods.window, 1, ranks_,
                                           settings_.parareal.min_slices_per_rank);
            line("slices per rank",
                 fmt::format("{} in the first iteration, on {}", first.slices_of(0).size(),
                             counted(first.active_ranks() * split_.space, "rank")));
        }
        const double largest = program_bytes + footprint_.memory(0, split_, threads_);
        const double other =
            program_bytes + footprint_.memory(split_.ranks() - 1, split_, threads_);
        line("memory per rank",
             format_bytes(largest) +
                 (split_.ranks() > 1 ? " on rank 0, and " + format_bytes(other) + " on the last"
                                     : ""));
        const std::string growth =
            iterates_ && settings_.output.iterates
                ? ", and " + format_bytes(footprint_.iterate()) + " an iterate"
                : "";
        line("output", format_bytes(footprint_.result()) + growth);
        line("checkpoint", format_bytes(footprint_.checkpoint()) + growth);
        if (const MemoryLimit here = node_memory(); largest > here.bytes) {
            console_.warn(
                fmt::format("rank 0 alone needs more memory than the {} to be had on this machine",
                            format_bytes(here.bytes)));
        }
    }

    void print_times() {
        if (!settings_.follows_time()) return print_steady_times();
        const advice::SliceCost cost = measure();
        const advice::CostModel model(case_.methods.window, ranks_,
                                      settings_.parareal.min_slices_per_rank, cost,
                                      case_.methods.kinetic_coarse);
        const double setup = advice::setup_seconds(
            case_, advice::measure_setup(case_, seconds_for_setup), split_, threads_);
        const int cores = static_cast<int>(std::min(1e9, 1.0 * split_.ranks() * threads_));
        const advice::Choice serial = advice::fastest_in_space(serial_, {cores, node_cores_});
        const double in_turn = setup + settings_.time.slices * (cost.kinetic + cost.project);
        line("time for the set-up",
             fmt::format("{}, and {} of the time for mode: kinetic", format_duration(setup),
                         format_duration(serial.setup)));
        if (iterates_)
            line("time per iteration",
                 format_duration(model.first_step()) + " for the first, then less");
        if (settings_.mode == Mode::kinetic && advice::serial_run_reduces(case_))
            line("time for this run", format_duration(in_turn));
        const char* layout = serial_.methods.layout_name();
        line("time for mode: kinetic",
             fmt::format(
                 "{} in the {} layout on {}{}, the fastest serial run",
                 format_duration(serial.seconds), layout,
                 serial.split.ranks() > 1 ? counted(serial.split.ranks(), "rank") + " x " : "",
                 counted(serial.threads, "thread")));
        if (const auto holding = advice::with_usual_hold(case_)) {
            const double held = advice::fastest_in_space(*holding, {cores, node_cores_}).seconds;
            line("with held integrals",
                 fmt::format("{} for mode=kinetic kinetic.integral_every={}, which may be 1e-3 off",
                             format_duration(held), advice::usual_hold));
            figures_.add("held_seconds", held);
        }
        if (settings_.mode == Mode::kinetic) figures_.add("seconds", in_turn);
        if (iterates_) figures_.add("first_iteration_seconds", model.first_step());
        figures_.add("setup_seconds", setup);
        figures_.add("serial_seconds", serial.seconds);
        figures_.add("serial_setup_seconds", serial.setup);
        figures_.add("serial_layout", layout);
        line(case_.methods.kinetic_coarse ? "time for the coarse run" : "time for mode: fluid",
             format_duration(settings_.time.slices * cost.fluid));
        // One rank cannot win, whatever the noise of the two timings says.
        if (iterates_) {
            const int windows = case_.windows();
            print_break_even(ranks_ == 1 ? 0 : model.break_even(setup, windows, serial.seconds),
                             serial);
        }

        const double slice = settings_.has_kinetic_solver() ? cost.kinetic : cost.fluid;
        check_wall_time(iterates_ ? "iteration" : "slice", iterates_ ? model.first_step() : slice);
    }

private:
    void print_steady_times() {
        const advice::SteadyCost cost = advice::measure_steady(case_);
        const double part = advice::largest_part(settings_, split_) / threads_;
        console_.say(fmt::format("Timed on one core with {}{}:", counted(cost.trial_cells, "cell"),
                                 part < 1 ? ", and scaled ideally to the run's cores" : ""));
        line("time for the set-up", format_duration(cost.setup(part)));
        line("time per iteration",
             fmt::format("{}, of which {} is the master's solve",
                         format_duration(cost.iteration(part)), format_duration(cost.master)));
        line("time for this run",
             fmt::format("about {} with {}{}", format_duration(cost.whole_run(part)),
                         counted(cost.iterations, "iteration"),
                         cost.trial_converged ? ", as the trial took"
                                              : "; the trial did not get to the end"));
        console_.say(
            "Most flows take 15 to 30 iterations, and a fast stream or finer cells can take more.");
        figures_.add("iterations", cost.iterations);
        figures_.add("seconds", cost.whole_run(part));
        figures_.add("setup_seconds", cost.setup(part));
        figures_.add("iteration_seconds", cost.iteration(part));
        figures_.add("master_seconds", cost.master);
        check_wall_time("iteration", cost.iteration(part));
    }

    void check_wall_time(const char* step_name, double step) {
        const double writing = footprint_.checkpoint() / disk_bandwidth;
        if (const auto limit = settings_.checkpoint.wall_time; limit && step + writing > *limit) {
            console_.warn(fmt::format(
                "one {} ({}) and a checkpoint ({} at {}/s) exceed checkpoint.wall_time, {}",
                step_name, format_duration(step), format_duration(writing),
                format_bytes(disk_bandwidth), format_duration(*limit)));
        }
    }

    void line(const char* name, const std::string& value) {
        console_.say(fmt::format("{:<24}{}", name, value));
    }

    advice::SliceCost measure() {
        const int here = std::min(threads_, processors_);
        set_thread_count(here);
        advice::SliceCost cost = advice::measure_slice(case_, seconds_to_measure);
        if (here < threads_) {
            console_.say(fmt::format(
                "Timed on {} here, and scaled ideally to {}:", counted(here, "thread"), threads_));
            for (double* seconds : {&cost.lift, &cost.kinetic, &cost.project})
                *seconds *= 1.0 * here / threads_;
        }
        if (split_.space > 1) {
            console_.say(
                fmt::format("Timed on one rank, and scaled to {} in space with a usual network:",
                            split_.space));
        }
        return advice::on_ranks(case_, cost, advice::steps_per_slice(case_), split_);
    }

    void print_break_even(int iterations, const advice::Choice& serial) {
        figures_.add("break_even_iterations", iterations);
        const std::string better = serial_advice(case_, serial.threads, serial.split.ranks());
        line("break-even", counted(iterations, "iteration") + "; with more, use " + better);
        if (iterations < advice::fewest_iterations(case_))
            console_.say("A serial run would win: use " + better + ".");
    }

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    bool iterates_ = settings_.is_parallel_in_time();
    setup::Case serial_ = advice::fastest_serial(case_);
    setup::Split split_;
    int ranks_;  ///< in time
    int threads_;
    Console& console_;
    advice::Footprint footprint_;
    advice::Figures figures_;
    int processors_ = static_cast<int>(allowed_processors().size());
    int node_cores_ = parallel::fair_thread_count(parallel::Communicator(MPI_COMM_SELF));
};

}  // namespace

advice::Figures basic_figures(const setup::Case& run, setup::Split split, int threads) {
    const advice::Footprint footprint(run);
    advice::Figures figures;
    figures.add("mode", setup::kind_of(run.settings.mode).name);
    figures.add("layout", run.methods.layout_name());
    figures.add("coarse", run.coarse_name());
    figures.add("ranks", split.ranks());
    figures.add("space_ranks", split.space);
    figures.add("time_ranks", split.time);
    figures.add("threads", threads);
    figures.add("slices", run.settings.time.slices);
    figures.add("window", run.methods.window);
    figures.add_count("steps_per_slice", advice::steps_per_slice(run));
    figures.add_count("memory_bytes", program_bytes + footprint.memory(0, split, threads));
    figures.add_count("output_bytes", footprint.result() + footprint.iterates());
    figures.add_count("checkpoint_bytes", footprint.checkpoint() + footprint.iterates());
    return figures;
}

setup::Case prepare_to_plan(const Settings& settings, int ranks, Console& console) {
    // The least that the timing needs: a few cells, of a run that is not absurdly large.
    Settings sample = settings;
    sample.mode = Mode::kinetic;
    sample.output.distribution.resize(std::min<std::size_t>(1, sample.output.distribution.size()));
    sample.output = {.file = {}, .distribution = sample.output.distribution};
    for (int a = 0; a < sample.space.dimensions(); ++a)
        sample.space.along(a).cells = std::min(sample.space.along(a).cells, 4);
    sample.space.spacing = {1, 1};
    check_memory(setup::Case(sample), parallel::Communicator(MPI_COMM_SELF), {});

    const setup::Case run(settings, output::open_saved_starts(settings));
    check_files(run);
    check_setup(run, ranks, console);
    return run.with(setup::find_symmetry(run));
}

void show_plan(const Settings& settings, int ranks, int threads, bool as_json, Console& console) {
    const setup::Case run = prepare_to_plan(settings, ranks, console);
    Console without_text(true, true);
    Plan plan(run, ranks, threads, as_json ? without_text : console);
    plan.print_sizes();
    plan.print_times();
    if (as_json) console.say(plan.json());
}

}  // namespace parakin::app
