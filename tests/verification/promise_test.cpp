// The promise: with default settings, whenever the kinetic run finishes, parareal finishes too, and
// within 10 tolerances of it.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "solve.hpp"
#include "verification/random_cases.hpp"

namespace parakin::test {
namespace {

// How many tolerances off parareal stops, or nothing if the kinetic run fails.
std::optional<double> tolerances_off(const Overrides& overrides) {
    const Settings settings = parse_settings(base, "case", overrides);
    std::optional<drivers::Trajectory> kinetic;
    try {
        kinetic = solve_kinetic(settings);
    } catch (const RunError&) {
        return std::nullopt;
    }
    return gap(solve(settings).states.all(), kinetic->states.all()) / settings.parareal.tolerance;
}

void check_random_cases(unsigned seed, int count, RandomCases::Kind kind = RandomCases::plain) {
    RandomCases cases(seed, kind);
    int finished = 0;
    double worst = 0;
    for (int i = 0; i < count; ++i) {
        const Overrides overrides = cases.next();
        SCOPED_TRACE(fmt::format("\"{}\"", fmt::join(overrides, "\" \"")));
        const auto off = tolerances_off(overrides);
        if (!off) continue;
        EXPECT_LE(*off, 10);
        worst = std::max(worst, *off);
        ++finished;
    }
    EXPECT_GT(finished, 0.9 * count);
    fmt::print("{} kinetic runs finished; the worst parareal run was {:.2f} tolerances off\n",
               finished, worst);
}

TEST(Promise, RandomCases) { check_random_cases(1, 200); }

TEST(Promise, SlowManyRandomCases) { check_random_cases(2, 2000); }

TEST(Promise, RandomPhysics) { check_random_cases(3, 80, RandomCases::varied); }

TEST(Promise, SlowMuchRandomPhysics) { check_random_cases(4, 600, RandomCases::varied); }

TEST(Promise, SubtleCases) { check_random_cases(5, 25, RandomCases::subtle); }

TEST(Promise, SlowManySubtleCases) { check_random_cases(6, 300, RandomCases::subtle); }

TEST(Promise, ThinGases) { check_random_cases(7, 30, RandomCases::thin); }

TEST(Promise, SlowManyThinGases) { check_random_cases(8, 300, RandomCases::thin); }

TEST(Promise, KineticCoarseModel) { check_random_cases(9, 12, RandomCases::kinetic); }

TEST(Promise, SlowManyKineticCoarseModels) { check_random_cases(10, 300, RandomCases::kinetic); }

TEST(Promise, HardFlows) { check_random_cases(15, 5, RandomCases::hard); }

TEST(Promise, SlowManyHardFlows) { check_random_cases(16, 100, RandomCases::hard); }

TEST(Promise, Windows) { check_random_cases(11, 40, RandomCases::chained); }

TEST(Promise, SlowManyWindows) { check_random_cases(12, 400, RandomCases::chained); }

TEST(Promise, Planes) { check_random_cases(13, 15, RandomCases::planar); }

TEST(Promise, SlowManyPlanes) { check_random_cases(14, 300, RandomCases::planar); }

TEST(Promise, CasesThatFoolSimplerRules) {
    const std::vector<Overrides> cases{
        {"initial.density=1+0.0003*sin(2*pi*x)", "initial.velocity=1", "model.knudsen=10",
         "time.end=2", "time.slices=64"},
        {"initial.density=0.001", "initial.velocity=0.001*sin(pi*x)", "model.knudsen=10",
         "time.end=0.25", "time.slices=100", "parareal.tolerance=1e-5", "space.cells=40"},
        {"model.force=3", "model.knudsen=1e-3", "time.end=4"},
        {"model.force=t > 0.995 ? 0.1 : 0", "initial.velocity.1=1e-4*sin(pi*x)", "space.cells=20",
         "velocity.cells=16", "time.slices=300"}};
    for (const Overrides& overrides : cases) {
        EXPECT_LE(tolerances_off(overrides).value(), 10) << overrides[0];
    }
}

}  // namespace
}  // namespace parakin::test
