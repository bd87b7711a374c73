#include "velocity/maxwellian.hpp"

#include <gtest/gtest.h>

#include <random>

#include "cases.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::velocity {
namespace {

// The sum of the Maxwellians of some states.
Buffer slab_of(const Layout& layout, MaxwellianKind kind, const std::vector<Primitive>& states) {
    Maxwellian maxwellian(layout, kind);
    Separable sum(layout);
    for (const Primitive& state : states) {
        EXPECT_TRUE(maxwellian.fit(state)) << state.velocity[0] << ", " << state.temperature;
        sum.add(maxwellian, 1);
    }
    Buffer slab(layout.slab_size());
    sum.blend(0, nullptr, slab.data());
    return slab;
}

const std::array<Axis, 3> uneven{Axis{-7, 8, 29}, Axis{-6, 6, 12}, Axis{-5, 6, 17}};

TEST(Maxwellian, PointwiseSamplesTheGaussian) {
    const Layout layout = Layout::full(uneven);
    const Buffer slab = slab_of(layout, MaxwellianKind::pointwise, {{2, {1, -0.5, 0.25}, 1.5}});
    const Vector3 c{uneven[0].centre(20) - 1, uneven[1].centre(3) + 0.5,
                    uneven[2].centre(9) - 0.25};
    EXPECT_NEAR(slab[(3 * 17 + 9) * layout.width() + layout.nodes(0).position(20)],
                2 * std::pow(3 * test::pi, -1.5) * std::exp(-dot(c, c) / 3), 1e-18);
}

// An exponent that is rounded carries its own relative error into the result.
TEST(Maxwellian, FactorsAreAccurateUntilTheyUnderflowToZero) {
    const Axis axis{-8, 8, 4001};
    const Layout layout = Layout::reduced({axis, uneven[1], uneven[2]});
    Maxwellian maxwellian(layout, MaxwellianKind::pointwise);
    ASSERT_TRUE(maxwellian.fit({1, {}, 0.03125}));
    for (int j = 0; j < axis.cells; ++j) {
        const double exponent = 16 * axis.centre(j) * axis.centre(j);
        const double exact = std::isnormal(std::exp(-exponent)) ? std::exp(-exponent) : 0;
        EXPECT_NEAR(maxwellian.factor(0)[layout.nodes(0).position(j)], exact,
                    5e-16 * (1 + exponent) * exact);
    }
}

TEST(Maxwellian, ConservativeHasItsMomentsWhereverItExists) {
    std::mt19937 engine(7);
    std::uniform_real_distribution<double> uniform(0, 1);
    for (const Layout& layout : {Layout::full(uneven), Layout::reduced(uneven)}) {
        Projector projector(layout);
        for (int i = 0; i < 500; ++i) {
            const Vector3 u{14 * uniform(engine) - 6.5, 10 * uniform(engine) - 5,
                            9 * uniform(engine) - 4};
            const auto [coldest, hottest] = temperature_range(uneven, u);
            const double near_end = std::pow(1e-6, uniform(engine));
            const double part = i % 2 == 0 ? near_end : 1 - near_end;
            const Primitive state{3, u, coldest + part * (hottest - coldest)};
            const Buffer slab = slab_of(layout, MaxwellianKind::conservative, {state});
            EXPECT_LT(largest_difference(primitive(projector.project(slab.data())), state), 1e-12);
        }
    }
}

TEST(Maxwellian, ConservativeRefusesWhatTheGridCannotHold) {
    const Layout layout = Layout::reduced({Axis{-8, 8, 32}, Axis{-8, 8, 32}, Axis{-8, 8, 32}});
    Maxwellian maxwellian(layout, MaxwellianKind::conservative);
    EXPECT_FALSE(maxwellian.fit({1, {}, 0.0624}));  // the nearest nodes are 0.25 away
    EXPECT_TRUE(maxwellian.fit({1, {}, 0.0626}));
    EXPECT_TRUE(maxwellian.fit({1, {0.25, 0.25, 0.25}, 1e-6}));
    EXPECT_FALSE(maxwellian.fit({1, {}, 7.76 * 7.76}));
    EXPECT_FALSE(maxwellian.fit({1, {7.8, 0, 0}, 1}));
    EXPECT_FALSE(maxwellian.fit({-1, {}, 1}));
    EXPECT_FALSE(maxwellian.fit({1, {std::nan(""), 0, 0}, 1}));
}

TEST(Hermite, AddsAStressAndAHeatFluxAndNoConservedMoments) {
    const std::array axes{Axis{-9, 10, 37}, Axis{-9, 9, 36}, Axis{-10, 9, 35}};
    const Primitive state{2, {0.5, -0.3, 0.2}, 1.1};
    const NonEquilibrium given{{{{0.3, 0.1, -0.2}, {0.1, -0.4, 0.05}, {-0.2, 0.05, 0.1}}},
                               {0.2, -0.1, 0.3}};
    for (const Layout& layout : {Layout::full(axes), Layout::reduced(axes, all_sums)}) {
        Maxwellian maxwellian(layout, MaxwellianKind::conservative);
        ASSERT_TRUE(maxwellian.fit(state));
        Separable sum(layout);
        sum.add(maxwellian, 1, given);
        Buffer slab(layout.slab_size());
        sum.blend(0, nullptr, slab.data());

        Projector projector(layout);
        EXPECT_LT(largest_difference(primitive(projector.project(slab.data(), all_sums)), state),
                  1e-14);
        const NonEquilibrium found = projector.non_equilibrium(state);
        for (int a = 0; a < 3; ++a) {
            EXPECT_NEAR(found.heat_flux[a], given.heat_flux[a], 1e-11);
            for (int b = 0; b < 3; ++b) EXPECT_NEAR(found.stress[a][b], given.stress[a][b], 1e-11);
        }
    }
}

// Beams of density ρ at offsets d from their mean have
// σ = Σ ρ (d d − |d|² I/3) and q = ½ Σ ρ d (|d|² + 5θ).
TEST(Projector, GivesTheStressAndHeatFluxOfTwoBeams) {
    const Layout layout = Layout::full({Axis{-10, 10, 41}, Axis{-10, 10, 40}, Axis{-10, 10, 39}});
    const Vector3 d{0.3, -0.4, 0.5};
    const Buffer slab = slab_of(layout, MaxwellianKind::conservative,
                                {{2, {1 + d[0], 0.5 + d[1], d[2] - 1}, 1},
                                 {1, {1 - 2 * d[0], 0.5 - 2 * d[1], -2 * d[2] - 1}, 0.8}});
    Projector projector(layout);
    const auto part =
        projector.non_equilibrium(primitive(projector.project(slab.data(), all_sums)));
    for (int a = 0; a < 3; ++a) {
        EXPECT_NEAR(part.heat_flux[a], d[a] * (1 - 3 * dot(d, d)), 1e-11);
        for (int b = 0; b < 3; ++b) {
            EXPECT_NEAR(part.stress[a][b], 6 * d[a] * d[b] - (a == b ? 2 * dot(d, d) : 0), 1e-11);
        }
    }
}

}  // namespace
}  // namespace parakin::velocity
