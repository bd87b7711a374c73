#include "parakin/input/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parakin/input/value.hpp"

namespace parakin::input {
namespace {

class Rules {
public:
    Rules(const Settings& settings, Faults& faults) : settings_(settings), faults_(faults) {}

    void check_force() {
        for (const Formula& component : settings_.model.force) {
            on_grid("model.force", any_number, [&](double x) { return component({.x = x}); });
        }
        if (const auto& background = settings_.model.poisson.background) {
            on_grid("model.poisson.background", any_number,
                    [&](double x) { return (*background)({.x = x}); });
        }
    }

    bool check_initial() {
        bool passed = true;
        for (std::size_t i = 0; i < settings_.initial.size(); ++i) {
            const InitialPart& part = settings_.initial[i];
            if (!part.is_maxwellian()) continue;
            const auto check = [&](const char* name, Bound bound, const Formula& formula) {
                passed &= on_grid(fmt::format("initial.{}.{}", i, name), bound,
                                  [&](double x) { return formula({.x = x}); });
            };
            check("density", settings_.initial.size() == 1 ? positive : not_negative, part.density);
            check("temperature", positive, part.temperature);
            for (const Formula& component : part.velocity) check("velocity", any_number, component);
        }
        // Other parts are checked when they are evaluated.
        const auto& parts = settings_.initial;
        return passed &&
               std::all_of(parts.begin(), parts.end(), std::mem_fn(&InitialPart::is_maxwellian)) &&
               on_grid("initial", {"> 0 in total density", positive.holds},
                       [&](double x) { return initial_moments(x).mass; });
    }

    void check_collision_rate() {
        on_grid("model.collision_rate", positive, [&](double x) {
            const Primitive state = primitive(initial_moments(x));
            return settings_.model.rate(state.density, state.temperature);
        });
    }

    void check_saved_times() {
        const TimeSettings& time = settings_.time;
        for (const double saved : settings_.output.distribution) {
            const double slices = saved / time.end * time.slices;
            const double closest = std::clamp(std::round(slices), 0.0, 1.0 * time.slices);
            if (std::abs(slices - closest) <= 1e-6) continue;
            report("output.distribution",
                   fmt::format("{} is not a slice boundary; the nearest is {:.10g}", saved,
                               time.end * closest / time.slices));
        }
    }

private:
    void report(const std::string& key, const std::string& message) {
        faults_.add(settings_.source.locate(key), message);
    }

    // Reports the first cell where a function of x is not finite or out of bounds. Of a huge grid
    // it takes a sample, since such a run may yet be refused for its size, and that must not take
    // long.
    template <class Function>
    bool on_grid(const std::string& key, Bound bound, Function function) {
        const Axis& axis = settings_.space.axis;
        for (int i = 0; i < axis.cells; i += 1 + axis.cells / 200'000) {
            const double value = function(axis.centre(i));
            if (std::isfinite(value) && bound.holds(value)) continue;
            report(key, fmt::format("must be {}, but is {:g} at x = {:g}",
                                    std::isfinite(value) ? bound.text : "finite", value,
                                    axis.centre(i)));
            return false;
        }
        return true;
    }

    [[nodiscard]] Moments initial_moments(double x) const {
        Moments total;
        for (const InitialPart& part : settings_.initial) total = total + conserved(part.state(x));
        return total;
    }

    const Settings& settings_;
    Faults& faults_;
};

}  // namespace

void check_rules(const Settings& settings, const std::function<bool(const std::string&)>& sound,
                 Faults& faults) {
    Rules rules(settings, faults);
    if (sound("space.range") && sound("space.cells")) {
        rules.check_force();
        if (sound("initial") && rules.check_initial()) rules.check_collision_rate();
    }
    check_combinations(settings, sound, faults);
    if (sound("time.")) rules.check_saved_times();
}

}  // namespace parakin::input
