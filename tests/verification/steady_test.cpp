// What `steady` promises: the flow is within 10 tolerances of the discrete steady state, and a
// closed chamber has kept what its ends keep.
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "coupling/steady/isolation.hpp"
#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"
#include "setup/steady.hpp"
#include "setup/symmetry.hpp"
#include "verification/steady_cases.hpp"

namespace parakin::test {
namespace {

using velocity::Grad;
using Flow = std::vector<Grad>;

setup::Case case_of(const std::string& input, const std::vector<std::string>& overrides) {
    const setup::Case given(parse_settings(input, "case.yaml", overrides));
    setup::require_steady_state(given);
    return given.with(setup::find_symmetry(given));
}

class SteadyRun {
public:
    explicit SteadyRun(const std::string& input, const std::vector<std::string>& overrides = {})
        : case_(case_of(input, overrides)),
          layout_(setup::choose_layout(case_)),
          f_(layout_.slab_size(), grid().cells()),
          solver_(setup::make_steady_solver(case_, grid(), layout_, timers_)) {
        solver_->begin([&](velocity::Distribution f) { setup::fill_initial(case_, layout_, f); });
        solver_->take_best(f_);
    }

    /// Whether the estimate comes within the tolerance. If not, the flow is the best one.
    bool converges(double tolerance, int most_iterations = 500) {
        for (int n = 0; n < most_iterations; ++n) {
            if (solver_->iterate(f_) <= tolerance) return true;
        }
        solver_->take_best(f_);
        return false;
    }

    [[nodiscard]] const grid::Grid& grid() const { return case_.grid(); }
    [[nodiscard]] std::vector<coupling::Isolation> chambers() const {
        return coupling::find_isolations(grid(), setup::make_force(case_, grid()).initial().cells,
                                         0);
    }
    [[nodiscard]] Flow flow() const {
        velocity::GradForm form(layout_);
        Flow all;
        for (int cell = 0; cell < grid().cells(); ++cell)
            all.push_back(grid().is_solved(cell) ? form.project(f_[cell]) : Grad());
        return all;
    }
    [[nodiscard]] Moments total(const Flow& flow, const std::vector<int>& cells) const {
        Moments sum;
        for (const int cell : cells) sum = sum + grid().volume(cell) * flow[cell].conserved();
        return sum;
    }
    /// What enters through all ends and bodies together, for a unit of their area.
    [[nodiscard]] Moments imbalance() {
        const std::vector<Moments> fluxes = solver_->end_fluxes(f_);
        Moments sum;
        double area = 0;
        const Moments* flux = fluxes.data();
        for (const grid::Line& line : grid().lines()) {
            for (const grid::Face& face : line.faces) {
                sum = sum + face.normal[line.axis] * face.area * *flux++;
                area += face.area;
            }
        }
        for (const grid::CutFace& cut : grid().cut().faces()) {
            // The lines have counted their sides of the links, and so these cancel them.
            sum = sum + cut.face.area * *flux++;
        }
        return 1 / area * sum;
    }

private:
    setup::Case case_;
    velocity::Layout layout_;
    velocity::SlabArray f_;
    Timers timers_;
    std::unique_ptr<coupling::SteadySolver> solver_;
};

// ρ, u, θ, the stress and the heat flux of a flow's dense cells, in the units of its densest and
// hottest gas.
class Yardstick {
public:
    explicit Yardstick(const Flow& flow) {
        for (const Grad& cell : flow) density_ = std::max(density_, cell[Grad::mass]);
        for (int cell = 0; cell < std::ssize(flow); ++cell) {
            if (is_thin(flow[cell][Grad::mass], density_)) continue;
            dense_.push_back(cell);
            temperature_ = std::max(temperature_, primitive(flow[cell].conserved()).temperature);
        }
    }

