#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "grid/grid.hpp"
#include "input/rules.hpp"
#include "setup/end_values.hpp"
#include "setup/ends.hpp"
#include "setup/fluid.hpp"
#include "setup/methods.hpp"
#include "setup/resolution.hpp"
#include "setup/space.hpp"

namespace parakin::input {
namespace {

class Combinations {
public:
    Combinations(const Settings& settings, Faults& faults) : settings_(settings), faults_(faults) {}

    void check_model() {
        const ModelSettings& model = settings_.model;
        refuse(model.viscosity_index &&
                   (given("model.collision_rate") || model.collision_rate.text() != "1"),
               "model.viscosity_index",
               "sets the collision rate, so leave out model.collision_rate");
        refuse(model.collisions == CollisionKind::es_bgk && model.prandtl < 2.0 / 3 - 1e-3,
               "model.prandtl",
               "es_bgk needs at least 2/3, or its Gaussian may not exist; shakhov takes less");
        refuse(
            settings_.velocity.layout == LayoutChoice::reduced && !setup::can_be_reduced(settings_),
            "velocity.layout",
            "this collision operator needs f at every vy and vz, and does not close on sums over "
            "them; use auto or full");
    }

    void check_boltzmann() {
        if (!settings_.model.has_boltzmann_kernel()) return;
        const double omega = settings_.model.viscosity_index.value_or(0);
        refuse(omega < 0.5 || omega > 1, "model.viscosity_index",
               "boltzmann takes from 0.5, for hard spheres, to 1, for Maxwell molecules");
        if (settings_.model.collisions != CollisionKind::boltzmann) return;
        const int directions = methods_.directions;
        const double side = std::sqrt(directions);
        if (methods_.uses_carleman) {
            constexpr int most_cells = 1024;
            refuse(directions < 24 || directions % 8 != 0, "kinetic.directions",
                   "the carleman integral takes a multiple of 8, from 24 up; for 6, 16 or a "
                   "square, set kinetic.integral=radial");
            refuse(std::ranges::max(settings_.velocity.axes, {}, &Axis::cells).cells > most_cells,
                   "velocity.cells",
                   fmt::format("the carleman integral takes up to {} along an axis; use fewer, or "
                               "kinetic.integral=radial",
                               most_cells));
        } else {
            refuse(directions != 6 && (side < 4 || side != std::round(side)), "kinetic.directions",
                   "must be 6, 16, or a square from 25 up; for a multiple of 8, set "
                   "kinetic.integral=carleman");
        }
        const auto length = [&](int a) {
            return settings_.velocity.axes[a].upper - settings_.velocity.axes[a].lower;
        };
        refuse(
            std::abs(length(1) - length(0)) + std::abs(length(2) - length(0)) > 1e-12 * length(0),
            "velocity.range",
            fmt::format("boltzmann needs a cube, but the sides are {:g}, {:g} and {:g} long; their "
                        "centres and their numbers of cells may differ",
                        length(0), length(1), length(2)));
    }

    void check_stretch() {
        if (std::ranges::all_of(settings_.velocity.axes, &Axis::is_uniform)) return;
        if (const char* need = setup::need_for_uniform_grid(settings_))
            refuse(true, "velocity.stretch", need);
    }

    void check_scales() {
        const bool iterates = settings_.is_parallel_in_time();
        const bool viscous = setup::kind_of(settings_.mode).has_coarse_model &&
                             setup::fluid_kind(settings_.fluid.model).viscous;
        const bool sheared = iterates && settings_.parareal.lifting == LiftingKind::chapman_enskog;
        const ModelSettings& model = settings_.model;
        const char* no_viscosity = model.is_diffusive()
                                       ? "belongs to the hyperbolic scaling; the limit of the "
                                         "diffusive one is drift-diffusion"
                                       : "needs a viscosity, and there is none without collisions";
        if (model.is_diffusive() || model.collisions == CollisionKind::none) {
            refuse(viscous, "fluid.model", no_viscosity);
            refuse(sheared, "parareal.lifting", no_viscosity);
        }
        if (!model.is_diffusive() || settings_.space.y || !settings_.follows_time()) return;
        refuse(iterates && settings_.parareal.coarse == CoarseKind::kinetic, "parareal.coarse",
               "the coarse model of the diffusive scaling is drift-diffusion; use fluid or auto");
        refuse(model.collisions != CollisionKind::bgk, "model.collisions",
               "the diffusive scaling has its own linear operator, so leave this at bgk");
        refuse(model.viscosity_index.has_value(), "model.viscosity_index",
               "the diffusive scaling has no viscosity; use model.collision_rate");
        refuse(model.has_transverse_force(), "model.force",
               "the diffusive scaling takes a force along x only");
        refuse(settings_.kinetic.order != 1, "kinetic.order",
               "the micro-macro scheme of the diffusive scaling has only order 1");
        for (const BoundarySettings& end : settings_.space.boundary) {
            refuse(end.type != BoundaryType::periodic && end.type != BoundaryType::specular &&
                       end.type != BoundaryType::inflow,
                   "space.boundary",
                   "the diffusive scaling takes periodic, specular and inflow ends");
        }
    }

