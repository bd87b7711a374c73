// The direction of a face in the plane.
#pragma once

namespace parakin::velocity {

/// A unit vector. In a layout that does not keep vy it lies along x.
struct Normal {
    double x = 1;
    double y = 0;

    static Normal along(int axis, double sign) {
        return axis == 0 ? Normal{sign, 0} : Normal{0, sign};
    }
    [[nodiscard]] bool is_slanted() const { return x != 0 && y != 0; }
};

}  // namespace parakin::velocity
