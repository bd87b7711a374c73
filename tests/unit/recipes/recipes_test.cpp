// The recipes of docs/extending.md, which extract.cmake copies from the page into page/.
#include <gtest/gtest.h>

#include "cases.hpp"
#include "input/faults.hpp"
#include "input/section.hpp"
#include "kinetic/steppers/stepper.hpp"
#include "kinetic/transport/muscl.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "solve.hpp"

// The new headers.
#include "page/my_model.hpp"
#include "page/src/fluid/damped.hpp"
#include "page/src/kinetic/relaxation/slow_heat.hpp"
#include "page/src/kinetic/walls/sieve.hpp"

// The tables, with their new rows.
#include "page/src/kinetic/operators.cpp"
#include "page/src/setup/ends.cpp"
#include "page/src/setup/fluid.cpp"

// Only compiled: a whole run needs MPI and files.
inline void run_my_model() {
#include "page/main.cpp"
}

namespace parakin::test {
namespace {

// On [0, 1], with ε = τ = 1.
Settings uniform_gas(std::vector<InitialPart> parts, BoundaryType ends, double duration) {
    Settings settings;
    settings.mode = Mode::kinetic;
    settings.model.knudsen = 1;
    settings.space.axis = {0, 1, 8};
    set_boundary(settings, ends);
    settings.velocity.axes = {Axis{-8, 8, 96}, Axis{-8, 8, 24}, Axis{-8, 8, 24}};
    settings.initial = std::move(parts);
    settings.time = {duration, 1, 100};
    settings.kinetic.order = 2;
    return settings;
}

velocity::SlabArray evolve(const setup::Case& run, const kinetic::Domain& domain,
                           const kinetic::CollisionFactory& collision) {
    velocity::SlabArray f(domain.layout.slab_size(), domain.grid.cells());
    setup::fill_initial(run, domain.layout, f);
    kinetic::Stepper stepper(
        domain,
        std::make_unique<kinetic::Muscl>(domain.grid, domain.layout, run.methods.force_flux, false),
        collision, {});
    EXPECT_FALSE(stepper.advance(f, 0, run.settings.time.end));
    return f;
}

TEST(Recipes, AnOwnCoarseModelConvergesToTheKineticSolution) {
    const Settings settings = small_flow();
    const MyModel model;
    const int last = settings.time.slices;
    EXPECT_LT(gap(solve(settings, &model).states[last], solve_kinetic(settings).states[last]),
              settings.parareal.tolerance);
}

// Two streams of θ = 1 with no net momentum start with σxx = ⅔ Σ ρu² = 1/2 and qx = ½ Σ ρu³ = 3/8.
TEST(Recipes, TheOperatorRelaxesTheHeatFluxAtHalfTheRateOfTheStress) {
    const kinetic::Operator& row = kinetic::operators_row;
    const setup::Case run(
        uniform_gas({{0.25, {1.5, 0, 0}, 1}, {0.75, {-0.5, 0, 0}, 1}}, BoundaryType::periodic, 1));
    const auto layout = velocity::Layout::reduced(run.settings.velocity.axes, row.sums);
    kinetic::Physics physics = setup::physics_of(run);
    physics.gas.prandtl = row.prandtl.value();
    physics.sums = row.sums;

    const auto f =
        evolve(run, setup::domain_of(run, run.grid(), layout), row.factory(physics, layout));
    velocity::Projector projector(layout);
    const auto part = projector.non_equilibrium(primitive(projector.project(f[0], row.sums)));
    EXPECT_NEAR(part.stress[0][0], 0.5 * std::exp(-1), 1e-5);
    EXPECT_NEAR(part.heat_flux[0], 0.375 * std::exp(-0.5), 1e-5);
}

// Without collisions, the gas that arrives at each wall has the flux ρ √(θ/2π) until molecules have
// crossed from the other wall.
TEST(Recipes, TheWallLetsHalfOfTheArrivingMassGo) {
    constexpr double duration = 0.05;
    Settings settings = uniform_gas({{1, {0, 0, 0}, 1}}, BoundaryType::specular, duration);
    settings.model.collisions = CollisionKind::none;
    const setup::Case run(settings);
    const velocity::Layout layout = setup::choose_layout(run);
    kinetic::Domain domain = setup::domain_of(run, run.grid(), layout);
    domain.make_wall = [&](const grid::Face& face, const velocity::Layout& of_wall) {
        const velocity::Normal normal = kinetic::normal_of(face);
        return setup::ends_row.make({run.grid().end(face.end), normal, of_wall, {}, {}});
    };

    const auto f =
        evolve(run, domain,
               kinetic::operator_of(CollisionKind::none).factory(setup::physics_of(run), layout));
    velocity::Projector projector(layout);
    double lost = 1;
    for (int cell = 0; cell < f.cells(); ++cell)
        lost -= projector.project(f[cell]).mass * run.grid().volume(cell);
    const double arrived = 2 * duration / std::sqrt(2 * pi);
    EXPECT_NEAR(lost / arrived, 0.5, 1e-3);  // the midpoint rule in vx is Δv²/24 = 0.12% off
}

TEST(Recipes, TheFluidModelDampsTheMomentumAtTheRateOne) {
    Settings settings = uniform_gas({{1, {1, 0, 0}, 1}}, BoundaryType::periodic, 1);
    settings.time.fine_steps = 1000;
    const setup::Case run(settings);
    fluid::EulerOptions options;
    options.cfl = 0.5;
    options.speed_limit = 100;
    options.kinetic_steps = setup::step_rule(settings);
    const auto model = setup::fluid_row.make(run.grid(), setup::make_force(run, run.grid()),
                                             options, setup::gas_of(settings.model));

    std::vector<Moments> cells = setup::initial_moments(run);
    EXPECT_FALSE(model->advance(cells, 0, 1));
    EXPECT_NEAR(cells[0].momentum[0], std::exp(-1), 2e-4);  // implicit Euler is Δt/2e off
}

TEST(Recipes, TheKeyIsReadAndChecked) {
    using input::count;
    struct : CheckpointSettings{
#include "page/include/parakin/core/settings.hpp"
             } checkpoint;
    std::vector<input::Key> keys;
    const input::Section key(keys, "checkpoint.");
#include "page/src/input/keys.cpp"

    const input::Value& value = keys.at(0).value;
    const auto take = [&](const char* text) {
        value.read(input::scalar_node(text));
        value.check();
    };
    EXPECT_EQ(keys[0].name, "checkpoint.copies");
    EXPECT_EQ(value.write().text, "1");
    take("3");
    EXPECT_EQ(checkpoint.copies, 3);
    EXPECT_THROW(take("0"), input::BadValue);
}

}  // namespace
}  // namespace parakin::test
