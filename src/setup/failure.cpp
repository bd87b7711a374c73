#include "setup/failure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "setup/end_values.hpp"
#include "setup/model.hpp"
#include "setup/resolution.hpp"
#include "setup/space.hpp"

namespace parakin::setup {

std::string explain(const Case& run, const char* solver, int slice, const Failure& failure) {
    const Settings& settings = run.settings;
    if (const auto fault = EndValues(settings, run.grid()).fault(failure.time))
        return fmt::format("{}: {}", settings.source.locate(fault->key), fault->cause);
    const Variables place = settings.space.centre(failure.cell, failure.time);
    const Primitive state = primitive(failure.moments);
    std::string message = fmt::format(
        "the {} solver met a non-physical state in slice {}, at t = {:g}, {}: "
        "density {:.4g}, velocity ({:.4g}), temperature {:.4g}",
        solver, slice, failure.time, describe_place(settings.space, place), state.density,
        fmt::join(state.velocity, ", "), state.temperature);

    const double rate = gas_of(settings.model).rate(state.density, state.temperature);
    if (is_physical(state) && !(rate >= 0 && std::isfinite(rate))) {
        return fmt::format("{}; model.collision_rate is {:g} there", message, rate);
    }
    for (const Formula& force : settings.model.force) {
        const double value = force(place);
        if (!(std::abs(value) < 1e9))
            return fmt::format("{}; model.force is {:g} there", message, value);
    }
    ResolutionCheck check(settings);
    check.add(state, place);
    if (const auto complaint = check.complaint()) message += "; " + *complaint;
    if (settings.model.collisions == CollisionKind::shakhov && solver == std::string("kinetic"))
        message +=
            "; far from equilibrium shakhov makes f negative, which model.collisions=bgk does not";
    return message;
}

}  // namespace parakin::setup
