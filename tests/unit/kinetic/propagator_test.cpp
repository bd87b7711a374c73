
#include "setup/propagator.hpp"
#include "kinetic/steppers/wavefront.hpp"
#include "setup/ends.hpp"
#include "unit/kinetic/fixture.hpp"

namespace parakin::test {
namespace {

using velocity::Layout;

std::unique_ptr<kinetic::Propagator> stepper(const Settings& settings, const Layout& layout) {
    return setup::make_stepper(setup::Case(settings), setup::make_grid(settings), layout);
}

std::unique_ptr<kinetic::Propagator> wavefront(const Settings& settings, const Layout& layout,
                                               int steps_per_pass = 9) {
    return std::make_unique<kinetic::Wavefront>(
        setup::domain_of(setup::Case(settings), setup::make_grid(settings), layout),
        setup::physics_of(setup::Case(settings)), setup::choose_methods(settings).force_flux,
        steps_per_pass);
}

// The first-order step with the pointwise Maxwellian, written as the equations are.
std::vector<double> textbook_step(const Settings& settings, const std::vector<double>& f,
                                  double dt) {
    const PlainGrid grid(settings);
    const int cells = grid.space.cells;
    const int plane = grid.axes[1].cells * grid.axes[2].cells;
    const auto at = [&](int i, int k) {
        const int cell =
            settings.space.periodic() ? (i + cells) % cells : std::clamp(i, 0, cells - 1);
        return f[cell * grid.nodes() + k];
    };
    const auto force = [&](int i) { return settings.model.force[0]({.x = grid.space.centre(i)}); };
    double largest = 0;
    for (int i = 0; i < cells; ++i) largest = std::max(largest, std::abs(force(i)));

    std::vector<double> result;
    for (int i = 0; i < cells; ++i) {
        const auto flux_v = [&](int k) {
            if (k < 0 || k + plane >= grid.nodes()) return 0.0;
            return 0.5 * force(i) * (at(i, k) + at(i, k + plane)) -
                   0.5 * largest * (at(i, k + plane) - at(i, k));
        };
        Moments moments;
        for (int k = 0; k < grid.nodes(); ++k) {
            const Vector3 v = grid.node(k).v;
            const auto flux_x = [&](int left) { return v[0] * at(v[0] > 0 ? left : left + 1, k); };
            result.push_back(at(i, k) - dt / grid.space.width() * (flux_x(i) - flux_x(i - 1)) -
                             dt / grid.axes[0].width() * (flux_v(k) - flux_v(k - plane)));
            moments = moments + result.back() * grid.volume() * Moments{1, v, 0.5 * dot(v, v)};
        }
        const auto [rho, u, theta] = primitive(moments);
        const double s = dt / settings.model.knudsen;
        for (int k = 0; k < grid.nodes(); ++k) {
            const Vector3 v = grid.node(k).v;
            const Vector3 c{v[0] - u[0], v[1] - u[1], v[2] - u[2]};
            const double m =
                rho * std::pow(2 * pi * theta, -1.5) * std::exp(-dot(c, c) / (2 * theta));
            double& value = result[i * grid.nodes() + k];
            value = (value + s * m) / (1 + s);
        }
    }
    return result;
}

class Propagators : public testing::TestWithParam<std::tuple<BoundaryType, bool, int>> {
protected:
    static constexpr int steps = 11;

    Propagators() {
        const auto [boundary, forced, cells] = GetParam();
        set_boundary(settings, boundary);
        settings.space.axis.cells = cells;
        settings.kinetic.maxwellian = MaxwellianKind::pointwise;
        settings.time = {0.1, 1, steps};
        if (forced) settings.model.force[0] = of_x([](double x) { return 1.5 - 2 * x; });
    }

    [[nodiscard]] std::vector<double> result_of(
        const std::unique_ptr<kinetic::Propagator>& propagator) const {
        const PlainGrid grid(settings);
        return grid.advance(grid.rough(), layout, *propagator, 0.1);
    }

    Settings settings = small_flow();
    Layout layout = Layout::full(settings.velocity.axes);
};

TEST_P(Propagators, FollowTheEquationsOnEveryInstructionSet) {
    std::vector<double> expected = PlainGrid(settings).rough();
    for (int step = 0; step < steps; ++step)
        expected = textbook_step(settings, expected, 0.1 / steps);
    for_each_target([&] {
        expect_close(result_of(stepper(settings, layout)), expected, 1e-15);
        expect_close(result_of(wavefront(settings, layout)), expected, 1e-15);
    });
}

TEST(Propagator, EveryKernelAgreesAcrossInstructionSets) {
    Settings settings = small_flow();
    settings.kinetic.order = 2;
    settings.model.force = {of_x([](double x) { return 1 - x; }), 0.5, -0.3};
    settings.space.boundary = {{{BoundaryType::specular}, {BoundaryType::diffuse}}};
    settings.velocity.axes[0] = {-6, 6, 19};
    const Layout layout = Layout::full(settings.velocity.axes);
    const PlainGrid grid(settings);
    for (const CollisionKind kind : {CollisionKind::shakhov, CollisionKind::es_bgk}) {
        settings.model.collisions = kind;
        std::vector<double> first;
        for_each_target([&] {
            const std::vector<double> result =
                grid.advance(grid.rough(), layout, *stepper(settings, layout), 0.03);
            if (first.empty()) first = result;
            expect_close(result, first, 1e-14);
        });
    }
}

TEST_P(Propagators, BitsDependOnNeitherStepsPerPassNorThreads) {
    settings.kinetic.maxwellian = MaxwellianKind::conservative;
    const auto direct = result_of(stepper(settings, layout));
    const auto replayed = result_of(wavefront(settings, layout, 1));
    expect_close(replayed, direct, 1e-14);
    for (const int count : {2, 3, 16}) {
        set_thread_count(std::min(count, 5));
        EXPECT_TRUE(result_of(wavefront(settings, layout, count)) == replayed);
        EXPECT_TRUE(result_of(stepper(settings, layout)) == direct);
    }
    set_thread_count(1);
}

INSTANTIATE_TEST_SUITE_P(All, Propagators,
                         testing::Combine(testing::Values(BoundaryType::outflow,
                                                          BoundaryType::periodic),
                                          testing::Bool(), testing::Values(1, 2, 3, 13)));

}  // namespace
}  // namespace parakin::test
