#include "app/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "advice/cost/cost.hpp"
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

}  // namespace

const char* mode_name(const Settings& settings) {
    return std::array{"parareal", "kinetic", "fluid"}.at(static_cast<std::size_t>(settings.mode));
}

const char* layout_name(const Settings& settings) {
    return setup::needs_full_layout(settings) ? "full" : "reduced";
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
                        vz.cells, layout_name(settings), describe(setup::symmetry_of(settings)));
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

std::optional<std::string> predict_loss(const Settings& settings, setup::Split split, int threads) {
    if (settings.mode != Mode::parareal || !advice::parareal_cannot_win(settings, split.time))
        return std::nullopt;
    const int ranks = std::min(split.ranks(), setup::most_space_ranks(settings));
    return "Parareal will lose to mode: kinetic on these cores: use " +
           serial_advice(settings, threads, ranks);
}

}  // namespace parakin::app
