#include "app/preflight.hpp"

#include <fmt/format.h>

#include "advice/accuracy/checks.hpp"
#include "advice/cost/cost.hpp"
#include "app/machine.hpp"
#include "core/time_step.hpp"
#include "input/body_rules.hpp"
#include "input/changes.hpp"
#include "input/rules.hpp"
#include "parakin/core/error.hpp"
#include "setup/end_values.hpp"
#include "setup/initial.hpp"
#include "setup/resolution.hpp"
#include "setup/split.hpp"
#include "setup/steady.hpp"

namespace parakin::app {
namespace {

std::optional<std::string> check_force_flux(const setup::Case& run) {
    const Settings& settings = run.settings;
    const KineticSettings& kinetic = settings.kinetic;
    const bool forced = settings.model.poisson.enabled || !settings.model.force[0].is_zero();
    if (!forced || kinetic.force_flux || run.methods.force_flux != ForceFlux::rusanov)
        return std::nullopt;
    return settings.source.locate("kinetic.maxwellian") +
           ": pointwise is the paper's scheme, whose force flux heats the gas; name "
           "kinetic.force_flux as conservative, or as rusanov to keep that flux";
}

// The checks look at every cell on one rank. A plan for a cluster can outgrow the node that makes
// it.
void check_room_for_checks(const Settings& settings) {
    constexpr double bytes_per_cell = 2 * (sizeof(Moments) + sizeof(Vector3));
    const double needed = bytes_per_cell * settings.space.cells();
    const MemoryLimit limit = node_memory();
    if (needed <= limit.bytes) return;
    throw InputError(
        fmt::format("{}: checking {:.3g} cells needs {} of memory on one node, but {} leaves {}; "
                    "use a larger node, or fewer cells",
                    settings.source.locate("space.cells"), 1.0 * settings.space.cells(),
                    format_bytes(needed), limit.source, format_bytes(limit.bytes)));
}

void check_resolution(const setup::Case& run, std::span<const Moments> initial, Console& console) {
    const Settings& settings = run.settings;
    const setup::ResolutionCheck resolution = setup::check_input_states(run, initial);
    if (const auto complaint = resolution.complaint()) {
        const std::string message = settings.source.locate("velocity") + ": " + *complaint;
        if (resolution.impossible()) throw InputError(message);
        console.warn(message);
    }
    console.warn_if(
        advice::check_debye_length(
            settings,
            {1, [&](int /*only*/) { return std::vector(initial.begin(), initial.end()); }}),
        settings.source.locate("space.cells") + ": ");
    console.warn_if(advice::check_gaps(run));
    console.warn_if(advice::check_plasma_period(run, initial));
    console.warn_if(advice::check_tolerance(run, initial));
}

// Warns if a start from a saved state would replay a formula in t.
void check_clock(const setup::Case& run, Console& console) {
    const Settings& settings = run.settings;
    if (settings.time.start != 0 || settings.source.places.contains("time.start")) return;
    const bool forced = std::ranges::any_of(settings.model.force, &Formula::uses_time);
    if (!forced && !setup::has_driven_end(settings)) return;
    for (const auto& [i, start] : run.saved_starts) {
        const double saved = start.time;
        if (std::abs(saved) <= 1e-12 * settings.time.duration()) continue;
        return console.warn(
            fmt::format("{0}: holds the state at t = {1:.15g}, but the t in {2} starts "
                        "again at 0. To go "
                        "on from that time, set time.start={1:.15g}, and give time.end and any "
                        "output.distribution on that clock. If this is meant, set time.start=0",
                        settings.source.locate(fmt::format("initial.{}.file", i)), saved,
                        forced ? "model.force" : "the formulas of the ends"));
    }
}

std::optional<std::string> check_stairs(const setup::Case& run) {
    for (const auto& [i, start] : run.saved_starts) {
        if (!start.has_stairs) continue;
        return fmt::format(
            "{}: {} has stairs in place of its bodies, and the run goes on with their "
            "true surfaces",
            run.settings.source.locate(fmt::format("initial.{}.file", i)),
            run.settings.initial[i].file);
    }
    return std::nullopt;
}

// Warns of ranks that would be idle, and of an iteration that would disappoint.
void check_driver(const setup::Case& run, int ranks, Console& console) {
    const Settings& settings = run.settings;
    const setup::Split split = setup::choose_split(settings, ranks);
    if (split.ranks() < ranks) {
        console.warn(fmt::format(
            "this mode is serial in time, and splits the cells among {}, so it leaves {} idle",
            counted(split.space, "rank"), counted(ranks - split.space, "rank")));
    }
    if (!settings.is_parallel_in_time()) return;
    if (!run.methods.matching) {
        console.warn(
            "without parareal.matching, the limit of the iteration is not the kinetic solution");
    }
    if (!run.methods.matching && settings.parareal.lifting == LiftingKind::chapman_enskog &&
        settings.fluid.model == FluidModel::euler) {
        console.warn(
            "without matching, chapman_enskog converges slowly or not at all with the Euler "
            "solver; set fluid.model=navier_stokes");
    }
    if (const int slices = run.methods.window; split.time > slices) {
        const bool several = slices < settings.time.slices;
        console.warn(fmt::format(
            "{} ranks in time outnumber the {}{}, so {} will be idle; raise {} or space.ranks, or "
            "use threads in place of ranks",
            split.time, counted(slices, "slice"), several ? " of a window" : "",
            counted((split.time - slices) * split.space, "rank"),
            several ? "parareal.window" : "time.slices"));
    }
}

}  // namespace

std::vector<Moments> check_setup(const setup::Case& run, int ranks, Console& console,
                                 bool resumes) {
    const Settings& settings = run.settings;
    run.require_built();
    check_room_for_checks(settings);
    input::check_large_grid(settings, run.grid());
    // A checkpoint of such a wall goes on, with the part of the motion along the wall.
    if (!resumes) input::check_wall_motion(settings, run.grid());
    if (const double steps = advice::steps_per_slice(run); !(steps < most_steps)) {
        throw InputError(
            fmt::format("{}: a slice would take {:.3g} steps; check the grids and the force",
                        settings.source.locate("time.end"), steps));
    }

    setup::CheckedInitial initial = setup::check_initial(run);
    if (!settings.follows_time()) setup::require_steady_state(run);
    console.warn_if(initial.warning);
    console.warn_if(check_stairs(run));
    for (const std::string& remark : input::idle_keys(settings)) console.warn(remark);
    for (const std::string& remark : run.inherited) console.warn(remark);
    console.warn_if(check_force_flux(run));
    check_resolution(run, initial.moments, console);

    if (settings.velocity.layout == LayoutChoice::reduced && run.methods.full_layout) {
        console.warn("using the full layout, since output.distribution asks for f");
    }
    check_driver(run, ranks, console);
    check_clock(run, console);
    return std::move(initial.moments);
}

}  // namespace parakin::app
