#include "output/space_datasets.hpp"

#include <algorithm>

#include "output/arrays.hpp"

namespace parakin::output {
namespace {

template <class Value>
void write_map(Writer& file, const std::string& path, const grid::Grid& grid, bool writes,
               Value value_of) {
    constexpr auto cells = coupling::ArrayMap::Over::cells;
    std::vector<double> values(grid.cells());
    for (int cell = 0; cell < grid.cells(); ++cell)
        values[cell] = std::invoke(value_of, grid, cell);
    file.create(path, all_entries(cells, grid));
    file.label(path, {"/y", "/x"});
    file.write(path, writes ? 1 : 0, [&](std::size_t /*only*/) {
        return held_entries(cells, grid).within({{}, {}, values.data()});
    });
}

void write_surface(Writer& file, const std::vector<grid::EndFace>& pieces) {
    constexpr std::array names{"x", "y", "normal_x", "normal_y", "area", "body"};
    file.list("/surface/piece", counting(pieces.size(), 0));
    for (std::size_t n = 0; n < names.size(); ++n) {
        std::vector<double> values;
        for (const auto& [face, cell, number] : pieces)
            values.push_back(std::array{face.middle.x, face.middle.y, face.normal.x, face.normal.y,
                                        face.area, 1.0 * face.body}[n]);
        file.list(std::string("/surface/") + names[n], values);
        file.label(std::string("/surface/") + names[n], {"/surface/piece"});
    }
}

}  // namespace

void write_space(Writer& file, const grid::Grid& grid, bool has_fluxes, bool writes) {
    for (int a = 0; a < grid.dimensions(); ++a) {
        const std::string scale = a == 0 ? "/x" : "/y";
        file.list(scale, centres(grid.axis(a)));
        file.mark_axis(scale, "XY"[a]);
    }
    if (grid.dimensions() == 1) {
        if (has_fluxes) file.list("/boundary/side", counting(2, 0));
        return;
    }
    write_map(file, "/solid", grid, writes, &grid::Grid::solid);
    write_map(file, "/gas_fraction", grid, writes, &grid::Grid::gas_fraction);
    if (grid.bodies() == 0) return;
    if (has_fluxes) file.list("/solids/body", counting(grid.bodies(), 1));
    write_surface(file, grid.surface());
}

}  // namespace parakin::output
