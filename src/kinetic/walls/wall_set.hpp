// The walls that one thread meets. Faces that are alike share a wall.
#pragma once

#include <map>
#include <tuple>

#include "grid/grid.hpp"
#include "kinetic/walls/wall.hpp"

namespace parakin::kinetic {

class WallSet {
public:
    /// The grid and the layout must outlive the set.
    WallSet(const grid::Grid& grid, const velocity::Layout& layout, WallFactory make_wall)
        : grid_(grid), layout_(layout), make_wall_(std::move(make_wall)) {}

    /// For the main thread, since it evaluates formulas.
    Wall& at(const grid::Face& face) {
        auto& wall = walls_[{face.end, face.normal.x, face.normal.y, grid_.accommodation_at(face)}];
        if (!wall) wall = make_wall_(face, layout_);
        return *wall;
    }

private:
    const grid::Grid& grid_;
    const velocity::Layout& layout_;
    WallFactory make_wall_;
    std::map<std::tuple<int, double, double, grid::Accommodation>, std::unique_ptr<Wall>> walls_;
};

}  // namespace parakin::kinetic
