// The force per unit mass, E, at the cell centres: the given force, and Poisson's field.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "parakin/core/settings.hpp"
#include "parakin/core/time_step.hpp"
#include "parakin/field/poisson.hpp"

namespace parakin::field {

/// E at one time.
struct Field : FieldStrength {
    std::vector<Vector3> cells;
    std::vector<double> own;  ///< the Poisson part of Ex, if there is one

    /// Where E is largest or not finite, for a message.
    [[nodiscard]] int strongest_cell() const;
};

/// Whether E is the same at all times.
bool is_steady(const Settings& settings);

/// For one thread at a time.
class Force {
public:
    explicit Force(const Settings& settings);

    /// The given force at t = 0.
    [[nodiscard]] const Field& initial() const { return initial_; }

    /// Brings a copy of `initial` to a time at which the gas has these moments.
    void update(Field& field, double time, std::span<const Moments> cells) const;

    /// After `update`, takes the Poisson part to the end of a first-order step. With the field of
    /// its start, that step would amplify plasma oscillations; with this one it is symplectic.
    void look_ahead(Field& field, double dt, std::span<const Moments> cells) const;

private:
    void evaluate(Field& field, int axis, double time) const;
    static void add_own(Field& field, double sign);
    static void measure(Field& field, int axis);

    Axis space_;
    std::array<Formula, 3> given_;
    std::optional<Poisson> poisson_;
    Field initial_;
};

/// Ex on the faces between the cells, from the first end to the last. It is zero at a specular
/// wall.
void average_to_faces(const SpaceSettings& space, const Field& field, Field& faces);

}  // namespace parakin::field
