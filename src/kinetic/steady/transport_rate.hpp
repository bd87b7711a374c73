// T f = −v · ∇x f − E · ∇v f for the steady solver, with the walls and the force of the march.
#pragma once

#include <functional>
#include <vector>

#include "kinetic/steady/smooth_faces.hpp"
#include "kinetic/steppers/borders.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "kinetic/transport/acceleration.hpp"

namespace parakin::kinetic {

/// Works on one block, and its members are collective over the grid's group.
class TransportRate {
public:
    /// Is given T f in a cell, which it may change, on the thread with this index.
    using Take = std::function<void(int cell, double* rate, int thread)>;

    /// `order` is that in space. The force's flux is of second order, and `drifts` is as for Muscl.
    TransportRate(const Domain& domain, int order, ForceFlux flux, bool drifts);
    TransportRate(const TransportRate&) = delete;
    TransportRate& operator=(const TransportRate&) = delete;

    /// Calls `take` for every solved cell.
    void find(velocity::ConstDistribution f, const Take& take);
    /// As Propagator::end_fluxes.
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f);

    /// As CutTransport::fill_guests.
    void fill_guests(velocity::Distribution f) { cut_.fill_guests(f); }

    /// A bound on the rate at which the force takes molecules off a node of velocity.
    [[nodiscard]] double force_frequency(int cell) const;

private:
    struct Tile {
        Borders borders;
        Buffer rate;
        Buffer spare;
    };

    /// Calls body(tile, its share of the cut cells' volumes, thread).
    void for_tiles(velocity::ConstDistribution f,
                   const std::function<void(Tile&, Range volumes, int thread)>& body);
    void cross(velocity::ConstDistribution f, Tile& tile, int line_number, int cell) const;

    grid::Grid grid_;
    SmoothFaces faces_;
    field::Field field_;
    Acceleration acceleration_;
    Halo halo_;
    CutTransport cut_;
    double time_;
    std::vector<Tile> tiles_;
    std::vector<int> column_lines_;  ///< in 2D, for each cell: the line along y in its tile
};

}  // namespace parakin::kinetic
