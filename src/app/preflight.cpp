#include "parakin/app/preflight.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "parakin/core/error.hpp"
#include "parakin/core/time_step.hpp"
#include "parakin/coupling/cost.hpp"
#include "parakin/coupling/footprint.hpp"
#include "parakin/coupling/initial.hpp"
#include "parakin/coupling/resolution.hpp"
#include "parakin/coupling/state.hpp"
#include "parakin/input/changes.hpp"
#include "parakin/kinetic/collision.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/output/checkpoint.hpp"

namespace parakin::app {

namespace {

void check_writable(const Settings& settings, const std::string& name, double bytes) {
    std::error_code ignored;
    if (std::filesystem::equivalent(name, settings.source.file, ignored)) {
        throw InputError("cannot write " + name + ": it is the input file");
    }
    try {
        output::PendingFile(name).reserve(static_cast<std::uint64_t>(std::min(bytes, 1e18)));
    } catch (const RunError& error) {
        throw InputError(error.what());
    }
}

}  // namespace

void check_files(const Settings& settings) {
    const std::string result = output::result_name(settings);
    const std::string checkpoint = output::checkpoint_name(settings);
    check_writable(settings, result, coupling::Footprint(settings).result());
    check_writable(settings, checkpoint, 1);
    const auto resolved = [](const std::string& name) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(name));
    };
    if (resolved(result) == resolved(checkpoint)) {
        throw InputError(settings.source.locate("checkpoint.file") +
                         ": must differ from the result file");
    }
}

void check_setup(const Settings& settings, int ranks, Console& console) {
    kinetic::require_built(settings);
    if (const double steps = coupling::steps_per_slice(settings); !(steps < most_steps)) {
        throw InputError(
            fmt::format("{}: a slice would take {:.3g} steps; check the grids and the force",
                        settings.source.locate("time.end"), steps));
    }

    coupling::check_initial(settings);
    for (const std::string& remark : input::idle_keys(settings)) console.warn(remark);
    const coupling::ResolutionCheck resolution = coupling::check_input_states(settings);
    if (const auto complaint = resolution.complaint()) {
        const std::string message = settings.source.locate("velocity") + ": " + *complaint;
        if (resolution.impossible()) throw InputError(message);
        console.warn(message);
    }

    if (settings.velocity.layout == LayoutChoice::reduced && kinetic::needs_full_layout(settings)) {
        console.warn("using the full layout, since output.distribution asks for f");
    }
    if (settings.mode != Mode::parareal) {
        if (ranks == 1) return;
        console.warn(
            fmt::format("this mode is serial in time: it uses the threads of one rank, and "
                        "leaves {} idle",
                        counted(ranks - 1, "rank")));
        return;
    }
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
    if (ranks > settings.time.slices) {
        console.warn(fmt::format(
            "{} ranks outnumber the {}, so {} will be idle; raise time.slices, or "
            "use threads in place of ranks",
            ranks, counted(settings.time.slices, "slice"), ranks - settings.time.slices));
    }
}

void check_result(const Settings& settings, const parareal::Trajectory& trajectory,
                  Console& console) {
    if (settings.mode == Mode::fluid) return;
    coupling::ResolutionCheck resolution(settings);
    std::optional<std::string> negative;
    for (int n = 1; n <= settings.time.slices; ++n) {
        const auto cells = coupling::as_moments(trajectory.states[n]);
        for (int i = 0; i < settings.space.axis.cells; ++i) {
            const Primitive state = primitive(cells[i]);
            const double time = settings.time.boundary(n);
            const double x = settings.space.axis.centre(i);
            if (!settings.model.is_diffusive())
                resolution.add(state, time, x);  // there, M does not follow the flow
            if (!negative && !is_physical(state))
                negative = fmt::format("t = {:g}, x = {:g}", time, x);
        }
    }
    // Only the diffusive scheme goes on from there: it does not use the temperature.
    if (negative)
        console.warn("in the result, the temperature is negative at " + *negative +
                     ", where the flow is too steep for the grid; raise space.cells");
    if (const auto complaint = resolution.complaint()) console.warn("in the result, " + *complaint);
}

}  // namespace parakin::app
