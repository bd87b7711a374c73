#include "input/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "core/spacing.hpp"
#include "input/body_rules.hpp"
#include "input/value.hpp"
#include "parakin/core/error.hpp"
#include "setup/end_values.hpp"
#include "setup/ends.hpp"
#include "setup/model.hpp"
#include "setup/space.hpp"

namespace parakin::input {
namespace {

bool is_large(const SpaceSettings& space) {
    return space.y && (space.cells() > 250'000 || space.axis.cells + space.y->cells > 2000);
}

class Rules {
public:
    Rules(const Settings& settings, Faults& faults) : settings_(settings), faults_(faults) {}

    bool check_spacing() {
        constexpr int most_graded =
            1'000'000;  // their faces are found before the memory is checked
        const SpaceSettings& space = settings_.space;
        try {
            for (int a = 0; a < space.dimensions(); ++a) {
                if (!space.is_graded(a)) continue;
                if (space.along(a).cells > most_graded)
                    throw InputError(
                        fmt::format("can grade up to {} cells; lower space.cells", most_graded));
                const auto spacing = [&](double at) {
                    return space.spacing[a]({.x = at, .y = at});
                };
                require_gentle(space.faces(a), spacing, space.periodic(a), "xy"[a]);
            }
        } catch (const InputError& fault) {
            report("space.spacing", fault.what());
            return false;
        }
        return true;
    }

    void check_formulas(bool has_initial) {
        check_force();
        if (has_initial && check_initial()) check_collision_rate();
    }

    void check_force() {
        for (const Formula& component : settings_.model.force) {
            on_grid("model.force", any_number, component);
        }
        if (const auto& background = settings_.model.poisson.background) {
            on_grid("model.poisson.background", any_number, *background);
        }
    }

    bool check_initial() {
        bool passed = true;
        for (std::size_t i = 0; i < settings_.initial.size(); ++i) {
            const InitialPart& part = settings_.initial[i];
            if (!part.is_maxwellian()) continue;
            // Where a part has no gas, its other values are not used.
            const auto check = [&](const char* name, Bound bound, const Formula& formula) {
                passed &=
                    on_grid(fmt::format("initial.{}.{}", i, name), bound, [&](const Variables& at) {
                        return is_vacuum(part.density(at)) ? 1 : formula(at);
                    });
            };
            check("density", not_negative, part.density);
            check("temperature", positive, part.temperature);
            for (const Formula& component : part.velocity) check("velocity", any_number, component);
        }
        // Other parts are checked when they are evaluated.
        const auto& parts = settings_.initial;
        return passed &&
               std::all_of(parts.begin(), parts.end(), std::mem_fn(&InitialPart::is_maxwellian));
    }

    void check_collision_rate() {
        const Gas gas = setup::gas_of(settings_.model);
        on_grid("model.collision_rate", positive, [&](const Variables& at) {
            const Primitive state = primitive(initial_moments(at));
            return is_vacuum(state.density) ? 1 : gas.rate(state.density, state.temperature);
        });
    }

    // From here on, formulas are checked only where there is gas.
    bool take_grid(grid::Grid whole) {
        return check_geometry(settings_, grid_.emplace(std::move(whole)), faults_);
    }

    void check_ends() {
        const setup::EndValues values(settings_, grid_.value());
        if (const auto fault = values.accommodation_fault())
            return report(fault->key, fault->cause);
        for (const double time : setup::sample_times(settings_)) {
            if (const auto fault = values.fault(time)) return report(fault->key, fault->cause);
        }
    }

    void check_times() {
        const TimeSettings& time = settings_.time;
        if (!(time.start < time.end && std::isfinite(time.duration()))) {
            return report("time.end", fmt::format("must be > {}, which is time.start, not {}",
                                                  time.start, time.end));
        }
        const OutputSettings& output = settings_.output;
        const double intervals = 1.0 * time.slices * std::max(1, output.samples);
        if (constexpr double most = 1e7; intervals > most) {
            return report("output.samples",
                          fmt::format("gives {:.3g} output times with time.slices, and a result "
                                      "holds up to {:g}",
                                      intervals, most));
        }
        if (time.duration() / intervals < 1e-9 * std::abs(time.start))
            return report("time.start", "is so large that the slices vanish in its round-off");
        on_clock("output.distribution", output.distribution, time.slices, "a slice boundary");
        on_clock("output.marginal", output.marginal, intervals,
                 "an output time of time.slices and output.samples");
    }

private:
    void report(const std::string& key, const std::string& message) {
        faults_.add(settings_.source.locate(key), message);
    }

    // Reports the times that end none of so many equal intervals of the run.
    void on_clock(const char* key, const std::vector<double>& times, double intervals,
                  const char* name) {
        const TimeSettings& clock = settings_.time;
        for (const double time : times) {
            const double passed = (time - clock.start) / clock.duration() * intervals;
            const double closest = std::clamp(std::round(passed), 0.0, intervals);
            if (time == end_of_run || std::abs(passed - closest) <= 1e-6) continue;
            report(key, fmt::format("{} is not {}; the nearest is {:.10g}", time, name,
                                    clock.start + clock.duration() * closest / intervals));
        }
    }

    // Reports the first cell where a function of the place is not finite or out of bounds. Of a
    // huge grid it takes a sample, since such a run may yet be refused for its size, and that must
    // not take long.
    template <class Function>
    bool on_grid(const std::string& key, Bound bound, const Function& function) {
        const SpaceSettings& space = settings_.space;
        for (int i = 0; i < space.cells(); i += 1 + space.cells() / 200'000) {
            if (grid_ && !grid_->is_solved(i)) continue;
            const Variables place = grid_ ? grid_->centre(i, settings_.time.start)
                                          : space.centre(i, settings_.time.start);
            const double value = function(place);
            if (std::isfinite(value) && bound.holds(value)) continue;
            report(key, fmt::format("must be {}, but is {:g} at {}",
                                    std::isfinite(value) ? bound.text : "finite", value,
                                    setup::describe_place(space, place)));
            return false;
        }
        return true;
    }

    [[nodiscard]] Moments initial_moments(const Variables& at) const {
        Moments total;
        for (const InitialPart& part : settings_.initial) {
            if (const Primitive state = part.state(at.x, at.y); !is_vacuum(state.density))
                total = total + conserved(state);
        }
        return total;
    }

    const Settings& settings_;
    Faults& faults_;
    std::optional<grid::Grid> grid_;
};

}  // namespace

void check_large_grid(const Settings& settings, const grid::Grid& whole) {
    if (!is_large(settings.space)) return;
    Faults faults;
    Rules rules(settings, faults);
    if (rules.take_grid(whole)) {
        if (whole.bodies() > 0) rules.check_formulas(true);
        rules.check_ends();
    }
    faults.raise();
}

void check_rules(const Settings& settings, const std::function<bool(const std::string&)>& is_valid,
                 Faults& faults) {
    Rules rules(settings, faults);
    const SpaceSettings& space = settings.space;
    const bool has_cells = is_valid("space.range") && is_valid("space.cells") &&
                           is_valid("space.spacing") && rules.check_spacing() &&
                           is_valid("space.solids") && check_shapes(settings, faults);
    const bool has_grid = has_cells && !is_large(space) && is_valid("space.boundary") &&
                          is_valid("velocity.") && is_valid("kinetic.") &&
                          rules.take_grid(setup::make_grid(settings));
    if (has_grid || (has_cells && space.solids.empty())) rules.check_formulas(is_valid("initial"));
    check_combinations(settings, is_valid, faults);
    if (settings.follows_time() && is_valid("time.")) rules.check_times();
    if (has_grid && is_valid("time.") && is_valid("model.")) rules.check_ends();
}

}  // namespace parakin::input
