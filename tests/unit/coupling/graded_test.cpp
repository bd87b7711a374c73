// The lifting and the forces on bodies, on graded cells.
#include <gtest/gtest.h>

#include "cases.hpp"
#include "coupling/chapman_enskog.hpp"
#include "coupling/moment_transfer.hpp"
#include "coupling/surface_fluxes.hpp"
#include "setup/ends.hpp"

namespace parakin::coupling {
namespace {

grid::Grid graded_square(std::vector<SolidSettings> solids) {
    Settings settings;
    settings.velocity.axes.fill({-8, 8, 20});
    SpaceSettings& space = settings.space;
    space.y = space.axis = {0, 1, 8};
    space.spacing = {test::of_x([](double x) { return 1 + 3 * x; }),
                     Formula("a function of y", [](const Variables& at) { return 3 - 2 * at.y; })};
    space.solids = std::move(solids);
    return setup::make_grid(settings);
}

velocity::Layout cube_of_velocities() {
    constexpr Axis axis{-8, 8, 20};
    return velocity::Layout::full({axis, axis, axis}, {});
}

// Differences of a linear profile are exact, at the ends too.
TEST(GradedCells, ChapmanEnskogHasNewtonsStressAndFouriersHeatFlux) {
    const grid::Grid grid = graded_square({});
    const velocity::Layout layout = cube_of_velocities();
    const Gas gas{.knudsen = 0.1, .viscosity_index = 1};
    constexpr auto kind = MaxwellianKind::conservative;
    MomentTransfer transfer(grid, layout, kind,
                            [&] { return std::make_unique<ChapmanEnskog>(layout, kind, gas); }, {});
    std::vector<Moments> cells(grid.cells());
    for (int i = 0; i < grid.cells(); ++i) {
        const Variables at = grid.centre(i, 0);
        cells[i] = conserved({1, {0.3 * at.y, 0, 0}, 1 + 0.2 * at.x});
    }
    velocity::SlabArray f(layout.slab_size(), grid.cells());
    ASSERT_FALSE(transfer.lift(grid::as_doubles(std::span(cells)), f));

    velocity::Projector projector(layout);
    for (int i = 0; i < grid.cells(); ++i) {
        const Primitive state = primitive(projector.project(f[i], layout.sums()));
        const auto [stress, heat_flux] = projector.non_equilibrium(state);
        const double viscosity = 0.1 * state.temperature;
        EXPECT_NEAR(stress[0][1], -viscosity * 0.3, 1e-7);
        EXPECT_NEAR(heat_flux[0], -2.5 * viscosity * 0.2, 1e-7);
    }
}

// A gas at rest with the pressure 1 + 2x + 3y, and the energy flux (5x, 0, 0).
EndFluxes still_gas(const grid::Grid& whole) {
    std::vector<Moments> fluxes;
    for (const grid::Line& line : whole.lines()) {
        for (const grid::Face& face : line.faces) {
            Moments& flux = fluxes.emplace_back();
            flux.momentum[line.axis] = 1 + 2 * face.middle.x + 3 * face.middle.y;
            flux.energy = line.axis == 0 ? 5 * face.middle.x : 0;
        }
    }
    for (const grid::CutFace& cut : whole.cut().faces()) {
        const auto& [axis, side, end, middle, normal, area, body] = cut.face;
        const double pressure = 1 + 2 * middle.x + 3 * middle.y;
        fluxes.push_back(
            {0, {pressure * normal.x, pressure * normal.y, 0}, 5 * middle.x * normal.x});
    }
    return [fluxes](velocity::ConstDistribution /*f*/, double /*time*/) { return fluxes; };
}

// By Gauss's theorem, a body takes up minus the divergence of the flux, times its volume.
TEST(GradedCells, ABodyFeelsArchimedesForce) {
    const auto is_inside = [](const Variables& at) {
        return std::abs(at.x - 0.5) + std::abs(at.y - 0.45) < 0.3;
    };
    const grid::Grid grid = graded_square({{Formula("a square on its corner", is_inside)}});
    const double volume = 2 * 0.3 * 0.3;

    const velocity::Layout layout = cube_of_velocities();
    const velocity::SlabArray f(layout.slab_size(), grid.cells());
    const BlockProjection projection(layout, grid.cells(), 2);
    std::vector<double> entries;
    for (const Diagnostic& diagnostic : surface_fluxes({{0, 1, 1}, 1}, grid, still_gas(grid))) {
        entries.resize(ArrayMap::entries(diagnostic.over, grid) * diagnostic.size());
        diagnostic.measure(f, projection, entries);
        if (diagnostic.name == "body_fluxes") break;
    }
    EXPECT_NEAR(entries[0], -2 * volume, 1e-4);
    EXPECT_NEAR(entries[1], -3 * volume, 1e-4);
    EXPECT_NEAR(entries[3], -5 * volume, 1e-4);
}

}  // namespace
}  // namespace parakin::coupling
