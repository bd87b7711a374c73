#include "setup/space.hpp"

#include <fmt/format.h>

#include "grid/grid.hpp"

namespace parakin::setup {

std::string describe_place(const SpaceSettings& space, const Variables& place) {
    return fmt::format("x = {:g}", place.x) + (space.y ? fmt::format(", y = {:g}", place.y) : "");
}

std::string end_key(int end) {
    if (end < grid::Grid::first_body)
        return std::string("space.boundary.") + grid::side_names.at(end);
    return fmt::format("space.solids.{}", end - grid::Grid::first_body);
}

std::vector<int> axes_of_end(int end) {
    if (end < grid::Grid::first_body) return {end / 2};
    return {0, 1};
}

GasCells::GasCells(const SpaceSettings& space) : solid_(space.cells()) {
    for (int cell = 0; !space.solids.empty() && cell < space.cells(); ++cell)
        solid_[cell] = space.solid_at(space.centre(cell)) != 0;
}

std::vector<Moments> GasCells::operator()(std::span<const Moments> cells) const {
    std::vector<Moments> gas;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        if (!solid_[cell]) gas.push_back(cells[cell]);
    }
    return gas;
}

}  // namespace parakin::setup
