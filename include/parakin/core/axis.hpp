// A uniform grid along one axis. Everything is evaluated at cell centres.
#pragma once

namespace parakin {

struct Axis {
    double lower = 0;
    double upper = 0;
    int cells = 0;

    [[nodiscard]] double width() const { return (upper - lower) / cells; }
    /// Counted from the middle, so that the centres of a symmetric range mirror each other exactly.
    [[nodiscard]] double centre(int i) const {
        return 0.5 * (lower + upper) + (i + 0.5 - 0.5 * cells) * width();
    }
    /// The largest magnitude of any centre.
    [[nodiscard]] double reach() const {
        return -centre(0) > centre(cells - 1) ? -centre(0) : centre(cells - 1);
    }

    bool operator==(const Axis&) const = default;
};

}  // namespace parakin
