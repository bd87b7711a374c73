#include "setup/saved_cells.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::setup {

// Searches ever larger squares of cells.
grid::Index SavedCells::nearest(grid::Index start, std::array<double, 2> place,
                                const std::function<bool(grid::Index)>& suits) const {
    std::pair<double, grid::Index> best{HUGE_VAL, {}};
    for (int reach = 1; std::isinf(best.first); ++reach) {
        for (int j = -reach; j <= reach; ++j) {
            for (int i = -reach; i <= reach; i += std::abs(j) == reach ? 1 : 2 * reach) {
                const grid::Index index{start[0] + i, start[1] + j};
                if (!suits(index)) continue;
                const double distance =
                    std::hypot(centre(0, index[0]) - place[0], centre(1, index[1]) - place[1]);
                best = std::min(best, {distance, index});
            }
        }
    }
    return best.second;
}

}  // namespace parakin::setup
