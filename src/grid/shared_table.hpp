// A table that every rank needs, and that the ranks build once between them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "grid/group.hpp"

namespace parakin::grid {

/// `rows` rows of `width` values, end to end. Each rank calls `fill` for its share of the rows.
/// Collective.
std::vector<double> shared_table(Group& group, int rows, int width,
                                 const std::function<void(int row, std::span<double>)>& fill);

}  // namespace parakin::grid
