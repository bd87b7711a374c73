// A grid along one axis. Everything is evaluated at cell centres.
#pragma once

#include <cmath>

namespace parakin {

struct Axis {
    double lower = 0;
    double upper = 0;
    int cells = 0;
    /// For velocities: the centres lie as |s|^stretch about the middle, for uniform s.
    double stretch = 1;

    [[nodiscard]] bool is_uniform() const { return stretch == 1; }
    [[nodiscard]] double middle() const { return 0.5 * (lower + upper); }
    /// The mean over the cells.
    [[nodiscard]] double width() const { return (upper - lower) / cells; }
    /// Counted from the middle, so that the centres of a symmetric range mirror each other exactly.
    [[nodiscard]] double centre(int i) const {
        const double offset = i + 0.5 - 0.5 * cells;
        const double crowding =
            is_uniform() ? 1 : std::pow(std::abs(2 * offset / cells), stretch - 1);
        return middle() + offset * width() * crowding;
    }
    /// The largest magnitude of any centre.
    [[nodiscard]] double reach() const {
        return -centre(0) > centre(cells - 1) ? -centre(0) : centre(cells - 1);
    }

    bool operator==(const Axis&) const = default;
};

}  // namespace parakin
