#include "output/stairs.hpp"

#include <algorithm>

#include "setup/saved_cells.hpp"

namespace parakin::output {

Stairs::Stairs(const SpaceSettings& space, const grid::Grid& grid) {
    if (space.solids.empty()) return;
    setup::SavedCells stairs{{space.faces(0), space.faces(1)}, {}};
    for (int cell = 0; cell < space.cells(); ++cell) {
        const auto holds = [place = space.centre(cell)](const SolidSettings& solid) {
            return solid.where(place) != 0;
        };
        stairs.solid.push_back(std::ranges::any_of(space.solids, holds));
    }
    for (int cell = 0; cell < grid.cells(); ++cell) {
        const int global = grid.global(cell);
        if (grid.solid(cell) != 0 || !stairs.solid[global]) continue;
        const Variables place = grid.centre(cell, 0);
        sources_[cell] =
            stairs.nearest({global % stairs.cells(0), global / stairs.cells(0)}, {place.x, place.y},
                           [&](grid::Index index) { return stairs.holds_gas(index); });
    }
}

void Stairs::mend(const Reader& file, const std::string& path, const coupling::ArrayMap& map,
                  std::size_t index, double* item) const {
    if (map.over != coupling::ArrayMap::Over::cells) return;
    std::vector<double> values(map.order.size());
    for (const auto& [cell, source] : sources_) {
        file.read(
            path,
            {index, static_cast<std::size_t>(source[1]), static_cast<std::size_t>(source[0]), 0},
            {1, 1, 1, values.size()}, values.data());
        for (std::size_t k = 0; k < values.size(); ++k)
            item[map.offset + cell * map.stride + map.order[k]] = values[k];
    }
}

}  // namespace parakin::output
