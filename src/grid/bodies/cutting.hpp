// A plane grid, cut by a geometry: the parts of its cells, and the faces between the parts.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <set>

#include "grid/bodies/cell_parts.hpp"
#include "grid/lines.hpp"

namespace parakin::grid {

struct PartId {
    int cell = 0;
    int part = 0;  ///< among those of the cell

    auto operator<=>(const PartId&) const = default;
};

struct PartFace {
    Face face;
    PartId beyond{};  ///< if the face is open
    /// What brings a place in the part beyond to this side of a periodic seam.
    Point shift{};
};

/// A whole cell counts as one part. Parts and faces are found when they are first asked for.
class Cutting {
public:
    /// The geometry and the axes must outlive the cutting.
    Cutting(const Geometry& geometry, std::span<const SpaceAxis> axes);

    /// For each cell: the body that fills it, or 0 if it holds gas.
    [[nodiscard]] const std::vector<std::uint8_t>& solids() const { return solids_; }
    /// The cells of gas that are not whole, or that have more than one thing beyond a side.
    [[nodiscard]] const std::set<int>& cut_cells() const { return cut_; }

    [[nodiscard]] Rectangle rectangle(int cell) const;
    /// The cell beyond a side of another, unless the domain ends there.
    [[nodiscard]] std::optional<int> next_cell(int cell, int axis, int side) const;
    const std::vector<Part>& parts(int cell);
    const Part& part(PartId id) { return parts(id.cell)[id.part]; }
    /// Fragments of a wall that face about the same way make one face. The areas times the normals
    /// add up to 0, so that a uniform gas stays uniform.
    const std::vector<PartFace>& faces(PartId id);

private:
    void add_side(PartId id, int axis, int side, std::vector<PartFace>& faces,
                  std::vector<WallFragment>& walls);
    void add_ends(int side, double place, Interval edge, std::vector<PartFace>& faces) const;
    void look_for_cuts_at(int cell);

    const Geometry& geometry_;
    std::span<const SpaceAxis> axes_;
    OutlineIndex index_;
    std::vector<std::uint8_t> solids_;
    std::set<int> cut_;
    std::map<int, std::vector<Part>> parts_;
    std::map<PartId, std::vector<PartFace>> faces_;
};

}  // namespace parakin::grid
