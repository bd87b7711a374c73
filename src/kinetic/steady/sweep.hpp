// The sweep solves ν δ + v · ∇x δ = r, with nothing entering at any wall or periodic side. Through
// an outflow the cell's own δ enters. Each velocity visits the cells in its own upwind order, and
// leaves a cell with the value
//
//   δ + β (δ − the value with which it entered).
//
// β = 0 is the scheme of order 1. At order 2 a β > 0 stands for the upwind half of the slopes, and
// a sweep then leaves at most a third of an error, in place of a half.
//
// A volume of the cut cells is swept in its host's place, with its own faces and β = 0. The values
// that enter the host stand for all that enter the volume, and a guest lets them pass.
//
// A block needs the values that leave the blocks upwind. So the velocities go through the ranks in
// batches, one behind the other, and from all corners at once (Koch, Baker and Alcouffe).
#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "grid/grid.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/steady/increments.hpp"

namespace parakin::kinetic {

/// The ν of a cell: that of its collisions, in a gas with this velocity, and a constant.
struct Loss {
    Frequency collisions;
    Vector3 velocity{};
    double constant = 0;
};

class Sweep {
public:
    /// The layout must outlive the sweep.
    Sweep(grid::Grid grid, const velocity::Layout& layout, int order);

    /// Takes r to δ, in place. Collective.
    void solve(std::span<const Loss> losses, Increments& r);

    /// The δ that the last sweep took out through a side of the domain, from one of the block's
    /// lines along an axis. The block must lie at that side.
    [[nodiscard]] std::span<const float> leaving(int axis, int side, int line) {
        return leaving_[2 * axis + side][line];
    }

    /// What the kernel reads of one cell, for some rows and the molecules that move one way along
    /// x.
    struct Cell {
        struct Axis {
            float* face =
                nullptr;  ///< what enters, and then what leaves; null if the grid lacks the axis
            double weight = 0;     ///< (1 + β) over the width
            double overshoot = 0;  ///< β
        };

        Range rows;
        bool rightward;
        const float* vx;
        float* slab;
        std::array<Axis, 2> axes;
        const float* from_walls =
            nullptr;  ///< a slab: the rate at which walls replace a volume's gas
    };

private:
    /// The values on the faces of the sweep's front: for each axis and each way along it, one slab
    /// of a batch's rows for each line of the block and each way along the other axis.
    using Front = std::vector<Increments>;
    /// The way along x and along y: 1 upwards, and 0 downwards.
    using Heading = std::array<int, 2>;

    /// A volume of the cut cells.
    struct Volume {
        /// The open area on each side along each axis, over the volume.
        std::array<std::array<double, 2>, 2> openness{};
        std::vector<float> from_walls;
    };

    [[nodiscard]] Front make_front() const;
    [[nodiscard]] Volume volume_of(const grid::CutVolume& volume) const;
    void sweep_cut(int cell, Heading heading, Cell swept, const Loss& loss) const;
    /// The rows that this rank sweeps in a stage; none if they have not yet come, or have gone.
    [[nodiscard]] Range batch(int stage, Heading heading) const;
    /// The front of the molecules with a heading, on a line along an axis.
    [[nodiscard]] std::span<float> face(int axis, Heading heading, int line);
    void sweep_line(int j, Heading heading, Range batch, Thread thread,
                    std::span<const Loss> losses, Increments& r);
    void keep_leaving(int stage);
    void hand_on();

    grid::Grid grid_;
    const velocity::Layout& layout_;
    double overshoot_;  ///< β
    int batches_;       ///< of the rows that move each way along y
    std::vector<float> vx_;
    std::map<int, Volume> volumes_;  ///< by their cells
    Front front_;
    Front arriving_;
    std::vector<Increments> leaving_;  ///< for each side, a slab for each line
};

}  // namespace parakin::kinetic
