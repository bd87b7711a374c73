// All that the rest of Parakin knows of each kind of end.
#pragma once

#include <memory>
#include <span>

#include "grid/grid.hpp"
#include "kinetic/walls/wall.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

struct EndKind {
    const char* name;  ///< in the key space.boundary
    bool emits;        ///< whether it has a velocity and a temperature
    grid::End::Rule outside;
    grid::End::Rule entering;
    std::unique_ptr<kinetic::Wall> (*make)(const kinetic::Site& site);
};

/// The first rows are in the order of BoundaryType, and later ones need no name there.
std::span<const EndKind> end_kinds();

/// Whether an end gives off a gas of its own, with a velocity and a temperature.
bool emits(const BoundarySettings& end);

/// Whether no gas, and so no charge, passes an end.
bool keeps_its_gas(const BoundarySettings& end);

/// Whether an end mirrors any of the gas, which needs velocities that are symmetric across it.
bool mirrors(const BoundarySettings& end);

/// Throws InputError for a spacing that cannot be used.
grid::SpaceAxis space_axis(const SpaceSettings& space, int a);
grid::Grid make_grid(const Settings& settings);

grid::EndCheck end_check(const Case& run);

kinetic::WallFactory wall_factory(const Settings& settings, const grid::Grid& grid);

}  // namespace parakin::setup
