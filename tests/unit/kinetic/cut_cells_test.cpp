#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "grid/blocks.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "solve.hpp"
#include "unit/kinetic/fixture.hpp"

namespace parakin::test {
namespace {

using Corners = std::vector<std::array<double, 2>>;

// A star within the unit square. Half of them have their corners on faces or centres of 12² cells.
Corners random_star(std::mt19937& random) {
    std::uniform_real_distribution<double> unit;
    const bool snaps = unit(random) < 0.5;
    const int count = 3 + static_cast<int>(5 * unit(random));
    Corners corners;
    for (int n = 0; n < count; ++n) {
        const double angle = 2 * std::numbers::pi * (n + 0.3 * unit(random)) / count;
        const double radius = 0.15 + 0.3 * unit(random);
        corners.push_back({0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle)});
        for (double& place : corners.back()) place = snaps ? std::round(24 * place) / 24 : place;
    }
    return corners;
}

Settings square_with(const std::vector<Corners>& bodies) {
    Settings settings = small_flow();
    settings.mode = Mode::kinetic;
    settings.kinetic.order = 2;
    settings.velocity.axes.fill({-4, 4, 8});
    SpaceSettings& space = settings.space;
    space.y = space.axis = {0, 1, 12};
    set_boundary(settings, BoundaryType::specular);
    space.boundary_y = space.boundary;
    for (const Corners& corners : bodies) space.solids.push_back({.where = {}, .points = corners});
    return settings;
}

double volume_of_gas(const grid::Grid& grid) {
    double sum = 0;
    for (int cell = 0; cell < grid.cells(); ++cell)
        sum += grid.is_solved(cell) ? grid.volume(cell) : 0;
    return sum;
}

TEST(CutCells, APolygonTakesItsOwnArea) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const Corners star = random_star(random);
        double area = 0;
        for (std::size_t n = 0; n < star.size(); ++n) {
            const auto &here = star[n], &next = star[(n + 1) % star.size()];
            area += 0.5 * (here[0] * next[1] - here[1] * next[0]);
        }
        EXPECT_NEAR(volume_of_gas(setup::make_grid(square_with({star}))), 1 - area, 1e-13) << trial;
        EXPECT_NEAR(volume_of_gas(setup::make_grid(square_with({star, star}))), 1 - area, 1e-13);
    }
}

// The step of order 2 suits a volume that drains 1.75 times as fast as a cell.
TEST(CutCells, EveryVolumeIsClosedAndDrainsSlowly) {
    std::mt19937 random(2);
    for (int trial = 0; trial < 200; ++trial) {
        const Corners sheet = random_star(random);
        const grid::Grid grid = setup::make_grid(
            square_with({random_star(random), random_star(random), {{0, sheet[0][1]}, sheet[1]}}));
        for (const grid::CutVolume& volume : grid.cut().volumes()) {
            grid::Point sum;
            std::array<double, 2> drains{};
            for (const grid::CutFace& cut : grid.cut().faces_of(volume)) {
                const grid::Point area = cut.acting_area() * cut.face.normal;
                sum = sum + area;
                drains[0] += std::abs(area.x + area.y) / (2 * volume.size);
                drains[1] += std::abs(area.x - area.y) / (2 * volume.size);
            }
            EXPECT_LT(sum.length(), 1e-13) << trial;
            EXPECT_LT(std::max(drains[0], drains[1]), 1.75 * 24 * (1 + 1e-9)) << trial;
        }
    }
}

// Long levers in crevices made one such shape in forty unstable.
TEST(CutCells, NoiseInAGasAtRestDoesNotGrow) {
    std::mt19937 random(3);
    for (int trial = 0; trial < 60; ++trial) {
        const Corners a = random_star(random), b = random_star(random);
        Settings settings = square_with({{a[0], b[1]}, {a[1], b[0]}, {{1, 0}, a[2], {0.97, 0}}});
        settings.space.solids[1].wall.type = BoundaryType::specular;
        settings.model = {};
        settings.model.knudsen = 3;
        const Formula noise(
            "noise", [](const Variables& at) { return 1 + 1e-9 * std::sin(777 * at.x * at.y); });
        settings.initial = {{noise, {}, 1}};
        const setup::Case run(settings);
        const velocity::Layout layout = setup::choose_layout(run);
        velocity::SlabArray f(layout.slab_size(), run.grid().cells());
        setup::fill_initial(run, layout, f);
        ASSERT_FALSE(setup::make_stepper(run, run.grid(), layout)->advance(f, 0, 2));
        velocity::Projector projector(layout);
        for (int cell = 0; cell < f.cells(); ++cell) {
            if (run.grid().solid(cell) != 0) continue;
            ASSERT_NEAR(projector.project(f[cell]).mass, 1, 3e-9) << trial;
        }
    }
}

TEST(CutCells, BlocksShareTheGasEvenly) {
    EXPECT_EQ(grid::balanced_blocks(std::array{0, 0, 0, 0, 4, 4, 4, 4}, 2), (std::vector{0, 6, 8}));
    EXPECT_EQ(grid::balanced_blocks(std::array{9, 0, 0, 0, 0, 0}, 3), (std::vector{0, 2, 4, 6}));
    const grid::Grid grid =
        setup::make_grid(square_with({{{-1, -1}, {0.5, -1}, {0.5, 2}, {-1, 2}}}));
    EXPECT_EQ(grid.block_of(0, {2, 1})[0], (Range{0, 9}));
}

}  // namespace
}  // namespace parakin::test
