#include "field/force.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace parakin::field {
namespace {

// A NaN counts as infinite, so that a maximum does not lose it.
double magnitude(double value) { return std::isnan(value) ? HUGE_VAL : std::abs(value); }

}  // namespace

Force::Force(const grid::Grid& grid, std::array<Formula, 3> given, double start,
             std::optional<Poisson> poisson)
    : grid_(grid), given_(std::move(given)), poisson_(std::move(poisson)) {
    // Every rank looks at all the cells once, so that it need not communicate yet.
    const grid::Grid whole = grid.whole();
    std::vector<Vector3> all(whole.cells());
    for (int i = 0; i < whole.cells(); ++i) {
        for (int a = 0; a < 3 && whole.is_solved(i); ++a) {
            all[i][a] = given_[a](whole.centre(i, start));
            initial_.largest[a] = std::max(initial_.largest[a], magnitude(all[i][a]));
        }
    }
    initial_.cells.resize(grid.cells());
    grid.take_block(all, std::span(initial_.cells));
    if (poisson_) initial_.poisson_part.resize(grid.axis().cells());
}

void Force::update(Field& field, double time, std::span<const Moments> cells) const {
    const bool timed = std::ranges::any_of(given_, &Formula::uses_time);
    if (!timed && !poisson_) return;
    if (poisson_) field.cells = initial_.cells;
    if (timed) {
        grid_.group().together([&] {  // a program's own formula may throw
            for (int a = 0; a < 3; ++a) {
                for (int i = 0; given_[a].uses_time() && i < grid_.cells(); ++i) {
                    if (grid_.is_solved(i)) field.cells[i][a] = given_[a](grid_.centre(i, time));
                }
            }
        });
    }
    if (poisson_) {
        grid_.gather(cells, field.all_moments);
        poisson_->solve(field.all_moments, time, field.poisson_part);
        field.frequency = poisson_->frequency(field.all_moments);
        add_poisson_part(field, 1);
    }
    measure_strength(field);
}

void Force::look_ahead(Field& field, double dt) const {
    if (!poisson_) return;
    add_poisson_part(field, -1);
    poisson_->advance(field.all_moments, dt, field.poisson_part);
    add_poisson_part(field, 1);
    measure_strength(field);
}

Failure Force::runaway(const Field& field, double time) const {
    const auto strength = [](const Vector3& e) { return magnitude(dot(e, e)); };
    const auto strongest = std::ranges::max_element(field.cells, {}, strength);
    std::optional<Failure> own;
    if (grid_.maximum(strength(*strongest)) == strength(*strongest))
        own = Failure{time, static_cast<int>(strongest - field.cells.begin()), {}};
    return grid_.first_failure(own).value();
}

void Force::average_to_faces(const Field& field, Field& faces) const {
    const std::vector<Vector3>& cells = field.cells;
    const auto [before, after] =
        grid_.beyond(std::array{cells.front()[0], cells.back()[0]}, [&](int side, double inside) {
            return grid_.is_at(side, BoundaryType::specular) ? -inside : inside;
        });
    faces.largest = field.largest;
    faces.cells.resize(cells.size() + 1);
    for (std::size_t i = 0; i <= cells.size(); ++i) {
        faces.cells[i][0] =
            0.5 * ((i > 0 ? cells[i - 1][0] : before) + (i < cells.size() ? cells[i][0] : after));
    }
}

void Force::add_poisson_part(Field& field, double sign) const {
    for (int i = 0; i < grid_.cells(); ++i)
        field.cells[i][0] += sign * field.poisson_part[grid_.block().begin + i];
}

void Force::measure_strength(Field& field) const {
    field.largest = {};
    for (const Vector3& cell : field.cells) {
        for (int a = 0; a < 3; ++a)
            field.largest[a] = std::max(field.largest[a], magnitude(cell[a]));
    }
    grid_.group().maximum(field.largest);
}

}  // namespace parakin::field
