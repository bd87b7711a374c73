#include <fmt/core.h>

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
    if (sound("space.boundary") && sound("velocity.")) {
        combinations.check_end(0);
        combinations.check_end(1);
    }
    combinations.check_parts();
}

}  // namespace parakin::input