    void check_field() {
        const PoissonSettings& poisson = settings_.model.poisson;
        const auto& ends = settings_.space.boundary;
        const char* key = "model.poisson.potential";
        if (settings_.space.periodic())
            return refuse(given(key), key, "a periodic domain has no ends to hold at a potential");
        const auto is_neumann = [&](int side) {
            return methods_.field_conditions[side] == FieldCondition::neumann;
        };
        if (!poisson.enabled || !is_neumann(0) || !is_neumann(1)) return;
        refuse(!std::ranges::all_of(ends, setup::keeps_its_gas), key,
               fmt::format("with E = 0 at both ends the plasma must stay neutral, but charge "
                           "passes the {} end; give that end a potential, such as 0",
                           setup::keeps_its_gas(ends[0]) ? "right" : "left"));
    }

    void check_dimensions() {
        const char* only_1d =
            "works in one space dimension only; give space.range one pair, or leave this out";
        if (settings_.space.y) {
            refuse(settings_.model.poisson.enabled, "model.poisson",
                   std::string("Poisson's field ") + only_1d);
            refuse(settings_.model.is_diffusive(), "model.scaling",
                   std::string("the diffusive scaling ") + only_1d);
            return;
        }
        const char* only_2d =
            "belongs to two space dimensions; give space.range two pairs, as in [[0, 1], [0, 1]]";
        for (const char* key : {"space.boundary.bottom", "space.boundary.top"})
            refuse(given(key), key, only_2d);
        refuse(!settings_.space.solids.empty(), "space.solids", only_2d);
    }

    void check_ends() {
        const SpaceSettings& space = settings_.space;
        const auto ends = space.ends();
        for (int number = 0; number < std::ssize(ends); ++number) {
            const std::string key = setup::end_key(space, number) + ".";
            if (const std::optional side = setup::side_of_end(space, number))
                check_side(ends[number], *side, key);
            for (const int a : setup::axes_of_end(space, number))
                check_velocities(ends[number], a, key + "type");
        }
    }

    void check_course() {
        refuse(settings_.time.steady && setup::is_driven(settings_), "time.steady",
               "a force or an end that is a formula in t may change at any later time; run to the "
               "end of the drive, and go on from that state with numbers");
        refuse(settings_.output.iterates && methods_.window < settings_.time.slices,
               "output.iterates",
               "an iterate covers the whole run, and windows iterate one after another; leave out "
               "this or parareal.window");
    }

    void check_steady() {
        const ModelSettings& model = settings_.model;
        const std::string march = "; use mode=kinetic";
        const std::string changes =
            "is a formula in t, so the flow has no steady state for mode: steady to find; give the "
            "value that lasts, or use mode=kinetic";
        refuse(std::ranges::any_of(model.force, &Formula::uses_time), "model.force", changes);
        const auto ends = settings_.space.ends();
        for (int number = 0; number < std::ssize(ends); ++number)
            refuse(setup::is_driven(settings_, ends[number]),
                   setup::end_key(settings_.space, number), changes);
        refuse(model.poisson.enabled, "model.poisson",
               "mode: steady takes only a given force, and no field that follows the gas" + march);
        refuse(model.is_diffusive(), "model.scaling",
               "mode: steady solves the equation of the hyperbolic scaling, and not the linear one "
               "of the diffusive" +
                   march);
    }

