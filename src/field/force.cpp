#include "parakin/field/force.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::field {

Force::Force(const Settings& settings) {
    const Axis& space = settings.space.axis;
    given_.cells.resize(space.cells);
    for (int i = 0; i < space.cells; ++i) {
        for (int a = 0; a < 3; ++a) {
            given_.cells[i][a] = settings.model.force[a]({.x = space.centre(i)});
            given_.largest[a] = std::max(given_.largest[a], std::abs(given_.cells[i][a]));
        }
    }
}

}  // namespace parakin::field
