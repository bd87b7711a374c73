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
    /// The mean width of the cells.
    [[nodiscard]] double width() const { return (upper - lower) / cells; }
    /// Centres are measured from the middle, so that a symmetric axis has exact mirror images.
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
