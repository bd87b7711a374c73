// The promise: with default settings, whenever the kinetic run finishes, parareal finishes too, and
// within 10 tolerances of it.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <random>

#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "solve.hpp"

namespace parakin::test {
namespace {

using Overrides = std::vector<std::string>;

constexpr const char* base = R"(
model: {knudsen: 1}
space: {range: [0, 2], cells: 50, boundary: periodic}
velocity: {range: [-8, 8], cells: 32}
initial: {density: 1, temperature: 1}
time: {end: 1}
)";

// How many tolerances off parareal stops, or nothing if the kinetic run fails.
std::optional<double> tolerances_off(const Overrides& overrides) {
    const Settings settings = parse_settings(base, "case", overrides);
    std::optional<parareal::Trajectory> kinetic;
    try {
        kinetic = solve_kinetic(settings);
    } catch (const RunError&) {
        return std::nullopt;
    }
    return gap(solve(settings).states.all(), kinetic->states.all()) / settings.parareal.tolerance;
}

class RandomCases {
public:
    // `varied` adds the other operators, ends and forces, and second order.
    RandomCases(unsigned seed, bool varied) : engine_(seed), varied_(varied) {}

    Overrides next() {
        keys_.clear();
        const int cells = static_cast<int>(uniform(16, 50));
        const int slices = static_cast<int>(logarithmic(2, 65));
        const double steps = std::round(logarithmic(0.6, 100));
        const double longest = 0.9 * 2 / cells / 8;
        set("model.knudsen={}", logarithmic(1e-6, 10));
        set("space.cells={}", cells);
        set("time.slices={}", slices);
        set("time.fine_steps={}", slices * steps);
        set("time.end={}", std::min(8.0, slices * steps * longest * uniform(0.3, 1)));
        set("parareal.tolerance={}", logarithmic(1e-10, 1e-3));
        if (chance(0.4)) set("space.boundary={}", "outflow");
        if (chance(0.2)) set("model.collision_rate={}", "rho*sqrt(theta)");
        if (chance(0.3)) set("model.force={}*sin(pi*x)+{}", uniform(-2, 2), uniform(-1, 1));
        choose_flow();
        if (varied_) choose_physics();
        return keys_;
    }

private:
    void choose_flow() {
        const double scale = chance(0.2) ? logarithmic(1e-3, 10) : 1;
        const double kind = uniform(0, 1);
        if (kind < 0.35) {  // a jump
            set("initial.density={}*(x<1 ? 1 : {})", scale, logarithmic(1e-3, 1));
            set("initial.temperature=x<1 ? {} : {}", uniform(0.5, 2), uniform(0.5, 2));
            set("initial.velocity=x<1 ? {} : {}", uniform(-1.5, 1.5), uniform(-1.5, 1.5));
        } else {  // a wave, weak or strong
            const double size = kind < 0.7 ? logarithmic(1e-6, 1e-2) : uniform(0.1, 0.7);
            set("initial.density={}*(1+{}*sin(2*pi*x))", scale, size * uniform(0, 1));
            set("initial.temperature=1+{}*cos(pi*x)", size * uniform(0, 1));
            set("initial.velocity={}+{}*sin(pi*x)", uniform(-1, 1), size * uniform(0, 2));
        }
        if (chance(0.4)) set("initial.velocity.1={}*cos(pi*x)", logarithmic(1e-4, 1.5));
        if (chance(0.2)) set("initial.velocity.2=x<0.7 ? {} : 0", uniform(-1, 1));
        if (chance(0.2))
            set("initial.1={{density: {}, velocity: 2, temperature: 0.5}}", 0.3 * scale);
    }

    void choose_physics() {
        if (chance(0.25)) set("model.poisson.debye_length={}", logarithmic(0.2, 3));
        if (chance(0.2)) return choose_diffusive();
        if (chance(0.3)) set("fluid.model={}", "navier_stokes");
        if (chance(0.3)) set("parareal.lifting={}", "chapman_enskog");
        if (chance(0.5)) set("kinetic.order={}", 2);
        if (chance(0.5))
            set("model.collisions={}", chance(0.7) || needs_viscosity() ? "shakhov" : "none");
        if (chance(0.3)) set("model.force.1={}*cos(3*t)", uniform(-1, 1));
        if (chance(0.3)) return;
        for (const char* side : {"left", "right"}) {
            const double kind = uniform(0, 1);
            if (kind < 0.25) {
                set("space.boundary.{}=specular", side);
            } else if (kind < 0.5) {
                set("space.boundary.{}={{type: inflow, density: {}, velocity: {}, temperature: 1}}",
                    side, logarithmic(0.1, 2), uniform(-1, 1));
            } else {
                set("space.boundary.{}={{type: diffuse, temperature: {}, velocity: [0, {}, 0], "
                    "accommodation: {}}}",
                    side, 1 + logarithmic(1e-4, 1), logarithmic(1e-4, 1), uniform(0.2, 1));
            }
        }
    }

    void choose_diffusive() {
        set("model.scaling={}", "diffusive");
        set("time.end={}", logarithmic(0.01, 0.1));
        const double kind = uniform(0, 1);
        set("space.boundary={}", kind < 0.6 ? (kind < 0.3 ? "periodic" : "specular")
                                            : "{type: inflow, density: 0.7, temperature: 1}");
    }

    [[nodiscard]] bool needs_viscosity() const {
        return std::any_of(keys_.begin(), keys_.end(), [](const std::string& key) {
            return key.starts_with("fluid.") || key.starts_with("parareal.lifting");
        });
    }

    template <class... Values>
    void set(const char* pattern, Values... values) {
        keys_.push_back(fmt::format(fmt::runtime(pattern), values...));
    }
    // The standard's distributions differ between libraries; its engine does not.
    double uniform(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_()), -32);
    }
    double logarithmic(double low, double high) {
        return low * std::pow(high / low, uniform(0, 1));
    }
    bool chance(double probability) { return uniform(0, 1) < probability; }

    std::mt19937 engine_;
    bool varied_;
    Overrides keys_;
};

void check_random_cases(unsigned seed, int count, bool varied = false) {
    RandomCases cases(seed, varied);
    int finished = 0;
    double worst = 0;
    for (int i = 0; i < count; ++i) {
        const Overrides overrides = cases.next();
        SCOPED_TRACE(fmt::format("'{}'", fmt::join(overrides, "' '")));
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

TEST(Promise, RandomPhysics) { check_random_cases(3, 80, true); }

TEST(Promise, SlowMuchRandomPhysics) { check_random_cases(4, 600, true); }

TEST(Promise, CasesThatFoolSimplerRules) {
    const std::vector<Overrides> cases{
        {"initial.density=1+0.0003*sin(2*pi*x)", "initial.velocity=1", "model.knudsen=10",
         "time.end=2", "time.slices=64"},
        {"initial.density=0.001", "initial.velocity=0.001*sin(pi*x)", "model.knudsen=10",
         "time.end=0.25", "time.slices=100", "parareal.tolerance=1e-5", "space.cells=40"},
        {"model.force=3", "model.knudsen=1e-3", "time.end=4"}};
    for (const Overrides& overrides : cases) {
        EXPECT_LE(tolerances_off(overrides).value(), 10) << overrides[0];
    }
}

}  // namespace
}  // namespace parakin::test
