#include "grid/space_axis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace parakin::grid {

SpaceAxis::SpaceAxis(const Axis& extent, bool periodic, std::vector<double> faces)
    : extent_(extent), periodic_(periodic), narrowest_(extent.width()) {
    if (faces.empty()) return;
    faces_ = std::make_shared<const std::vector<double>>(std::move(faces));
    for (int i = 0; i < cells(); ++i) narrowest_ = std::min(narrowest_, width(i));
}

double SpaceAxis::face(int i) const {
    return faces_ ? (*faces_)[i] : std::lerp(extent_.lower, extent_.upper, 1.0 * i / cells());
}

int SpaceAxis::cell_at(double place) const {
    int lowest = 0, highest = cells() - 1;
    while (lowest < highest) {
        const int middle = lowest + (highest - lowest + 1) / 2;
        if (face(middle) <= place) {
            lowest = middle;
        } else {
            highest = middle - 1;
        }
    }
    return lowest;
}

int SpaceAxis::image(int i) const {
    const int period = periodic_ ? cells() : 2 * cells();
    i = (i % period + period) % period;
    return i < cells() ? i : period - 1 - i;
}

}  // namespace parakin::grid
