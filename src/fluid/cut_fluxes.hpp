// The Euler fluxes through the faces of the cut cells.
//
// At order 2, ρ, u and θ in a volume are planes. Their gradients are those of least squares, over
// 1 + the squares of the relative changes that they make within the volume, and 0 beside a steep
// jump. The lines of whole cells take their ghost states and their last fluxes from the links.
#pragma once

#include <functional>
#include <vector>

#include "grid/cut_halo.hpp"

namespace parakin::fluid {

/// Works on one block.
class CutFluxes {
public:
    /// The flux along the normal of a face. `other` is the gas beyond it, or that of its end.
    using Inflow = std::function<Moments(const grid::Face& face, const Primitive& other,
                                         const Primitive& inside)>;

    /// The grid must outlive the fluxes.
    explicit CutFluxes(const grid::Grid& grid) : grid_(grid), cells_(grid) {}

    /// Takes the block's cells at a time, and those of other ranks. Collective.
    void take(std::span<const Moments> cells, double time);
    /// The most that a wave crosses of any of the block's volumes, in a unit of time.
    [[nodiscard]] double crossing_rate() const;
    /// Finds all of the following. The cells must not have changed since `take`.
    void find(int order, double densest, const Inflow& inflow);

    struct Link {
        Primitive ghost;  ///< the gas at the centre of the cut cell
        Moments inflow;   ///< into the volume
    };
    [[nodiscard]] const Link& link_at(const grid::Line& line, int side) const;
    /// The cell of each of the block's volumes, and the rate at which the fluxes change it.
    [[nodiscard]] const std::vector<std::pair<int, Moments>>& rates() const { return rates_; }

    /// The solvers count a guest as a vacuum. `fill_guests` is collective.
    void empty_guests(std::span<Moments> cells) const;
    void fill_guests(std::span<Moments> cells);

private:
    using Gradients = std::array<grid::Point, sizeof(Primitive) / sizeof(double)>;

    [[nodiscard]] Primitive state_in(int global) const {
        return primitive(cells_.at(cells_.place_of(global)));
    }
    [[nodiscard]] Gradients gradients_in(const grid::CutVolume& volume, double densest) const;
    [[nodiscard]] Primitive state_at(int volume, grid::Point offset) const;
    [[nodiscard]] Link find_link(const grid::CutFace& cut, int order, double densest,
                                 const Inflow& inflow) const;
    [[nodiscard]] Moments find_inflow(int face, const Inflow& inflow) const;

    const grid::Grid& grid_;
    grid::CutMoments cells_;
    double time_ = 0;
    std::vector<Gradients> gradients_;  ///< in the order of CutHalo::sloped
    std::vector<Link> links_;           ///< in the order of CutHalo::links
    std::vector<std::pair<int, Moments>> rates_;
};

}  // namespace parakin::fluid
