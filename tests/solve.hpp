// A whole run on one rank, without files.
#pragma once

#include "gas/conserved.hpp"
#include "setup/simulation.hpp"

namespace parakin::test {

/// The moments at every slice boundary, through all windows, with the errors of the last.
inline drivers::Trajectory solve(const Settings& settings, const CoarseModel* coarse = nullptr) {
    drivers::NoExchange exchange;
    Timers timers;
    setup::Simulation simulation(setup::Case(settings), grid::alone(), exchange, timers, coarse);
    drivers::Driver& driver = simulation.driver();
    const drivers::Trajectory& window = simulation.trajectory();
    drivers::Trajectory whole(moment_count * settings.space.cells(), settings.time.slices);
    const auto keep = [&] {
        for (int n = 0; n <= window.slices; ++n)
            std::ranges::copy(simulation.moments(n),
                              as_moments(whole.states[window.first + n]).begin());
    };
    for (driver.start(); !driver.done(); driver.step({})) {
        if (!driver.at_end_of_window()) continue;
        keep();
        driver.next_window();
    }
    keep();
    whole.completed = window.completed;
    whole.errors = window.errors;
    whole.earlier = window.earlier;
    return whole;
}

inline drivers::Trajectory solve_kinetic(Settings settings) {
    settings.mode = Mode::kinetic;
    return solve(settings);
}

/// The largest difference in ρ, u and θ. It is NaN if any value is not finite.
inline double gap(drivers::ConstState a, drivers::ConstState b) {
    double largest = 0;
    for (std::size_t i = 0; i < a.size() / moment_count; ++i) {
        const Primitive first = primitive(as_moments(a)[i]);
        const Primitive second = primitive(as_moments(b)[i]);
        if (!std::isfinite(first.temperature + second.temperature)) return std::nan("");
        largest = std::max(largest, largest_difference(first, second));
    }
    return largest;
}

}  // namespace parakin::test
