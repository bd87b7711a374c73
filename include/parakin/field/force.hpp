// The force per unit mass, E, at the cell centres.
#pragma once

#include <array>
#include <vector>

#include "parakin/core/moments.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::field {

/// E at one time.
struct Field {
    std::vector<Vector3> cells;
    Vector3 largest{};  ///< max |E| along each axis: Emax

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

    /// Brings a copy of `initial` to another time.
    void update(Field& field, double time) const;

private:
    void evaluate(Field& field, int axis, double time) const;

    Axis space_;
    std::array<Formula, 3> given_;
    Field initial_;
};

}  // namespace parakin::field
