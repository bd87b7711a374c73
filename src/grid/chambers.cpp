#include "grid/chambers.hpp"

namespace parakin::grid {
namespace {

Chamber flood(const Grid& grid, int first, std::vector<bool>& reached) {
    Chamber chamber{{first}, {}};
    reached[first] = true;
    for (std::size_t n = 0; n < chamber.cells.size(); ++n) {
        const int cell = chamber.cells[n];
        for (int face = 0; face < 2 * grid.dimensions(); ++face) {
            const std::optional<int> next = grid.neighbour(cell, face / 2, face % 2);
            if (!next) {
                chamber.ends.push_back(grid.face(grid.index(cell), face / 2, face % 2));
            } else if (!reached[*next]) {
                reached[*next] = true;
                chamber.cells.push_back(*next);
            }
        }
    }
    return chamber;
}

}  // namespace

std::vector<Chamber> find_chambers(const Grid& whole) {
    std::vector<Chamber> chambers;
    std::vector<bool> reached(whole.cells());
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (!reached[cell] && whole.solid(cell) == 0)
            chambers.push_back(flood(whole, cell, reached));
    }
    return chambers;
}

}  // namespace parakin::grid
