#include <gtest/gtest.h>

#include "kinetic/operators.hpp"
#include "kinetic/steady/sweep.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "unit/kinetic/fixture.hpp"
#include "velocity/grad.hpp"

namespace parakin::test {
namespace {

using velocity::Grad;

// Two streams, which have every stress and heat flux.
Settings crossed_streams(CollisionKind kind) {
    Settings settings = small_flow();
    settings.model.knudsen = 0.5;
    settings.model.collisions = kind;
    if (kind == CollisionKind::boltzmann) settings.model.viscosity_index = 1;
    settings.space.axis.cells = 1;
    settings.velocity.axes.fill({-8, 8, 32});
    settings.velocity.layout = LayoutChoice::full;
    settings.initial = {{0.7, {0.4, -0.2, 0.1}, 0.9}, {0.3, {-0.5, 0.6, -0.3}, 1.2}};
    return settings;
}

// Maxwell molecules have these rates too, but for the error of the integral.
TEST(Targets, TakeTheStressAndTheHeatFluxAwayAtTheirRates) {
    using enum CollisionKind;
    for (const CollisionKind kind : {bgk, shakhov, es_bgk, boltzmann}) {
        const setup::Case run(crossed_streams(kind));
        const velocity::Layout layout = setup::choose_layout(run);
        const velocity::SlabArray slabs(layout.slab_size(), 2);
        setup::fill_initial(run, layout, slabs.part(0, 1));
        const auto collision = kinetic::operator_of(kind).factory(setup::physics_of(run), layout)();
        const double frequency = collision->find_target(slabs[0], slabs[1]).value;

        velocity::GradForm form(layout);
        const Grad moments = form.project(slabs[0]),
                   rate = frequency * (form.project(slabs[1]) - moments);
        for (int k = 0; k < Grad::count; ++k) {
            const double decay = Grad::is_heat_flux(k) && kind != bgk ? 2.0 / 3 : 1;
            const double expected = Grad::is_conserved(k) ? 0 : -decay * moments[k] / 0.5;
            const double allowed =
                Grad::is_conserved(k) ? 1e-13 : (kind == boltzmann ? 1e-2 : 1e-5);
            EXPECT_NEAR(rate[k], expected, allowed)
                << kinetic::operator_of(kind).name << ", moment " << k;
        }
    }
}

// With a source r in the first cell alone, δ falls by s / (ν + s) from cell to cell, where s =
// vx/Δx.
TEST(Sweep, CarriesASourceDownwindAsTheUpwindSchemeDoes) {
    Settings settings = small_flow();
    set_boundary(settings, BoundaryType::periodic);
    const setup::Case run(settings);
    const velocity::Layout layout = setup::choose_layout(run);
    const int cells = run.grid().cells();
    constexpr double frequency = 3;
    for_each_target([&] {
        kinetic::Increments change(layout.slab_size(), cells);
        std::ranges::fill(change[0], 1.0F);
        kinetic::Sweep(run.grid(), layout, 1)
            .solve(std::vector(cells, kinetic::Loss{{frequency}}), change);
        for (int node = 0; node < layout.nodes(0).axis.cells; ++node) {
            const double speed = layout.nodes(0).axis.centre(node) / run.grid().width(0, 0);
            const double ratio = std::max(speed, 0.0) / (frequency + std::abs(speed));
            for (int cell = 0; cell < cells; ++cell)
                EXPECT_NEAR(change[cell][layout.nodes(0).position(node)],
                            std::pow(ratio, cell) / (frequency + std::abs(speed)), 1e-7);
        }
    });
}

}  // namespace
}  // namespace parakin::test
