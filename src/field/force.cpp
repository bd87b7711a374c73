#include "parakin/field/force.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::field {

int Field::strongest_cell() const {
    const auto size = [](const Vector3& e) { return std::isnan(dot(e, e)) ? HUGE_VAL : dot(e, e); };
    const auto weaker = [&](const Vector3& a, const Vector3& b) { return size(a) < size(b); };
    return static_cast<int>(std::max_element(cells.begin(), cells.end(), weaker) - cells.begin());
}

bool is_steady(const Settings& settings) {
    const auto& force = settings.model.force;
    return std::none_of(force.begin(), force.end(), std::mem_fn(&Formula::uses_time));
}

Force::Force(const Settings& settings) : space_(settings.space.axis), given_(settings.model.force) {
    initial_.cells.resize(space_.cells);
    for (int a = 0; a < 3; ++a) evaluate(initial_, a, 0);
}

void Force::update(Field& field, double time) const {
    for (int a = 0; a < 3; ++a) {
        if (given_[a].uses_time()) evaluate(field, a, time);
    }
}

void Force::evaluate(Field& field, int axis, double time) const {
    double largest = 0;
    for (int i = 0; i < space_.cells; ++i) {
        const double value = given_[axis]({.x = space_.centre(i), .t = time});
        field.cells[i][axis] = value;
        largest = std::isnan(value) ? HUGE_VAL : std::max(largest, std::abs(value));
    }
    field.largest[axis] = largest;
}

}  // namespace parakin::field
