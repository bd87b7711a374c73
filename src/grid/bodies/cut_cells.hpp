// The finite volumes along the bodies of a plane grid.
//
// A *volume* is one part of a cut cell, or a few merged ones. Its gas is stored in one of its
// cells, the *host*, so that f stays an array over the cells. Its other cells are *guests*. No
// solver reads a guest, and for the output a guest holds the mean of the volumes in it.
//
// All cells have their global numbers here.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "grid/bodies/merging.hpp"

namespace parakin::grid {

struct CutFace {
    Face face;
    int volume = 0;
    int cell = 0;           ///< the volume's cell that has the face
    int beyond = -1;        ///< if the face is open: a whole cell, or the host of a volume
    Point offset{};         ///< from the volume's centroid to the middle of the face
    Point offset_beyond{};  ///< from the centroid or the centre beyond
    /// From the centroid to the centre of `cell`. A whole cell beyond sees the volume's gas there.
    Point ghost_offset{};
    double share = 1;        ///< the part of its area that acts, as in MergedParts
    bool stands_in = false;  ///< for the rest of the walls, and so is no part of a surface

    [[nodiscard]] double acting_area() const { return share * face.area; }
};

/// The gradient in a volume is Σ weight · (the value in `cell` − the volume's own).
struct GradientTerm {
    int cell;
    Point weight;
};

struct CutVolume {
    int host = 0;
    double size = 0;
    Point centroid{};
    Point inner_point{};
    Point reach{};  ///< the largest offset of a face along each axis
    Range faces{};
    std::vector<GradientTerm> gradient{};  ///< by least squares, over the neighbours
};

/// One part of a cell.
struct Tenant {
    int host;
    double size;
    std::vector<Trapezoid> outline;  ///< only in a cell with several parts
};

class CutCells {
public:
    /// Of a grid that nothing cuts.
    CutCells() = default;
    CutCells(const Geometry& geometry, std::span<const SpaceAxis> axes, const DrainLimit& limit);

    /// The body that fills a cell, or 0 if the cell holds gas.
    [[nodiscard]] int solid(int cell) const { return solids_.empty() ? 0 : solids_[cell]; }
    /// Whether a cell is full of gas, and belongs to no volume.
    [[nodiscard]] bool is_whole(int cell) const { return role(cell) == whole; }
    [[nodiscard]] bool is_guest(int cell) const { return role(cell) == guest; }
    /// The number of the volume that a cell hosts.
    [[nodiscard]] std::optional<int> volume_in(int cell) const {
        return role(cell) >= 0 ? std::optional(role(cell)) : std::nullopt;
    }
    [[nodiscard]] bool are_all_whole() const { return roles_.empty(); }

    /// In the order of their hosts.
    [[nodiscard]] const std::vector<CutVolume>& volumes() const { return volumes_; }
    /// A face between two volumes is here once for each.
    [[nodiscard]] const std::vector<CutFace>& faces() const { return faces_; }
    [[nodiscard]] std::span<const CutFace> faces_of(const CutVolume& volume) const {
        return std::span(faces_).subspan(volume.faces.begin, volume.faces.size());
    }
    /// A *link* is a face between a volume and a whole cell. The number of the link on one side of
    /// a whole cell.
    [[nodiscard]] int link_at(int cell, int axis, int side) const {
        return links_.at({cell, axis, side});
    }
    /// The hosts of the volumes in a cell, each with its share of the cell's gas. A whole cell and
    /// a solid one have none.
    [[nodiscard]] std::vector<std::pair<int, double>> hosts_of(int cell) const;
    /// For each host and each guest.
    [[nodiscard]] const std::map<int, std::vector<Tenant>>& tenants() const { return tenants_; }

private:
    enum Role { whole = -1, guest = -2, filled = -3 };
    class Builder;

    [[nodiscard]] int role(int cell) const { return roles_.empty() ? whole : roles_[cell]; }

    std::vector<std::uint8_t> solids_;
    std::vector<int> roles_;  ///< for each cell a Role, or the number of the volume that it hosts
    std::vector<CutVolume> volumes_;
    std::vector<CutFace> faces_;
    std::map<std::array<int, 3>, int> links_;
    std::map<int, std::vector<Tenant>> tenants_;
};

}  // namespace parakin::grid
