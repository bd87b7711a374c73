// Transport in space for the volumes of the cut cells:
//
//   V df/dt = Σ (v · n) A f(face),   over the faces, with n pointing into the volume.
//
// A face has the value of the plane of cut_faces.hpp that lies upwind of it, or of the whole cell's
// own scheme. A wall is given the plane's value, and returns the rest. The lines of whole cells end
// at the *links*, and take their borders from here. So both sides use one flux.
#pragma once

#include <memory>
#include <vector>

#include "grid/cut_halo.hpp"
#include "kinetic/cut/cut_faces.hpp"
#include "kinetic/transport/transport.hpp"
#include "kinetic/walls/wall.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

/// Works on one block. A rank also finds the planes and the links near its block, with the same
/// bits as their owners.
class CutTransport {
public:
    /// The grid and the scheme must outlive the transport.
    CutTransport(const grid::Grid& grid, const Reconstruction& scheme,
                 const WallFactory& make_wall);

    /// About how many slabs it keeps for each volume.
    static constexpr double slabs_per_volume = 8;

    /// Takes the slabs of other ranks, and the gas of the ends. Collective, and for the main
    /// thread.
    void begin(velocity::ConstDistribution f, double time);
    /// Finds the links and the rates. All threads of a team call it, and f must not change
    /// meanwhile.
    void find(velocity::ConstDistribution f, Thread thread);

    /// The number of the block's volumes, and the cell and the rate of each.
    [[nodiscard]] int volumes() const { return static_cast<int>(volumes_.size()); }
    [[nodiscard]] int cell_of(int volume) const { return planes_[volumes_[volume].plane].place; }
    [[nodiscard]] double* rate_of(int volume) const { return rates_[volume]; }

    /// The values that pass a link with this number, and f at the centre of the cut cell.
    [[nodiscard]] const double* face_of(int link) const { return faces_[link_numbers_.at(link)]; }
    [[nodiscard]] const double* ghost_of(int link) const { return ghosts_[link_numbers_.at(link)]; }

    /// After `find`: for each face of the block's volumes, the flux along its normal. The entries
    /// of other blocks' faces stay as they are. For the main thread.
    void measure_fluxes(velocity::ConstDistribution f, std::span<Moments> fluxes);

    /// Gives each guest the mean of its volumes. Collective, and for the main thread.
    void fill_guests(velocity::Distribution f);

private:
    /// Cells are given by their places in the halo.
    struct Plane {
        int place;
        std::vector<std::pair<int, grid::Point>> terms;
        grid::Point reach;
        std::vector<Neighbour> neighbours;  ///< room for the terms, with their slabs
    };
    struct Link {
        const grid::CutFace* cut;
        int plane;
        int whole;
        int behind;
        int index;  ///< the global one of the whole cell along the axis
    };
    /// A face of one of the block's volumes: a wall, a link, or a face to another plane.
    struct Opening {
        const grid::CutFace* cut;
        std::unique_ptr<Wall> wall{};
        Primitive gas{};
        int link = -1;
        int plane = -1;
    };
    struct Volume {
        int plane;
        double size;
        std::vector<Opening> openings;
    };

    void add_plane(const grid::CutVolume& volume);
    void add_link(int number);
    void add_volume(int number, const WallFactory& make_wall);
    [[nodiscard]] int plane_of(int volume) const;
    [[nodiscard]] const double* slab(velocity::ConstDistribution f, int place) const {
        return place >= 0 ? f[place] : halo_.received(place);
    }
    [[nodiscard]] PlaneAt plane_at(velocity::ConstDistribution f, int plane,
                                   grid::Point offset) const;
    void evaluate(const PlaneAt& plane, double* out) const;
    void find_link(velocity::ConstDistribution f, int number);
    void find_wall(velocity::ConstDistribution f, int plane, const Opening& opening,
                   double* face) const;
    void find_rate(velocity::ConstDistribution f, int number, double* spare);

    const grid::Grid& grid_;
    const Reconstruction& scheme_;
    const velocity::Layout& layout_;
    grid::CutHalo halo_;
    std::vector<Plane> planes_;
    std::vector<Link> links_;
    std::map<int, int> link_numbers_;  ///< from those of the grid to those here
    std::vector<Volume> volumes_;
    bool has_gases_ = false;
    velocity::SlabArray gradients_;  ///< two for each plane; at order 1, two of zeros for all
    velocity::SlabArray faces_;
    velocity::SlabArray ghosts_;
    velocity::SlabArray rates_;
    velocity::SlabArray spare_;  ///< one for each thread
};

}  // namespace parakin::kinetic