    void check_saved_size() {
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        refuse(!settings_.output.distribution.empty() &&
                   1.0 * vx.cells * vy.cells * vz.cells > largest_piece,
               "output.distribution",
               "cannot save f at more than 512³ velocities; lower velocity.cells");
    }

    void check_parts() {
        for (std::size_t i = 0; i < settings_.initial.size(); ++i) {
            refuse(settings_.initial[i].distribution && !settings_.initial[i].file.empty(),
                   fmt::format("initial.{}.file", i),
                   "a part is a file or a distribution; give each its own dash");
            for (const char* name : {"density", "velocity", "temperature"}) {
                const std::string key = fmt::format("initial.{}.{}", i, name);
                refuse(!settings_.initial[i].is_maxwellian() && given(key), key,
                       "belongs to a Maxwellian, and this part is of another kind; give each part "
                       "its own dash");
            }
        }
    }

private:
    void check_side(const BoundarySettings& end, int side, const std::string& key) {
        const int a = side / 2;
        const BoundarySettings& opposite = settings_.space.side(side ^ 1);
        refuse(end.type == BoundaryType::periodic && !settings_.space.earlier_parts[side].empty(),
               key + "type", "only a whole side can be periodic, and no part of one");
        const std::optional<Formula>& vibration = end.timed.velocity[a];
        refuse(end.type == BoundaryType::periodic && opposite.type != end.type, key + "type",
               fmt::format("one end cannot be periodic without the other{}",
                           !settings_.space.y ? ""
                           : a == 0           ? ": left and right are a pair"
                                              : ": bottom and top are a pair"));
        if (!end.is_wall()) return;
        refuse(
            end.gas.velocity[a] != 0 || (settings_.space.y && vibration && !vibration->uses_time()),
            key + "velocity",
            fmt::format("a wall can only slide, or vibrate by a formula in t, so its velocity {}",
                        a == 0 ? "starts with 0, as in [0, 0.01, 0]"
                               : "has 0 in the middle, as in [0.01, 0, 0]"));
        refuse(vibration && (end.type != BoundaryType::diffuse || end.accommodation < 1 ||
                             end.thermal_accommodation < 1 || end.adiabatic),
               key + "velocity",
               "only a diffuse wall with accommodation 1 and a temperature can vibrate");
    }

    void check_velocities(const BoundarySettings& end, int a, const std::string& key) {
        const Axis& axis = settings_.velocity.axes[a];
        refuse(setup::mirrors(end) && axis.lower != -axis.upper, key,
               fmt::format(
                   "a wall that mirrors the gas needs a velocity.range that is symmetric in v{}",
                   "xy"[a]));
        refuse(setup::emits(end) && !(axis.centre(0) < 0 && axis.centre(axis.cells - 1) > 0), key,
               fmt::format("needs a velocity.range with v{} of both signs", "xy"[a]));
    }

    [[nodiscard]] bool given(const std::string& key) const {
        return settings_.source.places.contains(key);
    }

    void refuse(bool condition, const std::string& key, const std::string& reason) {
        if (condition) faults_.add(settings_.source.locate(key), reason);
    }

    const Settings& settings_;
    Faults& faults_;
    setup::Methods methods_ = setup::choose_methods(settings_);
};

}  // namespace

void check_combinations(const Settings& settings,
                        const std::function<bool(const std::string&)>& is_valid, Faults& faults) {
    Combinations combinations(settings, faults);
    combinations.check_dimensions();
    if (is_valid("model.")) combinations.check_model();
    if (is_valid("model.") && is_valid("space.boundary")) {
        combinations.check_scales();
        combinations.check_field();
    }
    if (is_valid("space.boundary") && is_valid("space.solids") && is_valid("velocity."))
        combinations.check_ends();
    if (is_valid("model.") && is_valid("velocity.") && is_valid("kinetic.")) {
        combinations.check_boltzmann();
        combinations.check_stretch();
    }
    if (is_valid("velocity.")) combinations.check_saved_size();
    if (!settings.follows_time()) {
        combinations.check_steady();
    } else if (is_valid("time.") && is_valid("parareal.")) {
        combinations.check_course();
    }
    combinations.check_parts();
}

}  // namespace parakin::input
