#include "parakin/app/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parakin/core/version.hpp"
#include "parakin/coupling/cost.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/parareal/partition.hpp"

namespace parakin::app {

const char* step_name(const Settings& settings) {
    return settings.mode == Mode::parareal ? "iteration" : "slice";
}

std::string describe_run(const Settings& settings, int ranks, int threads) {
    constexpr std::array<const char*, 3> modes{"parareal", "kinetic solver alone",
                                               "fluid solver alone"};
    const auto& [space, boundary] = settings.space;
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const TimeSettings& time = settings.time;
    const double slice = time.end / time.slices;
    const double steps = coupling::steps_per_slice(settings);

    std::string text = fmt::format("Parakin {}: {}, {}\n", version, settings.source.file,
                                   modes.at(static_cast<std::size_t>(settings.mode)));
    text += fmt::format("  space     {} in [{:g}, {:g}]\n", counted(space.cells, "cell"),
                        space.lower, space.upper);
    text += fmt::format("  velocity  {} x {} x {} cells, {} layout\n", vx.cells, vy.cells, vz.cells,
                        kinetic::needs_full_layout(settings) ? "full" : "reduced");
    text += fmt::format("  time      {} up to t = {:g}", counted(time.slices, "slice"), time.end);
    if (settings.mode != Mode::fluid) {
        text += fmt::format(", each {} of {:.4g}", counted(steps, "kinetic step"), slice / steps);
    }
    return text + fmt::format("\n  parallel  {} x {}, {}", counted(ranks, "rank"),
                              counted(threads, "thread"), velocity::vector_instructions());
}

std::string timing_table(const Timers& timers, const comm::Communicator& ranks) {
    const std::vector<double> seconds = ranks.collect(timers.seconds());
    std::string table = fmt::format("  {:<14}{:>10}{:>10}{:>10}", "seconds", "min", "mean", "max");
    for (std::size_t row = 1; row <= phase_names.size(); ++row) {
        const std::size_t phase = row % phase_names.size();  // the total comes last
        double least = seconds[phase], most = least, sum = 0;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size()) {
            least = std::min(least, seconds[i]);
            most = std::max(most, seconds[i]);
            sum += seconds[i];
        }
        table += fmt::format("\n  {:<14}{:10.3f}{:10.3f}{:10.3f}", phase_names[phase], least,
                             sum / ranks.size(), most);
    }
    return table;
}

Progress::Progress(const Settings& settings, const parareal::Trajectory& trajectory, int ranks,
                   Console& console)
    : settings_(settings),
      trajectory_(trajectory),
      ranks_(ranks),
      console_(console),
      start_(wall_seconds()) {
    look_ahead();
}

void Progress::advance(double part) {
    const double current = part * work(trajectory_.completed + 1);
    const double done = work_done_ + current;
    if (done <= 0 || work_left_ <= 0) return;
    const double left = (wall_seconds() - start_) / done * (work_left_ - current);
    console_.progress(done / (work_done_ + work_left_),
                      fmt::format("{} {}, about {} left", step_name(settings_),
                                  trajectory_.completed + 1, format_duration(left)));
}

void Progress::step_done(double seconds) {
    const int step = trajectory_.completed;
    const int slices = settings_.time.slices;
    work_done_ += work(step);
    look_ahead();
    if (settings_.mode == Mode::parareal) {
        const parareal::Errors& errors = trajectory_.errors.back();
        console_.say(fmt::format(
            "iteration {:3}  successive error {:.3e}{}  {}{}", step, errors.successive,
            settings_.parareal.matching ? fmt::format("  estimated error {:.3e}", errors.estimate)
                                        : "",
            format_duration(seconds),
            errors.complete ? "" : "  (some slices must wait for a better start)"));
    } else if (10 * step / slices > 10 * (step - 1) / slices) {
        console_.say(fmt::format("slice {:4} of {}  t = {:<10.4g} {}", step, slices,
                                 settings_.time.boundary(step),
                                 format_duration(wall_seconds() - start_)));
    }
    advance(0);
}

// Parareal is expected to go on converging as it did in the last iteration.
int Progress::expected_steps() const {
    const int slices = settings_.time.slices;
    if (settings_.mode != Mode::parareal) return slices;
    const PararealSettings& parareal = settings_.parareal;
    const int most = std::min(slices, parareal.max_iterations.value_or(slices));
    const auto& errors = trajectory_.errors;
    if (errors.size() < 2 || parareal.tolerance == 0) return most;
    const double rate = errors.back().change / errors[errors.size() - 2].change;
    if (!(0 < rate && rate < 1)) return most;
    const double error = parareal.matching ? errors.back().estimate : errors.back().successive;
    const double more =
        std::max(1.0, std::ceil(std::log(parareal.tolerance / error) / std::log(rate)));
    return static_cast<int>(std::min<double>(most, trajectory_.completed + more));
}

// The slices of the busiest rank.
double Progress::work(int step) const {
    if (settings_.mode != Mode::parareal) return 1;
    return parareal::Partition(settings_.time.slices, step, ranks_,
                               settings_.parareal.min_slices_per_rank)
        .slices_of(0)
        .size();
}

void Progress::look_ahead() {
    const int last = expected_steps();
    work_left_ = last - trajectory_.completed;
    if (settings_.mode != Mode::parareal) return;
    work_left_ = 0;
    for (int step = trajectory_.completed + 1; step <= last; ++step) work_left_ += work(step);
}

}  // namespace parakin::app
