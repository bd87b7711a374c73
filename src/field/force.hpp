// The force per unit mass, E, at the cell centres: the given force, and Poisson's field.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/time_step.hpp"
#include "field/poisson.hpp"
#include "grid/grid.hpp"

namespace parakin::field {

/// E in a block at one time. The FieldStrength is taken over the whole domain.
struct Field : FieldStrength {
    std::vector<Vector3> cells;
    /// With Poisson's field: the moments in all cells of the domain, and Poisson's part of Ex
    /// there.
    std::vector<Moments> all_moments;
    std::vector<double> poisson_part;
};

/// Serves one thread at a time. The members that take a Field are collective.
class Force {
public:
    /// `start` is the initial time.
    Force(const grid::Grid& grid, std::array<Formula, 3> given, double start,
          std::optional<Poisson> poisson);

    /// The given force at the initial time.
    [[nodiscard]] const Field& initial() const { return initial_; }
    [[nodiscard]] bool depends_on_gas() const { return poisson_.has_value(); }

    /// Brings a copy of `initial` to a time at which the block has these moments.
    void update(Field& field, double time, std::span<const Moments> cells) const;

    /// After `update`, takes the Poisson part to the end of a first-order step. With the field of
    /// its start, the step would amplify plasma oscillations. With that of its end, it is
    /// symplectic.
    void look_ahead(Field& field, double dt) const;

    /// The failure of a field that allows no step, at the cell where it is largest or not finite.
    [[nodiscard]] Failure runaway(const Field& field, double time) const;

    /// Ex midway between each two centres of the block, and at its ends. Ex is 0 at a specular
    /// wall.
    void average_to_faces(const Field& field, Field& faces) const;

private:
    void add_poisson_part(Field& field, double sign) const;
    void measure_strength(Field& field) const;

    grid::Grid grid_;
    std::array<Formula, 3> given_;
    std::optional<Poisson> poisson_;
    Field initial_;
};

}  // namespace parakin::field
