#include "grid/chambers.hpp"

namespace parakin::grid {
namespace {

Chamber flood(const Grid& grid, int first, std::vector<bool>& reached) {
    Chamber chamber{{first}, {}};
    reached[first] = true;
    for (std::size_t n = 0; n < chamber.cells.size(); ++n) {
        for (const auto& [face, next, way] : adjacencies(grid, chamber.cells[n])) {
            if (face.is_end()) {
                chamber.ends.push_back(face);
            } else if (!reached[next]) {
                reached[next] = true;
                chamber.cells.push_back(next);
            }
        }
    }
    return chamber;
}

}  // namespace

std::vector<Adjacency> adjacencies(const Grid& whole, int cell) {
    const CutCells& cut = whole.cut();
    std::vector<Adjacency> all;
    if (const std::optional volume = cut.volume_in(cell)) {
        for (const CutFace& each : cut.faces_of(cut.volumes()[*volume])) {
            if (!each.stands_in)
                all.push_back({each.face, each.beyond, each.offset - each.offset_beyond});
        }
        return all;
    }
    const Index index = whole.index(cell);
    for (int n = 0; n < 2 * whole.dimensions(); ++n) {
        const int a = n / 2, side = n % 2;
        const Face face = whole.face(index, a, side);
        Point way = -whole.axis(a).gap(index[a] + side) * face.normal;
        if (face.end == Face::cut) {
            const CutFace& link = cut.faces()[cut.link_at(cell, a, side)];
            way = link.offset_beyond - link.offset;
        }
        all.push_back({face, whole.neighbour(cell, a, side).value_or(-1), way});
    }
    return all;
}

std::vector<Chamber> find_chambers(const Grid& whole) {
    std::vector<Chamber> chambers;
    std::vector<bool> reached(whole.cells());
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (!reached[cell] && whole.is_solved(cell))
            chambers.push_back(flood(whole, cell, reached));
    }
    return chambers;
}

}  // namespace parakin::grid
