// Whether parareal's tolerance, which is absolute, is well below the flow's own variation.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/survey.hpp"
#include "setup/space.hpp"

namespace parakin::advice {
namespace {

// A converged result is within ten tolerances, so this much may put 2% into it.
constexpr double tolerated_part = 2e-3;
constexpr double advised_part = 1e-4;

// What round-off alone makes of a uniform gas.
double noise(const Primitive& gas) {
    return 1e-12 * std::max(gas.density, gas.temperature + dot(gas.velocity, gas.velocity));
}

// For a variation that is at most `most`, and may be as small as `least`.
std::optional<std::string> complaint(const Settings& settings, double least, double most) {
    const double tolerance = settings.parareal.tolerance;
    if (!settings.is_parallel_in_time() || settings.time.slices == 1 ||
        tolerance <= tolerated_part * most)
        return std::nullopt;
    return fmt::format(
        "{}: {:g} is not well below the flow's own variation, {:.2g}, so the iteration can stop "
        "before the flow is right. Set parareal.tolerance to {:g}",
        settings.source.locate("parareal.tolerance"), tolerance, most,
        std::pow(10.0, std::floor(std::log10(advised_part * least) + 1e-6)));
}

}  // namespace

std::optional<std::string> check_tolerance(const setup::Case& run,
                                           std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    // A field can amplify the faintest wave, and on the diffusive time scale a force acts
    // otherwise.
    if (settings.model.poisson.enabled || settings.model.is_diffusive()) return std::nullopt;
    const double force = largest_force(settings, run.grid());
    const setup::GasCells gas_cells(run.grid());
    const std::vector<Moments> cells = gas_cells(initial);
    const Primitive gas = mean_state(cells, gas_cells.volumes());
    Variation variation = variation_of_ends(run, gas.density);
    variation.add(cells);
    const double given = variation.largest();
    const double duration = settings.time.duration();
    const double crossing = length(settings.space.axis) / std::sqrt(gas.temperature);
    const double most = std::max(given, force * duration);
    if (most < noise(gas)) return std::nullopt;
    return complaint(settings, std::max(given, force * std::min(duration, crossing)), most);
}

std::optional<std::string> check_tolerance(const setup::Case& run, const History& history) {
    // Without a force, a uniform gas changes only by the leak of a pointwise Maxwellian.
    const bool forced =
        !std::ranges::all_of(run.settings.model.force, std::mem_fn(&Formula::is_zero));
    const setup::GasCells gas_cells(run.grid());
    Variation overall;
    double largest = 0;
    for (int n = 0; n < history.times; ++n) {
        const std::vector<Moments> cells = gas_cells(history.at(n));
        Variation now;
        now.add(cells);
        if (forced) overall.add(cells);
        largest = std::max({largest, now.largest(), overall.largest()});
    }
    if (largest < noise(mean_state(gas_cells(history.at(0)), gas_cells.volumes())))
        return std::nullopt;
    return complaint(run.settings, largest, largest);
}

}  // namespace parakin::advice
