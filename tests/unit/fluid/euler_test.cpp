#include <gtest/gtest.h>

#include "cases.hpp"
#include "setup/ends.hpp"
#include "setup/fluid.hpp"

namespace parakin::fluid {

TEST(Flux, RightwardIsTheIntegralOverPositiveVelocities) {
    for (const double ux : {-9.0, -2.5, -0.3, 0.0, 0.7, 4.0, 12.0}) {
        const Primitive state{1.3, {ux, -0.4, 0.2}, 1.7};
        constexpr double dv = 2e-4;
        Moments sum;
        for (int j = 0; j < 120'000; ++j) {
            const double v = (j + 0.5) * dv;
            const double f = 1.3 * std::exp(-(v - ux) * (v - ux) / 3.4) / std::sqrt(3.4 * test::pi);
            sum = sum + v * f * dv * Moments{1, {v, -0.4, 0.2}, 0.5 * (v * v + 0.2 + 3.4)};
        }
        const Moments error = rightward_flux(state) - sum;
        EXPECT_LT(std::abs(error.mass) + std::abs(error.energy) +
                      std::sqrt(dot(error.momentum, error.momentum)),
                  1e-8);
    }
}

std::unique_ptr<CoarseModel> euler(const Settings& settings) {
    return setup::make_fluid(setup::Case(settings), setup::make_grid(settings));
}

TEST(Euler, AUniformGasFallsFreely) {
    Settings settings = test::small_flow();
    settings.model.force[0] = 2;
    settings.fluid.flux = FluxKind::rusanov;
    std::vector<Moments> cells(settings.space.axis.cells, conserved({3, {}, 1}));
    ASSERT_FALSE(euler(settings)->advance(cells, 0, 0.1));
    EXPECT_NEAR(primitive(cells[4]).velocity[0], 0.2, 1e-15);
}

TEST(Euler, ReportsTheFirstNonPhysicalCell) {
    const Settings settings = test::small_flow();
    std::vector<Moments> cells(settings.space.axis.cells, conserved({1, {}, 1}));
    cells[5].energy = -1;
    EXPECT_EQ(euler(settings)->advance(cells, 0.2, 0.3).value().cell, 5);
    cells[5].energy = 1e30;  // would take for ever
    EXPECT_EQ(euler(settings)->advance(cells, 0.2, 0.3).value().time, 0.2);
}

}  // namespace parakin::fluid
