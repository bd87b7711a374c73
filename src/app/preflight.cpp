#include "app/preflight.hpp"

#include <fmt/format.h>

#include "advice/accuracy/channel.hpp"
#include "advice/accuracy/cut.hpp"
#include "advice/accuracy/dissipation.hpp"
#include "advice/accuracy/oscillation.hpp"
#include "advice/accuracy/outflow.hpp"
#include "advice/accuracy/plasma.hpp"
#include "advice/accuracy/survey.hpp"
#include "advice/accuracy/tolerance.hpp"
#include "advice/cost/cost.hpp"
#include "app/machine.hpp"
#include "core/time_step.hpp"
#include "gas/extremes.hpp"
#include "input/changes.hpp"
#include "input/rules.hpp"
#include "parakin/core/error.hpp"
#include "setup/initial.hpp"
#include "setup/integral.hpp"
#include "setup/propagator.hpp"
#include "setup/resolution.hpp"
#include "setup/space.hpp"
#include "setup/split.hpp"
#include "setup/window.hpp"

namespace parakin::app {
namespace {

void warn(Console& console, const std::optional<std::string>& message,
          const std::string& prefix = "") {
    if (message) console.warn(prefix + *message);
}

std::optional<std::string> check_debye_length(const Settings& settings, const History& history) {
    double shortest = HUGE_VAL;
    for (int n = 0; settings.model.poisson.enabled && n < history.times; ++n)
        shortest = std::min(shortest, advice::shortest_debye_length(settings, history.at(n)));
    return advice::check_debye_length(settings, shortest);
}

std::optional<std::string> check_force_flux(const Settings& settings) {
    const KineticSettings& kinetic = settings.kinetic;
    const bool forced = settings.model.poisson.enabled || !settings.model.force[0].is_zero();
    if (!forced || kinetic.force_flux || kinetic.chosen_force_flux() != ForceFlux::rusanov)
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

void check_resolution(const Settings& settings, std::span<const Moments> initial,
                      Console& console) {
    const setup::ResolutionCheck resolution = setup::check_input_states(settings, initial);
    if (const auto complaint = resolution.complaint()) {
        const std::string message = settings.source.locate("velocity") + ": " + *complaint;
        if (resolution.impossible()) throw InputError(message);
        console.warn(message);
    }
    const std::vector<advice::Cut> cuts = advice::cuts_of(settings, initial);
    // Each speaks once for each axis.
    const auto check_cuts = [&](auto check) {
        int warned = -1;
        for (const advice::Cut& cut : cuts) {
            const auto complaint = cut.axis == warned ? std::nullopt : check(cut);
            if (complaint) warned = cut.axis;
            warn(console, complaint);
        }
    };
    check_cuts(advice::check_channel);
    check_cuts(advice::check_dissipation);
    warn(console,
         advice::check_debye_length(settings, advice::shortest_debye_length(settings, initial)),
         settings.source.locate("space.cells") + ": ");
    check_cuts(advice::check_oscillation);
    warn(console, advice::check_plasma_period(settings, initial));
    warn(console, advice::check_tolerance(settings, setup::GasCells(settings.space)(initial)));
}

std::optional<std::string> check_temperature(const Settings& settings, const History& history) {
    for (int n = 1; n < history.times; ++n) {
        const std::vector<Moments> cells = history.at(n);
        const double densest = largest_density(cells);
        for (int i = 0; i < std::ssize(cells); ++i) {
            const Primitive state = primitive(cells[i]);
            // θ is what is left of the energy, so a gas on one node has round-off of either sign.
            const double round_off = 1e-12 * dot(state.velocity, state.velocity);
            if (is_gas_or_vacuum(state) || is_thin(state.density, densest) ||
                std::abs(state.temperature) < round_off)
                continue;
            return fmt::format(
                "the temperature is negative at t = {:g}, {}, where the flow is too steep "
                "for the grid; raise space.cells",
                settings.time.boundary(n),
                setup::describe_place(settings.space, settings.space.centre(i)));
        }
    }
    return std::nullopt;
}

}  // namespace

void check_setup(const Settings& settings, int ranks, Console& console) {
    setup::require_built(settings);
    check_room_for_checks(settings);
    input::check_large_grid(settings);
    if (const double steps = advice::steps_per_slice(settings); !(steps < most_steps)) {
        throw InputError(
            fmt::format("{}: a slice would take {:.3g} steps; check the grids and the force",
                        settings.source.locate("time.end"), steps));
    }

    const setup::CheckedInitial initial = setup::check_initial(settings);
    warn(console, initial.warning);
    for (const std::string& remark : input::idle_keys(settings)) console.warn(remark);
    for (const std::string& remark : settings.source.inherited) console.warn(remark);
    warn(console, check_force_flux(settings));
    check_resolution(settings, initial.moments, console);

    if (settings.velocity.layout == LayoutChoice::reduced && setup::needs_full_layout(settings)) {
        console.warn("using the full layout, since output.distribution asks for f");
    }
    const setup::Split split = setup::choose_split(settings, ranks);
    if (split.ranks() < ranks) {
        console.warn(fmt::format(
            "this mode is serial in time, and splits the cells among {}, so it leaves {} idle",
            counted(split.space, "rank"), counted(ranks - split.space, "rank")));
    }
    if (settings.mode != Mode::parareal) return;
    if (!settings.parareal.matching) {
        console.warn(
            "without parareal.matching, the limit of the iteration is not the kinetic solution");
    }
    if (!settings.parareal.matching && settings.parareal.lifting == LiftingKind::chapman_enskog &&
        settings.fluid.model == FluidModel::euler) {
        console.warn(
            "without matching, chapman_enskog converges slowly or not at all with the Euler "
            "solver; set fluid.model=navier_stokes");
    }
    if (const int slices = setup::window_slices(settings); split.time > slices) {
        const bool several = slices < settings.time.slices;
        console.warn(fmt::format(
            "{} ranks in time outnumber the {}{}, so {} will be idle; raise {} or space.ranks, or "
            "use threads in place of ranks",
            split.time, counted(slices, "slice"), several ? " of a window" : "",
            counted((split.time - slices) * split.space, "rank"),
            several ? "parareal.window" : "time.slices"));
    }
}

void check_result(const Settings& settings, const History& history, bool exact, Console& console) {
    const std::string prefix = "in the result, ";

    // What the input showed has been said.
    if (!check_debye_length(settings, {1, history.at}))
        warn(console, check_debye_length(settings, history), prefix);
    const setup::GasCells gas(settings.space);
    if (!exact && !advice::check_tolerance(settings, gas(history.at(0))))
        warn(console, advice::check_tolerance(settings, History{history.times, [&](int n) {
                                                                    return gas(history.at(n));
                                                                }}));

    for (const std::string& warning : advice::check_outflows(settings, history))
        console.warn(warning);

    if (settings.mode == Mode::fluid) return;
    warn(console, check_temperature(settings, history), prefix);
    if (settings.model.is_diffusive()) return;  // there, M does not follow the flow
    warn(console, setup::check_result_states(settings, history).complaint(), prefix);
}

}  // namespace parakin::app
