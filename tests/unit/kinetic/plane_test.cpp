#include <gtest/gtest.h>

#include "setup/ends.hpp"
#include "solve.hpp"
#include "unit/kinetic/fixture.hpp"

namespace parakin::test {
namespace {

// A ring along x between two kinds of wall, with a body that leaves a gap of one cell.
Settings closed_plane(int order, bool moves_along_z) {
    Settings settings = small_flow();
    settings.mode = Mode::kinetic;
    settings.model.collisions = CollisionKind::shakhov;
    settings.kinetic.order = order;
    settings.velocity.axes[0] = {-6, 6, 19};
    if (!moves_along_z) settings.initial[0].velocity[2] = 0;
    settings.time = {0.06, 1, {}};

    SpaceSettings& space = settings.space;
    set_boundary(settings, BoundaryType::periodic);
    space.axis.cells = 6;
    space.y = Axis{0, 1, 4};
    space.boundary_y = {{{BoundaryType::specular}, {BoundaryType::diffuse}}};
    const auto is_inside = [](const Variables& at) {
        return at.x < 0.6 && 0.25 < at.y && at.y < 0.5;
    };
    space.solids = {{Formula("a block", is_inside)}};
    return settings;
}

double mass_of(drivers::ConstState state) {
    const grid::Grid grid = setup::make_grid(closed_plane(2, true));
    double mass = 0;
    for (int cell = 0; cell < grid.cells(); ++cell)
        mass += grid.gas_fraction(cell) * as_moments(state)[cell].mass;
    return mass;
}

TEST(Plane, KeepsItsMassWithAnyVectors) {
    for_each_target([] {
        const drivers::Trajectory run = solve(closed_plane(2, true));
        EXPECT_NEAR(mass_of(run.states[1]), mass_of(run.states[0]), 1e-13);
        EXPECT_GT(gap(run.states[1], run.states[0]), 1e-2);
    });
}

TEST(Plane, TheLayoutsAgreeAtFirstOrder) {
    for (const bool moves_along_z : {false, true}) {
        Settings settings = closed_plane(1, moves_along_z);
        settings.velocity.layout = LayoutChoice::full;
        const drivers::Trajectory full = solve(settings);
        for_each_target([&] {
            EXPECT_LT(gap(solve(closed_plane(1, moves_along_z)).states[1], full.states[1]), 1e-13);
        });
    }
}

}  // namespace
}  // namespace parakin::test
