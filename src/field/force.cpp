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
    return !settings.model.poisson.enabled &&
           std::none_of(force.begin(), force.end(), std::mem_fn(&Formula::uses_time));
}

Force::Force(const Settings& settings) : space_(settings.space.axis), given_(settings.model.force) {
    initial_.cells.resize(space_.cells);
    for (int a = 0; a < 3; ++a) evaluate(initial_, a, 0);
    if (!settings.model.poisson.enabled) return;
    poisson_.emplace(settings);
    initial_.own.resize(space_.cells);
}

void Force::update(Field& field, double time, std::span<const Moments> cells) const {
    if (poisson_) field.cells = initial_.cells;
    for (int a = 0; a < 3; ++a) {
        if (given_[a].uses_time()) evaluate(field, a, time);
    }
    if (!poisson_) return;
    poisson_->solve(cells, field.own);
    field.frequency = poisson_->frequency(cells);
    add_own(field, 1);
}

void Force::look_ahead(Field& field, double dt, std::span<const Moments> cells) const {
    if (!poisson_) return;
    add_own(field, -1);
    poisson_->advance(cells, dt, field.own);
    add_own(field, 1);
}

void Force::evaluate(Field& field, int axis, double time) const {
    for (int i = 0; i < space_.cells; ++i)
        field.cells[i][axis] = given_[axis]({.x = space_.centre(i), .t = time});
    measure(field, axis);
}

void Force::add_own(Field& field, double sign) {
    for (std::size_t i = 0; i < field.own.size(); ++i) field.cells[i][0] += sign * field.own[i];
    measure(field, 0);
}

void Force::measure(Field& field, int axis) {
    double largest = 0;
    for (const Vector3& cell : field.cells)
        largest = std::isnan(cell[axis]) ? HUGE_VAL : std::max(largest, std::abs(cell[axis]));
    field.largest[axis] = largest;
}

void average_to_faces(const SpaceSettings& space, const Field& field, Field& faces) {
    const std::vector<Vector3>& cells = field.cells;
    faces.largest = field.largest;
    faces.cells.resize(cells.size() + 1);
    for (std::size_t i = 1; i < cells.size(); ++i)
        faces.cells[i][0] = 0.5 * (cells[i - 1][0] + cells[i][0]);
    const auto at_end = [&](int side, double nearest, double farthest) {
        if (space.periodic()) return 0.5 * (nearest + farthest);
        return space.boundary[side].type == BoundaryType::specular ? 0 : nearest;
    };
    faces.cells.front()[0] = at_end(0, cells.front()[0], cells.back()[0]);
    faces.cells.back()[0] = at_end(1, cells.back()[0], cells.front()[0]);
}

}  // namespace parakin::field
