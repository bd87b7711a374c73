#include "app/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "advice/cost/cost.hpp"
#include "parakin/core/version.hpp"
#include "setup/split.hpp"
#include "velocity/layout.hpp"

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

std::string describe_grading(const SpaceSettings& space) {
    std::string text;
    for (int a = 0; a < space.dimensions(); ++a) {
        if (!space.is_graded(a)) continue;
        const auto [least, most] = std::ranges::minmax(space.widths(a));
        text += fmt::format(", {:.3g} to {:.3g} wide in {}", least, most, "xy"[a]);
    }
    return text;
}

const char* describe(Symmetry symmetry) {
    if (symmetry.swappable) return ", even and alike in vy and vz";
    if (symmetry.even_y) return symmetry.even_z ? ", even in vy and vz" : ", even in vy";
    return symmetry.even_z ? ", even in vz" : "";
}

// The line on the slices and their steps, or on when a steady run stops.
std::string describe_course(const setup::Case& run) {
    const Settings& settings = run.settings;
    if (!settings.follows_time()) {
        return fmt::format("  steady    within {:g} of the flow's variation, in up to {}",
                           settings.steady.tolerance,
                           counted(settings.steady.max_iterations, "iteration"));
    }
    const TimeSettings& time = settings.time;
    std::string text =
        fmt::format("  time      {} up to t = {:g}", counted(time.slices, "slice"), time.end);
    if (settings.has_kinetic_solver()) {
        const double steps = advice::steps_per_slice(run);
        text += fmt::format(", each {} of {:.4g}", counted(steps, "kinetic step"),
                            time.duration() / time.slices / steps);
    }
    if (run.windows() > 1) text += fmt::format(", in windows of {}", run.methods.window);
    return text;
}

}  // namespace

std::string describe_run(const setup::Case& run, setup::Split split, int threads) {
    const Settings& settings = run.settings;

    const auto& [vx, vy, vz] = settings.velocity.axes;
    std::string text = fmt::format("Parakin {}: {}, {}\n", version, settings.source.file,
                                   setup::kind_of(settings.mode).title);
    text += "  space     " + describe(settings.space) + describe_grading(settings.space) + "\n";
    text += fmt::format("  velocity  {} x {} x {} cells, {} layout{}\n", vx.cells, vy.cells,
                        vz.cells, run.methods.layout_name(), describe(run.symmetry));
    text += describe_course(run);
    if (settings.is_parallel_in_time()) text += fmt::format("\n  coarse    {}", run.coarse_name());
    const int along_y = setup::ranks_along_y(settings.space, split.space);
    const std::string blocks =
        settings.space.y ? fmt::format(" as [{}, {}]", split.space / along_y, along_y) : "";
    const std::string parts = split.space > 1 ? fmt::format(" ({} in space{} x {} in time)",
                                                            split.space, blocks, split.time)
                                              : "";
    return text + fmt::format("\n  parallel  {} x {}{}, {}", counted(split.ranks(), "rank"),
                              counted(threads, "thread"), parts, velocity::vector_instructions());
}

std::string serial_advice(const setup::Case& run, int threads, int ranks) {
    const Settings& settings = run.settings;
    const bool reduces = advice::serial_run_reduces(run);
    std::string text =
        fmt::format("mode=kinetic{}{} on {} with {}", reduces ? " velocity.layout=auto" : "",
                    settings.space.ranks ? " space.ranks=null" : "",
                    ranks == 1 ? "one rank" : counted(ranks, "rank"), counted(threads, "thread"));
    if (reduces && settings.kinetic.order == 2)
        text += " (at order 2 the layouts agree to the truncation error)";
    if (settings.is_parallel_in_time() && !run.methods.matching)
        text += " (it gives the kinetic solution, which parareal without matching does not)";
    return text;
}

std::optional<std::string> predict_loss(const setup::Case& run, setup::Split split, int threads) {
    if (!run.settings.is_parallel_in_time() || !advice::parareal_cannot_win(run, split.time))
        return std::nullopt;
    const int ranks = std::min(split.ranks(), setup::most_space_ranks(run.settings));
    return "Parareal will lose to mode: kinetic on these cores: use " +
           serial_advice(run, threads, ranks);
}

}  // namespace parakin::app
