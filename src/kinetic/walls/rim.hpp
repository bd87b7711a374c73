// The slabs beyond the two faces of each line in a tile of a 2D block: old values of other cells,
// or the ghosts that an end makes. With them the tile can change in place, whatever others do.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <vector>

#include "kinetic/transport/transport.hpp"
#include "kinetic/walls/boundary.hpp"
#include "kinetic/walls/halo.hpp"

namespace parakin::kinetic {

class Rim {
public:
    /// `depth` slabs beyond each face. The halo must outlive it.
    Rim(const grid::Grid& grid, const velocity::Layout& layout, const Halo& halo,
        const grid::Box& tile, int depth, const BoundaryFactory& boundary);

    /// The time of the ends. For the main thread, since it evaluates formulas.
    void set_time(const grid::Grid& grid, double time);
    /// After the halo has come, and before any cell changes.
    void fill(velocity::ConstDistribution f);

    /// First those along x, from the bottom up.
    [[nodiscard]] const std::vector<grid::Line>& lines() const { return lines_; }
    /// Cell i of a line, which may lie beyond it.
    [[nodiscard]] const double* at(velocity::ConstDistribution f, int line, int i) const {
        const int count = lines_[line].count;
        if (i < 0) return beyond_[line][0][-1 - i];
        return i < count ? f[lines_[line][i]] : beyond_[line][1][i - count];
    }

private:
    /// Some of the slabs beyond one face of a line: a cell's, or all that lie beyond an end.
    struct Source {
        int line;
        int side;
        int distance;       ///< of the first from the face
        grid::Index cell;   ///< that is taken, or that lies at the end
        grid::Face face;    ///< at which the end stands, if there is one
        int slot = 0;       ///< in `slabs_`
        bool lone = false;  ///< the cell lies between two ends
        Boundary* boundary = nullptr;
        Primitive gas{};
    };

    void make_ghosts(velocity::ConstDistribution f, const Source& source, const double* next,
                     bool sloped);

    const Halo& halo_;
    int depth_;
    std::ptrdiff_t slab_size_;
    std::vector<grid::Line> lines_;
    std::vector<Source> sources_;
    std::map<std::array<int, 3>, std::unique_ptr<Boundary>> boundaries_;  ///< by end, axis and side
    velocity::SlabArray slabs_;
    std::vector<std::array<std::array<const double*, Neighbourhood::widest>, 2>> beyond_;
};

}  // namespace parakin::kinetic