    /// The largest span of any of ρ, u and θ, or size of any other moment.
    [[nodiscard]] double variation(const Flow& flow) const {
        double largest = 0;
        for (int k = 0; k < Grad::count; ++k) {
            const auto [least, most] = std::ranges::minmax(values(flow, k));
            largest =
                std::max(largest, Grad::is_conserved(k) ? most - least : std::max(most, -least));
        }
        return largest;
    }
    [[nodiscard]] double distance(const Flow& a, const Flow& b) const {
        double largest = 0;
        for (int k = 0; k < Grad::count; ++k) {
            const std::vector first = values(a, k), second = values(b, k);
            for (std::size_t n = 0; n < first.size(); ++n)
                largest = std::max(largest, std::abs(first[n] - second[n]));
        }
        return largest;
    }
    [[nodiscard]] double mass_flux() const { return density_ * std::sqrt(temperature_); }
    [[nodiscard]] double energy_flux() const { return mass_flux() * temperature_; }

private:
    [[nodiscard]] std::vector<double> values(const Flow& flow, int k) const {
        std::vector<double> all;
        for (const int cell : dense_) {
            const auto [density, u, temperature] = primitive(flow[cell].conserved());
            const double speed = std::sqrt(temperature_);
            const std::array own{density / density_, u[0] / speed, u[1] / speed, u[2] / speed,
                                 temperature / temperature_};
            const double unit = density_ * temperature_ * (Grad::is_heat_flux(k) ? speed : 1);
            all.push_back(Grad::is_conserved(k) ? own.at(k) : flow[cell][k] / unit);
        }
        return all;
    }

    double density_ = 0;
    double temperature_ = 0;
    std::vector<int> dense_;
};

// The steady state is the same iteration taken a hundred times further, as far as round-off lets it
// go. The fluxes through the ends show apart from any estimate that it is one.
bool keeps_the_promise(unsigned seed) {
    constexpr double tolerance = 1e-5, round_off = 2e-11;
    const std::string input = SteadyCase(seed).input();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, input));
    SteadyRun run(input);
    const Flow initial = run.flow();
    const bool converged = run.converges(tolerance);
    const Flow found = run.flow();
    const std::vector chambers = run.chambers();
    for (const coupling::Isolation& isolation : chambers) {
        if (!isolation.keeps_mass) continue;
        const std::vector<int>& cells = isolation.chamber.cells;
        EXPECT_NEAR(run.total(found, cells).mass / run.total(initial, cells).mass, 1, 1e-10);
    }
    if (!converged) return false;

    const Moments imbalance = run.imbalance();
    run.converges(0.01 * tolerance, 100);
    const Flow limit = run.flow();
    const Yardstick yardstick(limit);
    // A flow that nothing drives ends uniform, and counts against the way that it has come.
    const double variation = chambers.front().is_driven ? yardstick.variation(limit)
                                                        : yardstick.distance(initial, limit);
    const double allowed = 10 * tolerance * variation + round_off;
    EXPECT_LT(yardstick.distance(found, limit), allowed);
    EXPECT_LT(std::abs(imbalance.mass) / yardstick.mass_flux(), allowed);
    if (!chambers.front().is_forced) {
        EXPECT_LT(std::abs(imbalance.energy) / yardstick.energy_flux(), 10 * allowed);
    }
    return true;
}

void expect_nearly_all_converge(unsigned first, unsigned count) {
    std::vector<unsigned> unconverged;
    for (unsigned seed = first; seed < first + count; ++seed) {
        if (!keeps_the_promise(seed)) unconverged.push_back(seed);
    }
    fmt::print("{} of {} did not converge: {}\n", unconverged.size(), count, unconverged);
    EXPECT_LE(unconverged.size(), count / 50);
}

TEST(Steady, RandomCases) { expect_nearly_all_converge(0, 300); }

TEST(Steady, SlowManySteadyCases) { expect_nearly_all_converge(300, 1700); }

constexpr const char* stirred_gas = R"yaml(
mode: steady
model: {knudsen: 0.1, collisions: shakhov}
space: {range: [0, 1], cells: 32, boundary: specular}
velocity: {range: [-7, 7], cells: [28, 16, 16]}
initial: {density: "1 + 0.3*cos(2*pi*x)", velocity: [0.4, "0.2*cos(2*pi*x)", 0], temperature: 1}
)yaml";

// The means of ρ, ρ uy and ρ (uy² + 3θ) are 1, 0.03 and 3.02.
TEST(Steady, AnIsolatedGasComesToTheMaxwellianOfItsTotals) {
    for (const auto& [ends, ux] : {std::pair{"specular", 0.0}, std::pair{"periodic", 0.4}}) {
        SteadyRun run(stirred_gas, {fmt::format("space.boundary={}", ends)});
        ASSERT_TRUE(run.converges(1e-9));
        const Primitive expected{1, {ux, 0.03, 0}, (3.02 + 0.4 * 0.4 - ux * ux - 0.03 * 0.03) / 3};
        for (const Grad& cell : run.flow())
            EXPECT_LT(largest_difference(primitive(cell.conserved()), expected), 1e-8) << ends;
    }
}

