// Transport and collisions in one pass over memory, in place, for any grid, layout and operator.
//
// The block is cut into tiles, and the faces on their borders are found first. Each thread then
// takes its tile in strips, each from the bottom up, so that the cells that it still needs
// stay in the cache. It transports a few cells, and then collides them. f* goes through a ring of
// slabs if the force or the operator still reads f. The lower border of a line moves along: it
// always holds the face and the old cell just behind the next cell to be taken. So each face is
// found once.
//
// The cells that other ranks read are left to the end. Until then they are being sent, and those of
// the neighbours are on their way.
//
// The cut cells find their rates before any cell changes, and are then taken one by one.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/threads.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/steppers/borders.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {

class Pass {
public:
    /// f* = f + Δt T f, with what the carry adds, and then f = f* + Δt Q(f) / ε.
    struct Stage {
        double collision_dt = 0;
        double time = 0;  ///< of f before the stage, for the ends
        Carry carry{};
        const velocity::Distribution* carried = nullptr;
        bool renews = false;  ///< as in Collision::begin_stage
    };

    /// The transport must outlive the pass.
    Pass(const grid::Grid& grid, const Transport& transport, const WallFactory& make_wall,
         const CollisionFactory& collision);
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;

    /// About how many slabs a pass keeps besides f and the collision operators, for a block of so
    /// many cells in a grid of so many. In 1D both have one cell along y.
    static double slabs_kept(grid::Index block, grid::Index whole, int dimensions, int reach,
                             int threads);

    /// One stage, with the transport as last prepared. It waits only for the block's neighbours.
    void run(velocity::Distribution f, const Stage& stage);
    /// As Propagator::end_fluxes.
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time);

    /// As CutTransport::fill_guests.
    void fill_guests(velocity::Distribution f) { cut_.fill_guests(f); }

    /// The first failure of the last stage, after which f is of no use. Collective. A cell without
    /// an equilibrium does not collide, and fails only if its gas is neither physical nor thin.
    [[nodiscard]] std::optional<Failure> first_failure(double time);

    /// Takes the moments of f without a stage. Collective.
    void project(velocity::ConstDistribution f);
    /// The moments of every cell after the last stage, or as `project` found them.
    [[nodiscard]] std::span<const Moments> moments() const { return moments_; }
    /// The largest density of any rank, as `first_failure` or `project` found it.
    [[nodiscard]] double densest() const { return densest_; }

private:
    struct Workspace {
        velocity::Projector projector;
        std::unique_ptr<Collision> collision;
        velocity::SlabArray transported;  ///< the ring
        velocity::SlabArray spare;
    };
    /// The cells of a line along x that lie in one strip, counted from the line's start.
    struct Segment {
        int line;
        Range cells;
    };
    struct Tile {
        Borders borders;
        std::vector<Segment> segments;  ///< in the order in which they are taken
    };

    Tile make_tile(const grid::Box& box, const WallFactory& make_wall);
    /// Fills the borders, and then calls body(tile, workspace, polls) for each tile, and
    /// for_volume(volume, workspace) for each volume of the cut cells. Collective.
    template <class Body, class ForVolume>
    void for_tiles(velocity::ConstDistribution f, double time, Body body, ForVolume for_volume);
    void take_volume(velocity::Distribution f, const Stage& stage, int volume,
                     Workspace& workspace);
    void take(velocity::Distribution f, const Stage& stage, const Borders& borders,
              const Segment& segment, Workspace& workspace, bool polls);
    void find_carry_and_columns(velocity::ConstDistribution f, const Stage& stage,
                                const Borders& borders, Batch& batch) const;
    [[nodiscard]] Column column_of(velocity::ConstDistribution f, const Borders& borders, int cell,
                                   int row) const;
    void collide(double dt, int cell, const double* transported, double* slab,
                 Collision& collision);

    grid::Grid grid_;
    const Transport& transport_;
    const velocity::Layout& layout_;
    Halo halo_;
    CutTransport cut_;
    std::vector<int> column_lines_;  ///< in 2D, for each cell: the line along y in its tile
    std::vector<Tile> inner_;
    std::vector<Tile> outer_;  ///< the tiles that wait for the halo
    PerThread<Workspace> workspaces_;
    std::vector<Moments> moments_;
    std::vector<Collided::Outcome> outcomes_;
    double densest_ = 0;
};

}  // namespace parakin::kinetic
