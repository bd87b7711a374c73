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
};

class Force {
public:
    explicit Force(const Settings& settings);

    [[nodiscard]] const Field& field() const { return given_; }

private:
    Field given_;
};

}  // namespace parakin::field