// ρ falls as exp(−x/θ), and θ is such that the heat makes up for the potential energy.
TEST(Steady, AGasSettlesBetweenMirrorsWithItsEnergy) {
    SteadyRun run(stirred_gas, {"model.force=-1", "space.cells=64", "model.knudsen=0.01",
                                "initial={density: 1, temperature: 1}"});
    ASSERT_TRUE(run.converges(1e-4));
    double theta = 1;
    for (int n = 0; n < 50; ++n) theta = 1 + (0.5 - theta + 1 / std::expm1(1 / theta)) / 1.5;
    const Flow flow = run.flow();
    for (int cell = 0; cell < run.grid().cells(); ++cell) {
        const Primitive gas = primitive(flow[cell].conserved());
        const double height = run.grid().centre(cell, 0).x;
        EXPECT_NEAR(gas.temperature, theta, 2e-3);
        EXPECT_NEAR(gas.density, -std::exp(-height / theta) / theta / std::expm1(-1 / theta), 3e-3);
    }
}

constexpr const char* two_chambers = R"yaml(
mode: steady
model: {knudsen: 0.02}
space:
  range: [[0, 1], [0, 1]]
  cells: [15, 8]
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1.5}
    bottom: specular
    top: specular
  solids: [{where: "abs(x - 0.5) < 0.1", temperature: 1}]
velocity: {range: [-6, 6], cells: 14}
initial: {density: "x < 0.5 ? 3 : 1", temperature: 1.2}
)yaml";

TEST(Steady, EachChamberKeepsItsOwnMassInEveryIterate) {
    for (const int iterations : {1, 2, 5, 100}) {
        SteadyRun run(two_chambers);
        EXPECT_EQ(run.converges(1e-9, iterations), iterations == 100);
        const std::vector chambers = run.chambers();
        ASSERT_EQ(chambers.size(), 2);
        EXPECT_NEAR(run.total(run.flow(), chambers[0].chamber.cells).mass, 3 * 0.4, 1e-12);
        EXPECT_NEAR(run.total(run.flow(), chambers[1].chamber.cells).mass, 1 * 0.4, 1e-12);
    }
}

// Each wall sends half of a Maxwellian across, whatever lies at the sides. So θ is the geometric
// mean of theirs. A molecule passes the sides some hundred times on its way.
TEST(Steady, ANarrowStripWithoutCollisionsTakesFewIterations) {
    for (const char* sides : {"periodic", "specular"}) {
        SteadyRun run(two_chambers, {"model={collisions: none}", "space.solids=null",
                                     "space.range=[[0,1],[0,0.01]]", "initial.density=1",
                                     "velocity.cells=[200,14,14]", "space.cells=[8,2]",
                                     fmt::format("space.boundary.bottom={}", sides),
                                     fmt::format("space.boundary.top={}", sides)});
        ASSERT_TRUE(run.converges(1e-5, 30)) << sides;
        for (const Grad& cell : run.flow())
            EXPECT_NEAR(primitive(cell.conserved()).temperature, std::sqrt(1.5), 1e-3);
    }
}

// The changes of f are held in single precision, whose range these densities would leave.
TEST(Steady, TheUnitOfDensityDoesNotMatter) {
    for (const double density : {1e-45, 1e45}) {
        SteadyRun run(stirred_gas,
                      {"space.boundary={left: specular, right: {type: diffuse, temperature: 1.3}}",
                       fmt::format("initial={{density: {}, temperature: 1}}", density)});
        ASSERT_TRUE(run.converges(1e-8));
        const Primitive gas = primitive(run.flow().front().conserved());
        EXPECT_NEAR(gas.density / density, 1, 1e-7);
        EXPECT_NEAR(gas.temperature, 1.3, 1e-7);
    }
}

// The molecules at rest in the plane gain speed along z for ever.
TEST(Steady, AFlowThatRunsAwayIsNotSteady) {
    SteadyRun run(two_chambers,
                  {"model={collisions: none, force: [0, 0, 0.001]}", "velocity.cells=15"});
    EXPECT_FALSE(run.converges(1e-5, 40));
}

TEST(Steady, AnUndefinedCollisionRateIsNamed) {
    SteadyRun run(stirred_gas,
                  {"model.collision_rate=sqrt(1.2 - theta)",
                   "space.boundary={left: specular, right: {type: diffuse, temperature: 1.3}}"});
    try {
        run.converges(1e-5);
        FAIL() << "the iteration went on";
    } catch (const RunError& error) {
        EXPECT_NE(std::string(error.what()).find("model.collision_rate"), std::string::npos);
    }
}

}  // namespace
}  // namespace parakin::test
