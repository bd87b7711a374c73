// What the checks of the resolution have in common: when to warn, and how to say what to change.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "advice/accuracy/cut.hpp"

namespace parakin::advice {

/// An estimated error above this gets a warning. The bound lies midway, in ratio, between the 0.5%
/// that must get none and the 5% that must get one.
inline constexpr double tolerated_error = 0.0175;
/// The advice brings each cause down to this, so that two together are still tolerated.
inline constexpr double advised_error = 0.007;

/// The order and the cells in x.
struct Resolution {
    int order = 1;
    int cells = 0;

    bool operator==(const Resolution&) const = default;
};

inline Resolution resolution_of(const Settings& settings) {
    return {settings.kinetic.order, settings.space.axis.cells};
}

/// The next even count, about a quarter larger.
int more_cells(int cells);

/// Order 2, on the given cells or as many more as it takes to bring `error` down to `target`.
Resolution refine(Resolution resolution, const std::function<double(Resolution)>& error,
                  double target);

/// Such as "kinetic.order to 2", for each key that differs.
std::vector<std::string> changes(const Cut& cut, Resolution from, Resolution to);

/// "Set a to 1 and b to 2"
std::string set_keys(const std::vector<std::string>& changes);

/// "about 2.4%", "about 61%", "over 100%"
std::string percent(double error);

}  // namespace parakin::advice
