#include "app/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "advice/cost/cost.hpp"
#include "drivers/parareal/partition.hpp"
#include "drivers/parareal/stopping.hpp"
#include "parakin/core/version.hpp"
#include "setup/coarse.hpp"
#include "setup/propagator.hpp"
#include "setup/split.hpp"
#include "setup/symmetry.hpp"
#include "setup/window.hpp"

namespace parakin::app {
namespace {

std::string describe(const SpaceSettings& space) {
    const auto span = [](const Axis& axis) {
        return fmt::format("[{:g}, {:g}]", axis.lower, axis.upper);
    };
    if (!space.y)
        return fmt::format("{} in {}", counted(space.axis.cells, "cell"), span(space.axis));
    const std::size_t bodies = space.solids.size();
    return fmt::format(
        "{} x {} cells in {} x {}{}", space.axis.cells, space.y->cells, span(space.axis),
        span(*space.y),
        bodies > 0 ? fmt::format(", with {} {}", bodies, bodies == 1 ? "body" : "bodies") : "");
}

const char* describe(Symmetry symmetry) {
    if (symmetry.swappable) return ", even and alike in vy and vz";
    if (symmetry.even_y) return symmetry.even_z ? ", even in vy and vz" : ", even in vy";
    return symmetry.even_z ? ", even in vz" : "";
}

// The iterations that the window will take, if the change goes on falling as it did last. Nothing,
// until it falls.
std::optional<int> extrapolated_iterations(const Settings& window,
                                           const parareal::Trajectory& trajectory) {
    const PararealSettings& parareal = window.parareal;
    if (parareal.tolerance == 0) return trajectory.slices;
    const auto& errors = trajectory.errors;
    if (errors.size() < 2) return std::nullopt;
    const double rate = errors.back().change / errors[errors.size() - 2].change;
    if (!(0 < rate && rate < 1)) return std::nullopt;
    const double error = parareal::judged_error(errors.back(), parareal);
    const double more =
        std::max(1.0, std::ceil(std::log(parareal.tolerance / error) / std::log(rate)));
    return static_cast<int>(std::min<double>(trajectory.slices, trajectory.completed + more));
}

}  // namespace

const char* step_name(const Settings& settings) {
    return settings.mode == Mode::parareal ? "iteration" : "slice";
}

std::string describe_run(const Settings& settings, setup::Split split, int threads) {
    constexpr std::array<const char*, 3> modes{"parareal", "kinetic solver alone",
                                               "fluid solver alone"};

    const auto& [vx, vy, vz] = settings.velocity.axes;
    const TimeSettings& time = settings.time;
    const double slice = time.duration() / time.slices;
    const double steps = advice::steps_per_slice(settings);

    std::string text = fmt::format("Parakin {}: {}, {}\n", version, settings.source.file,
                                   modes.at(static_cast<std::size_t>(settings.mode)));
    text += "  space     " + describe(settings.space) + "\n";
    text += fmt::format("  velocity  {} x {} x {} cells, {} layout{}\n", vx.cells, vy.cells,
                        vz.cells, setup::needs_full_layout(settings) ? "full" : "reduced",
                        describe(setup::symmetry_of(settings)));
    text += fmt::format("  time      {} up to t = {:g}", counted(time.slices, "slice"), time.end);
    if (settings.mode != Mode::fluid) {
        text += fmt::format(", each {} of {:.4g}", counted(steps, "kinetic step"), slice / steps);
    }
    if (setup::window_count(settings) > 1)
        text += fmt::format(", in windows of {}", setup::window_slices(settings));
    if (settings.mode == Mode::parareal)
        text += fmt::format("\n  coarse    {}", setup::coarse_name(settings));
    const int along_y = setup::ranks_along_y(settings.space, split.space);
    const std::string blocks =
        settings.space.y ? fmt::format(" as [{}, {}]", split.space / along_y, along_y) : "";
    const std::string parts = split.space > 1 ? fmt::format(" ({} in space{} x {} in time)",
                                                            split.space, blocks, split.time)
                                              : "";
    return text + fmt::format("\n  parallel  {} x {}{}, {}", counted(split.ranks(), "rank"),
                              counted(threads, "thread"), parts, velocity::vector_instructions());
}

std::string serial_advice(const Settings& settings, int threads, int ranks) {
    const bool reduces = advice::serial_run_reduces(settings);
    std::string text =
        fmt::format("mode=kinetic{}{} on {} with {}", reduces ? " velocity.layout=auto" : "",
                    settings.space.ranks ? " space.ranks=null" : "",
                    ranks == 1 ? "one rank" : counted(ranks, "rank"), counted(threads, "thread"));
    if (reduces && settings.kinetic.order == 2)
        text += " (at order 2 the layouts agree to the truncation error)";
    if (settings.mode == Mode::parareal && !settings.parareal.matching)
        text += " (it gives the kinetic solution, which parareal without matching does not)";
    return text;
}

std::string timing_table(const Timers& timers, const parallel::Communicator& ranks) {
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

Progress::Progress(const Settings& settings, const parareal::Trajectory& trajectory,
                   setup::Split split, Console& console)
    : settings_(settings),
      window_(setup::one_window(settings)),
      trajectory_(trajectory),
      ranks_(split.time),
      console_(console),

      start_(wall_seconds()) {
    look_ahead();
}

void Progress::show(double part) {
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
            "{}iteration {:3}  successive error {:.3e}{}  {}{}",
            window_.time.slices < slices
                ? fmt::format("window {:3}  ", trajectory_.earlier.size() + 1)
                : "",
            step, errors.successive,
            settings_.parareal.matching ? fmt::format("  estimated error {:.3e}", errors.estimate)
                                        : "",
            format_duration(seconds),
            errors.complete ? "" : "  (some slices must wait for a better start)"));
    } else if (10 * step / slices > 10 * (step - 1) / slices) {
        console_.say(fmt::format("slice {:4} of {}  t = {:<10.4g} {}", step, slices,
                                 settings_.time.boundary(step),
                                 format_duration(wall_seconds() - start_)));
    }
    show(0);
}

int Progress::expected_steps() const {
    const int slices = trajectory_.slices;
    if (settings_.mode != Mode::parareal) return slices;
    const int most = std::min(slices, settings_.parareal.max_iterations.value_or(slices));
    const int usual =
        trajectory_.earlier.empty() ? most : static_cast<int>(trajectory_.earlier.back().size());
    return std::min(most, extrapolated_iterations(window_, trajectory_).value_or(usual));
}

// The slices of the busiest rank.
double Progress::work(int step) const {
    if (settings_.mode != Mode::parareal) return 1;
    return parareal::Partition(trajectory_.slices, step, ranks_,
                               settings_.parareal.min_slices_per_rank)
        .slices_of(0)
        .size();
}

void Progress::look_ahead() {
    const int last = expected_steps();
    work_left_ = last - trajectory_.completed;
    if (settings_.mode != Mode::parareal) return;
    work_left_ = 0;
    const int slices_after = settings_.time.slices - trajectory_.first - trajectory_.slices;
    const double windows_after = 1.0 * slices_after / trajectory_.slices;
    for (int step = 1; step <= last; ++step)
        work_left_ += (windows_after + (step > trajectory_.completed ? 1 : 0)) * work(step);
}

}  // namespace parakin::app
