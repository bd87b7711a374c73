// The fluid solvers and Poisson's field on graded cells, against exact solutions.
#include <gtest/gtest.h>

#include "cases.hpp"
#include "setup/ends.hpp"
#include "setup/fluid.hpp"
#include "setup/model.hpp"

namespace parakin::fluid {
namespace {

constexpr double wave_number = 2 * test::pi;

// A periodic unit line or square, whose widest cells are three times as wide as the narrowest.
Settings graded(int cells, int dimensions) {
    Settings settings = test::small_flow();
    settings.mode = Mode::fluid;
    settings.fluid.order = 2;
    SpaceSettings& space = settings.space;
    space.axis = {0, 1, cells};
    if (dimensions == 2) space.y = space.axis;
    test::set_boundary(settings, BoundaryType::periodic);
    space.boundary_y = space.boundary;
    space.spacing = {test::of_x([](double x) { return 2 + std::sin(wave_number * x + 1); }),
                     Formula("a function of y",
                             [](const Variables& at) { return 2 + std::cos(wave_number * at.y); })};
    return settings;
}

template <class Exact>
std::vector<Moments> sampled(const grid::Grid& grid, Exact exact, double time) {
    std::vector<Moments> cells(grid.cells());
    for (int i = 0; i < grid.cells(); ++i) cells[i] = conserved(exact(grid.centre(i, time)));
    return cells;
}

Moments total(const grid::Grid& grid, const std::vector<Moments>& cells) {
    Moments sum;
    for (int i = 0; i < grid.cells(); ++i) sum = sum + grid.volume(i) * cells[i];
    return sum;
}

double norm(const Moments& m) {
    return std::abs(m.mass) + std::sqrt(dot(m.momentum, m.momentum)) + std::abs(m.energy);
}

// The error in L1 at the end of a run, which must also keep its totals.
template <class Exact>
double error_of(const Settings& settings, Exact exact, double end) {
    const grid::Grid grid = setup::make_grid(settings);
    std::vector<Moments> cells = sampled(grid, exact, 0);
    const Moments before = total(grid, cells);
    EXPECT_FALSE(setup::make_fluid(setup::Case(settings), grid)->advance(cells, 0, end));
    EXPECT_LT(norm(total(grid, cells) - before), 1e-13);
    const std::vector<Moments> expected = sampled(grid, exact, end);
    double error = 0;
    for (int i = 0; i < grid.cells(); ++i) error += grid.volume(i) * norm(cells[i] - expected[i]);
    return error;
}

template <class Error>
void expect_second_order(int cells, Error error_on) {
    EXPECT_GT(std::log2(error_on(cells) / error_on(2 * cells)), 1.8);
}

TEST(GradedEuler, CarriesADensityWaveAtSecondOrder) {
    for (const int dimensions : {1, 2}) {
        const double uy = dimensions - 1;
        const auto wave = [&](const Variables& at) {
            const double phase = at.x - 0.5 * at.t + at.y - uy * at.t;
            const double density = 1 + 0.2 * std::sin(wave_number * phase);
            return Primitive{density, {0.5, uy, 0}, 1 / density};
        };
        expect_second_order(32, [&](int cells) {
            Settings settings = graded(cells, dimensions);
            settings.fluid.flux = FluxKind::rusanov;
            return error_of(settings, wave, 0.05);
        });
    }
}

// The widths jump about, so a slope that ignored them would be wrong in every cell.
TEST(GradedEuler, CarriesALinearProfileExactly) {
    Settings settings = graded(40, 1);
    test::set_boundary(settings, BoundaryType::outflow);
    settings.space.spacing[0] = test::of_x([](double x) { return 4 + std::sin(70 * x); });
    settings.fluid.flux = FluxKind::rusanov;
    const grid::Grid grid = setup::make_grid(settings);
    const auto shear = [](const Variables& at) {
        return Primitive{1, {0.5, 1e-6 * (at.x - 0.5 * at.t), 0}, 1};
    };
    std::vector<Moments> cells = sampled(grid, shear, 0);
    ASSERT_FALSE(setup::make_fluid(setup::Case(settings), grid)->advance(cells, 0, 0.005));
    for (int i = 10; i < 30; ++i)
        EXPECT_NEAR(primitive(cells[i]).velocity[1], shear(grid.centre(i, 0.005)).velocity[1],
                    1e-17);
}

TEST(GradedEuler, StaysPositiveWhereStreamsPart) {
    for (const FluxKind flux : {FluxKind::kinetic, FluxKind::rusanov}) {
        Settings settings = graded(60, 1);
        settings.fluid.flux = flux;
        const grid::Grid grid = setup::make_grid(settings);
        const auto streams = [](const Variables& at) {
            return Primitive{1, {at.x < 0.6 ? -5.0 : 5.0, 0, 0}, 0.1};
        };
        std::vector<Moments> cells = sampled(grid, streams, 0);
        const Moments before = total(grid, cells);
        ASSERT_FALSE(setup::make_fluid(setup::Case(settings), grid)->advance(cells, 0, 0.05));
        EXPECT_LT(norm(total(grid, cells) - before), 1e-12);
        for (const Moments& cell : cells) EXPECT_TRUE(is_physical(primitive(cell)));
    }
}

// Taylor and Green's vortices in 2D, and a shear wave in 1D. The implicit step is of first order in
// time, so the steps shrink as the square of the cells.
TEST(GradedNavierStokes, DampsVorticesAtSecondOrder) {
    constexpr double viscosity = 0.05, end = 0.02;
    for (const int dimensions : {1, 2}) {
        const double ky = (dimensions - 1) * wave_number;
        const auto vortices = [&](const Variables& at) {
            const double x = wave_number * at.x, y = ky * at.y;
            const double speed =
                1e-7 * std::exp(-viscosity * (wave_number * wave_number + ky * ky) * at.t);
            return Primitive{
                1, {speed * std::sin(x) * std::sin(y), speed * std::cos(x) * std::cos(y), 0}, 1};
        };
        expect_second_order(16, [&](int cells) {
            Settings settings = graded(cells, dimensions);
            settings.model.knudsen = viscosity;
            settings.fluid.model = FluidModel::navier_stokes;
            settings.time = {end, 1, cells * cells / 16};
            return error_of(settings, vortices, end);
        });
    }
}

// With E = −∂x φ, the density exp(−φ) is at rest, and without a force a cosine decays.
TEST(GradedDriftDiffusion, IsOfSecondOrder) {
    const auto diffusive = [](int cells) {
        Settings settings = graded(cells, 1);
        settings.model.scaling = Scaling::diffusive;
        return settings;
    };
    expect_second_order(16, [&](int cells) {
        const auto cosine = [](const Variables& at) {
            const double decay = std::exp(-wave_number * wave_number * at.t);
            return Primitive{1 + 0.5 * decay * std::cos(wave_number * at.x), {}, 1};
        };
        return error_of(diffusive(cells), cosine, 0.02);
    });
    expect_second_order(16, [&](int cells) {
        Settings settings = diffusive(cells);
        settings.model.force[0] =
            test::of_x([](double x) { return 0.5 * wave_number * std::cos(wave_number * x); });
        const auto at_rest = [](const Variables& at) {
            return Primitive{std::exp(0.5 * std::sin(wave_number * at.x)), {}, 1};
        };
        return error_of(settings, at_rest, 0.02);
    });
}

// φ = cos(kx)/k² on a ring. Between two potentials, φ has the part x besides.
TEST(GradedPoisson, GivesTheFieldAndThePotentialAtSecondOrder) {
    for (const double slope : {0.0, 1.0}) {
        const auto potential_at = [&](double x) {
            return std::cos(wave_number * x) / (wave_number * wave_number) + slope * x;
        };
        expect_second_order(32, [&](int count) {
            Settings settings = graded(count, 1);
            PoissonSettings& poisson = settings.model.poisson;
            poisson.enabled = true;
            if (slope != 0) {
                test::set_boundary(settings, BoundaryType::outflow);
                poisson.background = 2;
                poisson.potential = {potential_at(0), potential_at(1)};
            }
            const grid::Grid grid = setup::make_grid(settings);
            const auto gas = [](const Variables& at) {
                return Primitive{2 + std::cos(wave_number * at.x), {}, 1};
            };
            const field::Poisson solver = setup::make_poisson(setup::Case(settings)).value();
            std::vector<double> field(count), potential(count);
            solver.solve(sampled(grid, gas, 0), 0, field);
            solver.integrate(field, 0, potential);
            double error = 0;
            for (int i = 0; i < count; ++i) {
                const double x = grid.axis().centre(i);
                error = std::max(
                    {error, std::abs(potential[i] - potential_at(x)),
                     std::abs(field[i] + slope - std::sin(wave_number * x) / wave_number)});
            }
            return error;
        });
    }
}

// On a ring, ∂t E is minus the current less its mean.
TEST(GradedPoisson, FollowsAmperesLawAtSecondOrder) {
    expect_second_order(16, [](int count) {
        Settings settings = graded(count, 1);
        settings.model.poisson.enabled = true;
        const grid::Grid grid = setup::make_grid(settings);
        const auto gas = [](const Variables& at) {
            return Primitive{1, {3 + std::sin(wave_number * at.x), 0, 0}, 1};
        };
        std::vector<double> field(count);
        setup::make_poisson(setup::Case(settings)).value().advance(sampled(grid, gas, 0), 1, field);
        return std::abs(field[0] + std::sin(wave_number * grid.axis().centre(0)));
    });
}

}  // namespace
}  // namespace parakin::fluid
