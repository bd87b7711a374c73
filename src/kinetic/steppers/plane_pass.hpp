// The pass in 2D. The block is cut into tiles, at least one for each thread. A tile's lines along x
// are taken from the bottom up, and each column carries its wake along. So the cells that are still
// needed stay in the cache, and f is read from memory once.
#pragma once

#include "kinetic/steppers/pass.hpp"
#include "kinetic/walls/rim.hpp"

namespace parakin::kinetic {

class PlanePass final : public Pass {
public:
    /// The layout keeps vy.
    PlanePass(const grid::Grid& grid, const velocity::Layout& layout, const Transport& transport,
              const BoundaryFactory& boundary, const CollisionFactory& collision);

    void run(velocity::Distribution f, const Stage& stage) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override;

    /// Of a block with so many cells along each axis.
    static std::vector<grid::Box> tiles(grid::Index cells, int threads);

private:
    struct Tile {
        grid::Box box;
        Rim rim;
        std::vector<int> columns;  ///< for each of its cells, the rim's line along y
    };

    /// Fills the rims, and then calls body(tile, wakes, workspace) for each tile. Collective.
    template <class Body>
    void for_tiles(velocity::ConstDistribution f, double time, Body body);
    void find_wakes(velocity::ConstDistribution f, const Tile& tile, Batch& batch,
                    const velocity::Distribution& wakes) const;
    /// The slabs on both sides of one face of a tile's line.
    [[nodiscard]] Neighbourhood around_face(velocity::ConstDistribution f, const Tile& tile,
                                            int line, int side) const;

    Halo halo_;
    std::vector<Tile> tiles_;
    std::vector<velocity::SlabArray> wakes_;  ///< for each thread, two slabs for each column
};

}  // namespace parakin::kinetic
