// A whole run on one rank, without files.
#pragma once

#include "parakin/coupling/simulation.hpp"
#include "parakin/coupling/state.hpp"

namespace parakin::test {

inline parareal::Trajectory solve(const Settings& settings, const CoarseModel* coarse = nullptr) {
    parareal::NoExchange exchange;
    Timers timers;
    coupling::Simulation simulation(settings, exchange, timers, coarse);
    for (simulation.solver().start(); !simulation.solver().done();) simulation.solver().step({});
    return simulation.trajectory();
}

inline parareal::Trajectory solve_kinetic(Settings settings) {
    settings.mode = Mode::kinetic;
    return solve(settings);
}

/// The largest difference in ρ, u and θ. It is NaN if any value is not finite.
inline double gap(parareal::ConstState a, parareal::ConstState b) {
    double largest = 0;
    for (std::size_t i = 0; i < a.size() / coupling::moment_count; ++i) {
        const Primitive first = primitive(coupling::as_moments(a)[i]);
        const Primitive second = primitive(coupling::as_moments(b)[i]);
        if (!std::isfinite(first.temperature + second.temperature)) return std::nan("");
        largest = std::max(largest, largest_difference(first, second));
    }
    return largest;
}

}  // namespace parakin::test
