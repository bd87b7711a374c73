#include "parakin/app/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parakin/app/machine.hpp"
#include "parakin/app/preflight.hpp"
#include "parakin/app/report.hpp"
#include "parakin/core/threads.hpp"
#include "parakin/coupling/cost.hpp"
#include "parakin/coupling/footprint.hpp"
#include "parakin/output/saved_start.hpp"
#include "parakin/parareal/partition.hpp"

namespace parakin::app {
namespace {

constexpr double program_bytes = 28e6;  // the libraries and MPI, as measured with Open MPI
constexpr double disk_bandwidth = 5e8;  // assumed, in bytes a second
constexpr double seconds_to_measure = 3;

class Plan {
public:
    Plan(const Settings& settings, int ranks, int threads, Console& console)
        : settings_(settings),
          iterates_(settings.mode == Mode::parareal),
          ranks_(iterates_ ? ranks : 1),
          threads_(threads),
          console_(console),
          footprint_(settings) {}

    void print_sizes() {
        console_.say(describe_run(settings_, ranks_, threads_));
        if (iterates_) {
            const parareal::Partition first(settings_.time.slices, 1, ranks_,
                                            settings_.parareal.min_slices_per_rank);
            line("slices per rank",
                 fmt::format("{} in the first iteration, on {}", first.slices_of(0).size(),
                             counted(first.active_ranks(), "rank")));
        }
        const double largest = program_bytes + footprint_.memory(0, ranks_, threads_);
        const double other = program_bytes + footprint_.memory(ranks_ - 1, ranks_, threads_);
        line("memory per rank",
             format_bytes(largest) +
                 (ranks_ > 1 ? " on rank 0, and " + format_bytes(other) + " on the last" : ""));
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
        const coupling::SliceCost cost = measure();
        const coupling::CostModel model(settings_, ranks_, cost);
        const int slices = settings_.time.slices;
        if (iterates_)
            line("time per iteration",
                 format_duration(model.iteration(1)) + " for the first, then less");
        line("time for mode: kinetic",
             format_duration(model.kinetic_run() + slices * cost.project));
        line("time for mode: fluid", format_duration(model.first_guess()));
        if (iterates_) print_break_even(model.break_even());

        const double step = iterates_
                                ? model.iteration(1)
                                : (settings_.mode == Mode::kinetic ? cost.kinetic : cost.fluid);
        const double writing = footprint_.checkpoint() / disk_bandwidth;
        if (const auto limit = settings_.checkpoint.wall_time; limit && step + writing > *limit) {
            console_.warn(fmt::format(
                "one {} ({}) and a checkpoint ({} at {}/s) exceed checkpoint.wall_time, {}",
                step_name(settings_), format_duration(step), format_duration(writing),
                format_bytes(disk_bandwidth), format_duration(*limit)));
        }
    }

private:
    void line(const char* name, const std::string& value) {
        console_.say(fmt::format("{:<24}{}", name, value));
    }

    coupling::SliceCost measure() {
        const int here = std::min(threads_, static_cast<int>(allowed_processors().size()));
        set_thread_count(here);
        coupling::SliceCost cost = coupling::measure_slice(settings_, seconds_to_measure);
        if (here < threads_) {
            console_.say(fmt::format(
                "Timed on {} here, and scaled ideally to {}:", counted(here, "thread"), threads_));
            for (double* seconds : {&cost.lift, &cost.kinetic, &cost.project})
                *seconds *= 1.0 * here / threads_;
        }
        return cost;
    }

    // The first iteration only measures how far off the guess was, so a run takes at least two.
    void print_break_even(int iterations) {
        line("break-even",
             counted(iterations, "iteration") + "; with more, mode: kinetic on one rank is faster");
        if (iterations < 2)
            console_.say("A serial run would win: use mode=kinetic, or more ranks and slices.");
    }

    const Settings& settings_;
    bool iterates_;
    int ranks_;
    int threads_;
    Console& console_;
    coupling::Footprint footprint_;
};

}  // namespace

void plan(Settings settings, int ranks, int threads, Console& console) {
    // The least that the timing needs: a few cells, of a run that is not absurdly large.
    Settings sample = settings;
    sample.mode = Mode::kinetic;
    sample.output.distribution.resize(std::min<std::size_t>(1, sample.output.distribution.size()));
    sample.space.axis.cells = std::min(sample.space.axis.cells, 4);
    check_memory(sample, comm::Communicator(MPI_COMM_SELF));

    output::open_saved_starts(settings);
    check_files(settings);
    check_setup(settings, ranks, console);
    Plan plan(settings, ranks, threads, console);
    plan.print_sizes();
    plan.print_times();
}

}  // namespace parakin::app
