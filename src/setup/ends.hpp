// All that the rest of Parakin knows of each kind of end.
#pragma once

#include <memory>
#include <span>

#include "kinetic/walls/boundary.hpp"
#include "mesh/mesh.hpp"

namespace parakin::setup {

struct EndKind {
    const char* name;  ///< in the key space.boundary
    bool emits;        ///< whether it has a velocity and a temperature
    mesh::End::Rule outside;
    mesh::End::Rule entering;
    std::unique_ptr<kinetic::Boundary> (*make)(const kinetic::Site& site);
};

/// The first rows are in the order of BoundaryType, and later ones need no name there.
std::span<const EndKind> end_kinds();

/// Whether an end mirrors any of the gas, which needs velocities that are symmetric across it.
bool mirrors(const BoundarySettings& end);

mesh::Mesh make_mesh(const SpaceSettings& space, mesh::Group& group = mesh::alone());

mesh::EndCheck end_check(const Settings& settings);

kinetic::BoundaryFactory boundary_factory(const Settings& settings, const mesh::Mesh& mesh);

}  // namespace parakin::setup
