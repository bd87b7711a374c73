// All that a tile of cells needs from outside. A wall, a cut cell, another tile and another rank
// look alike from within: each line of the tile ends in a face whose values are given. With those
// the tile can change in place, whatever the others do.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kinetic/cut/cut_transport.hpp"
#include "kinetic/steppers/halo.hpp"
#include "kinetic/transport/transport.hpp"
#include "kinetic/walls/wall_set.hpp"

namespace parakin::kinetic {

/// One end of a line.
struct Border {
    double* face;   ///< the values that pass it
    double* ghost;  ///< the cell beyond, for the slope of the last cell. At order 1 it is `face`.
};

class Borders {
public:
    /// The grid, the scheme, the halo and the cut cells must outlive the borders.
    Borders(const grid::Grid& grid, const Reconstruction& scheme, const Halo& halo,
            const CutTransport& cut, const WallFactory& make_wall, const grid::Box& tile);

    /// Takes the gas of the ends at a time. For the main thread, since it evaluates formulas.
    void set_time(double time);
    /// Fills the borders that read the halo, or the others. The cells that they read must not have
    /// changed yet, and the cut cells must have found their links.
    void fill(velocity::ConstDistribution f, bool from_halo);

    /// Sets those of the fluxes of Propagator::end_fluxes whose faces the tile holds. The borders
    /// must be filled, and are then of no more use.
    void measure_fluxes(std::span<Moments> fluxes) const;

    /// The tile's lines: first those along x, from the bottom up.
    [[nodiscard]] const std::vector<grid::Line>& lines() const { return lines_; }
    /// Gives each of the tile's cells, among those of the block, the number of its line along y.
    void number_columns(std::span<int> cells) const;
    [[nodiscard]] Border at(int line, int side) const {
        const int first = (2 * line + side) * reach_;
        return {slabs_[first], slabs_[first + reach_ - 1]};
    }

private:
    /// A wall or a link at one face of a cell.
    struct Contact {
        Wall* wall;  ///< null at a link
        grid::Face face;
        grid::Index cell;
        bool sloped;  ///< whether the scheme has slopes, and a second cell to take one from
        Primitive gas{};
        const double* link_face = nullptr;
        const double* link_ghost = nullptr;
    };
    /// What a border is made of. Without a contact of its own it is a face between two cells, and a
    /// contact may stand one cell further, on its inner or its outer side.
    struct Recipe {
        grid::Index cell;  ///< the last of the line
        bool reads_halo = false;
        std::optional<Contact> own{};
        std::optional<Contact> inner{};
        std::optional<Contact> outer{};
    };

    Recipe plan(const grid::Line& line, int side, const CutTransport& cut);
    void fill_open(velocity::ConstDistribution f, const Recipe& recipe, const grid::Face& face,
                   Border border);
    void fill_contact(velocity::ConstDistribution f, const Contact& contact, Border border);

    const grid::Grid& grid_;
    const Reconstruction& scheme_;
    const Halo& halo_;
    int reach_;
    std::ptrdiff_t slab_size_;
    std::vector<grid::Line> lines_;
    WallSet walls_;
    std::vector<Recipe> recipes_;  ///< two for each line
    bool has_gases_ = false;       ///< whether `set_time` has been called
    velocity::SlabArray slabs_;
    velocity::SlabArray spare_;  ///< for the walls that stand one cell from a border
};

}  // namespace parakin::kinetic
