// The cells along one axis of the whole domain.
#pragma once

#include <memory>
#include <vector>

#include "parakin/core/axis.hpp"

namespace parakin::grid {

/// A SpaceAxis is cheap to copy.
class SpaceAxis {
public:
    /// Without `faces`, the cells of `extent` are uniform.
    SpaceAxis(const Axis& extent, bool periodic, std::vector<double> faces = {});

    [[nodiscard]] int cells() const { return extent_.cells; }
    [[nodiscard]] double length() const { return extent_.upper - extent_.lower; }
    [[nodiscard]] bool is_periodic() const { return periodic_; }
    [[nodiscard]] bool is_uniform() const { return !faces_; }

    /// Face i is the lower one of cell i, and face `cells()` is the upper end.
    [[nodiscard]] double face(int i) const;
    [[nodiscard]] double centre(int i) const {
        return faces_ ? 0.5 * ((*faces_)[i] + (*faces_)[i + 1]) : extent_.centre(i);
    }
    /// Beyond the ends, the cells repeat on a periodic axis, and are mirrored on any other.
    [[nodiscard]] double width(int i) const {
        if (!faces_) return extent_.width();
        if (i < 0 || i >= cells()) i = image(i);
        return (*faces_)[i + 1] - (*faces_)[i];
    }
    /// The distance between the centres of cells i − 1 and i, across face i.
    [[nodiscard]] double gap(int i) const { return 0.5 * (width(i - 1) + width(i)); }
    [[nodiscard]] double narrowest() const { return narrowest_; }
    /// The cell that holds a place, or the nearest one. A face belongs to the cell above it.
    [[nodiscard]] int cell_at(double place) const;

private:
    [[nodiscard]] int image(int i) const;

    Axis extent_;
    bool periodic_;
    std::shared_ptr<const std::vector<double>> faces_;  ///< null if the cells are uniform
    double narrowest_;
};

}  // namespace parakin::grid
