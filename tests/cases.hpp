// Settings that several tests start from.
#pragma once

#include <cmath>
#include <numbers>

#include "parakin/core/settings.hpp"

namespace parakin::test {

inline constexpr double pi = std::numbers::pi;

template <class Function>
Formula of_x(Function function) {
    return {"a function of x", [function](const Variables& at) { return function(at.x); }};
}

inline void set_boundary(Settings& settings, BoundaryType type) {
    settings.space.boundary[0].type = settings.space.boundary[1].type = type;
}

/// A small, smooth flow with every moment in play. Odd counts leave padding and part-filled tiles.
inline Settings small_flow() {
    Settings settings;
    settings.model.knudsen = 0.05;
    settings.space.axis = {0, 2, 13};
    settings.velocity.axes = {Axis{-6, 6.5, 19}, Axis{-5, 5, 11}, Axis{-5, 5, 13}};
    settings.initial = {{of_x([](double x) { return 1 + 0.4 * std::sin(pi * x); }),
                         {of_x([](double x) { return 0.5 * std::cos(pi * x); }),
                          of_x([](double x) { return 0.3 * std::sin(pi * x); }), -0.2},
                         of_x([](double x) { return 1 + 0.2 * std::cos(2 * pi * x); })}};
    settings.time = {0.6, 6, {}};
    return settings;
}

}  // namespace parakin::test
