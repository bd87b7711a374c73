// The stop at a steady state, on moments that decay as exact exponentials.
#include "app/observers/steadiness.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace parakin::app {
namespace {

constexpr double wanted = 1e-3;
using Flow = std::function<std::array<Primitive, 2>(double time)>;

// The flow has two cells, and one slice in a unit of time.
int slices_to_steady(const Flow& flow, const Formula& spacing = 1) {
    Settings settings;
    settings.mode = Mode::kinetic;
    settings.space.axis = {0, 1, 2};
    settings.space.spacing[0] = spacing;
    settings.time = {.end = 1e5, .slices = 100'000, .fine_steps = {}, .steady = wanted};
    Steadiness steadiness{setup::Case(settings)};
    int slice = 0;
    for (; slice < settings.time.slices && !steadiness.is_steady(); ++slice) {
        const auto [first, second] = flow(slice);
        steadiness.add(std::array{conserved(first), conserved(second)});
    }
    return slice - 1;
}

// A slow change of the rate 0.01 is within the wanted part of itself after this long.
void expect_stop_after_slow_change(const Flow& flow) {
    const double needed = -std::log(wanted) / 0.01;
    EXPECT_GT(slices_to_steady(flow), needed);
    EXPECT_LT(slices_to_steady(flow), 2 * needed);
}

TEST(Steadiness, WaitsForTheTemperatureOfThinGas) {
    expect_stop_after_slow_change([](double t) {
        return std::array{Primitive{1, {}, 1 + 0.1 * std::exp(-t)},
                          Primitive{1e-8, {}, 2 - std::exp(-0.01 * t)}};
    });
}

TEST(Steadiness, WaitsForTheDensityOfThinGas) {
    expect_stop_after_slow_change([](double t) {
        return std::array{Primitive{1, {}, 1 + 0.1 * std::exp(-t)},
                          Primitive{1e-8 * (1 + std::exp(-0.01 * t)), {}, 1}};
    });
}

TEST(Steadiness, WaitsForAFillingThatAFastWaveHides) {
    expect_stop_after_slow_change([](double t) {
        const double mean = 2 - std::exp(-0.01 * t), wave = 0.5 * std::exp(-t);
        return std::array{Primitive{mean + wave, {}, 1}, Primitive{mean - wave, {}, 1}};
    });
}

// The second cell is √3 times as wide as the first, so the wave moves mass and makes none.
TEST(Steadiness, WeighsTheFillingByTheCellsVolumes) {
    const Formula spacing("1 + 2x", [](const Variables& at) { return 1 + 2 * at.x; });
    const auto flow = [](double t) {
        const double mean = 2 - 0.01 * std::exp(-0.01 * t), wave = 0.5 * std::exp(-t);
        return std::array{Primitive{mean + std::sqrt(3) * wave, {}, 1},
                          Primitive{mean - wave, {}, 1}};
    };
    const double variation = 0.5 * (std::sqrt(3) + 1);
    EXPECT_GT(slices_to_steady(flow, spacing), std::log(0.01 / (wanted * variation)) / 0.01);
}

TEST(Steadiness, IgnoresACellWithNextToNoGas) {
    EXPECT_LT(slices_to_steady([](double t) {
                  return std::array{Primitive{1, {}, 1 + 0.1 * std::exp(-t)},
                                    Primitive{1e-20, {std::sin(t), 0, 0}, 1}};
              }),
              20);
}

}  // namespace
}  // namespace parakin::app
