#include <fmt/format.h>

#include <cmath>

#include "parakin/input/rules.hpp"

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
            settings_.velocity.layout == LayoutChoice::reduced && !model.can_be_reduced(),
            "velocity.layout",
            "this collision operator needs f at every vy and vz, and does not close on sums over "
            "them; use auto or full");
    }

    void check_boltzmann() {
        if (settings_.model.collisions != CollisionKind::boltzmann) return;
        const double omega = settings_.model.viscosity_index.value_or(0);
        refuse(omega < 0.5 || omega > 1, "model.viscosity_index",
               "boltzmann takes from 0.5, for hard spheres, to 1, for Maxwell molecules");
        const int directions = settings_.kinetic.directions;
        const double side = std::sqrt(directions);
        refuse(directions != 6 && (side < 4 || side != std::round(side)), "kinetic.directions",
               "must be 6, 16, or a square from 25 up");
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

    void check_scales() {
        const bool iterates = settings_.mode == Mode::parareal;
        const bool viscous =
            settings_.mode != Mode::kinetic && settings_.fluid.model == FluidModel::navier_stokes;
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
        refuse(settings_.space.periodic() && given("model.poisson.potential"),
               "model.poisson.potential", "a periodic domain has no ends to hold at a potential");
        if (!model.is_diffusive()) return;
        refuse(model.collisions != CollisionKind::bgk, "model.collisions",
               "the diffusive scaling has its own linear operator, so leave this at bgk");
        refuse(model.viscosity_index.has_value(), "model.viscosity_index",
               "the diffusive scaling has no viscosity; use model.collision_rate");
        refuse(model.has_transverse_force(), "model.force",
               "the diffusive scaling takes a force along x only");
        refuse(settings_.kinetic.order != 1, "kinetic.order",
               "the micro-macro scheme of the diffusive scaling has only order 1");
        for (const BoundarySettings& end : settings_.space.boundary) {
            refuse(end.type == BoundaryType::outflow || end.type == BoundaryType::diffuse,
                   "space.boundary",
                   "the diffusive scaling takes periodic, specular and inflow ends");
        }
    }

    void check_end(int side) {
        const BoundarySettings& end = settings_.space.boundary[side];
        const std::string key = side == 0 ? "space.boundary.left." : "space.boundary.right.";
        const bool diffuse = end.type == BoundaryType::diffuse;
        const Axis& vx = settings_.velocity.axes[0];
        refuse(end.type == BoundaryType::periodic &&
                   settings_.space.boundary[1 - side].type != end.type,
               key + "type", "one end cannot be periodic without the other");
        refuse(diffuse && end.gas.velocity[0] != 0, key + "velocity",
               "a wall can only slide, so its velocity starts with 0, as in [0, 0.01, 0]");
        refuse((end.type == BoundaryType::specular || (diffuse && end.accommodation < 1)) &&
                   vx.lower != -vx.upper,
               key + "type",
               "a wall that mirrors the gas needs a velocity.range that is symmetric in vx");
        refuse(end.emits() && !(vx.centre(0) < 0 && vx.centre(vx.cells - 1) > 0), key + "type",
               "needs a velocity.range with vx of both signs");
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
    [[nodiscard]] bool given(const std::string& key) const {
        return settings_.source.places.contains(key);
    }

    void refuse(bool condition, const std::string& key, const std::string& reason) {
        if (condition) faults_.add(settings_.source.locate(key), reason);
    }

    const Settings& settings_;
    Faults& faults_;
};

}  // namespace

void check_combinations(const Settings& settings,
                        const std::function<bool(const std::string&)>& sound, Faults& faults) {
    Combinations combinations(settings, faults);
    if (sound("model.")) combinations.check_model();
    if (sound("model.") && sound("space.boundary")) combinations.check_scales();
    if (sound("space.boundary") && sound("velocity.")) {
        combinations.check_end(0);
        combinations.check_end(1);
    }
    if (sound("model.") && sound("velocity.") && sound("kinetic.")) combinations.check_boltzmann();
    combinations.check_parts();
}

}  // namespace parakin::input
