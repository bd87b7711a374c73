// The grid in space, this rank's block of it, and what lies beyond the block's faces.
//
// Side 0 is the lower one of an axis, and cells are numbered along x first. A number or an index
// counts from the start of the block, unless it is called global. In 1D there is one cell along y.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "grid/bodies/cut_cells.hpp"
#include "grid/end.hpp"
#include "grid/end_faces.hpp"
#include "grid/group.hpp"
#include "grid/lines.hpp"
#include "grid/space_axis.hpp"
#include "parakin/core/formula.hpp"

namespace parakin::grid {

/// Views values that consist of doubles as one array of doubles.
template <class Value>
auto as_doubles(std::span<Value> values) {
    static_assert(std::is_trivially_copyable_v<Value> && sizeof(Value) % sizeof(double) == 0);
    using Double = std::conditional_t<std::is_const_v<Value>, const double, double>;
    return std::span(reinterpret_cast<Double*>(values.data()),
                     values.size_bytes() / sizeof(double));
}

/// A Grid is cheap to copy. The group must outlive every copy.
class Grid {
public:
    /// The whole grid as one block. `ends` holds the two ends of each axis in turn, then the wall
    /// of each body, and then the other parts of the sides.
    Grid(std::vector<SpaceAxis> axes, std::vector<End> ends, Geometry geometry = {},
         const DrainLimit& limit = {});
    /// This rank's block of the same grid. `ranks_y` divides the size of the group. The blocks have
    /// about as many cells of gas each.
    [[nodiscard]] Grid shared(Group& group, int ranks_y) const;
    /// A whole grid whose cells start at these faces of this one, and end at the last ones.
    [[nodiscard]] Grid merged(const std::array<std::vector<int>, 2>& faces) const;
    /// The same grid as one block.
    [[nodiscard]] Grid whole() const { return group_->size() > 1 ? shared(alone(), 1) : *this; }

    [[nodiscard]] int dimensions() const { return dimensions_; }
    [[nodiscard]] const SpaceAxis& axis(int a = 0) const { return axes_[a]; }
    /// The length of the domain along its longest axis.
    [[nodiscard]] double length() const {
        return std::max(axes_[0].length(), axes_[dimensions_ - 1].length());
    }
    [[nodiscard]] int all_cells() const { return axes_[0].cells() * axes_[1].cells(); }
    [[nodiscard]] bool is_periodic(int a = 0) const { return axes_[a].is_periodic(); }
    [[nodiscard]] const End& end(int number) const { return ends_[number]; }
    [[nodiscard]] int bodies() const { return geometry_->bodies; }
    [[nodiscard]] const Geometry& geometry() const { return *geometry_; }
    [[nodiscard]] const CutCells& cut() const { return *cut_; }
    /// The `surface_pieces` of the whole grid.
    [[nodiscard]] const std::vector<EndFace>& surface() const { return *surface_; }
    /// The gas of the end at a face. A body's wall moves across itself only if it vibrates.
    [[nodiscard]] Primitive gas_at(const Face& face, double time) const;
    [[nodiscard]] Accommodation accommodation_at(const Face& face) const {
        return ends_[face.end].accommodation(face.middle);
    }

    [[nodiscard]] Group& group() const { return *group_; }
    /// How many blocks there are along an axis, and how many of them lie below this rank's.
    [[nodiscard]] int ranks(int a) const { return ranks_[a]; }
    [[nodiscard]] int ranks_below(int a) const {
        return a == 0 ? group_->rank() % ranks_[0] : group_->rank() / ranks_[0];
    }
    /// The global indices of this rank's cells.
    [[nodiscard]] Range block(int a = 0) const { return block_[a]; }
    /// The global indices of the cells of any rank, if so many shared the grid along each axis.
    [[nodiscard]] Box block_of(int rank, Index ranks) const;
    [[nodiscard]] int cells() const { return block_[0].size() * block_[1].size(); }
    [[nodiscard]] int smallest_block() const { return axes_[0].cells() / ranks_[0]; }
    [[nodiscard]] int number(Index index) const { return index[1] * block_[0].size() + index[0]; }
    [[nodiscard]] Index index(int cell) const {
        return {cell % block_[0].size(), cell / block_[0].size()};
    }
    [[nodiscard]] int global(int cell) const { return global_in(block_, cell); }
    [[nodiscard]] Index global_index(int global) const {
        return {global % axes_[0].cells(), global / axes_[0].cells()};
    }
    /// For a global number: the rank that has the cell, its number if that rank is this one, and
    /// the global number of the next cell, round a periodic axis too.
    [[nodiscard]] int owner(int global) const;
    [[nodiscard]] std::optional<int> local(int global) const;
    [[nodiscard]] int global_beside(int global, int a, int side) const;
    /// For a host, the centroid of its volume.
    [[nodiscard]] Variables centre(int cell, double time) const;
    /// The width of the cells with the index i along an axis, which may lie beyond the block.
    [[nodiscard]] double width(int a, int i) const { return axes_[a].width(block_[a].begin + i); }
    /// The area of a whole cell's faces across an axis. A cell is 1 deep along an axis that the
    /// grid lacks.
    [[nodiscard]] double area(int cell, int a) const { return width(1 - a, index(cell)[1 - a]); }
    /// The volume of the gas that a solved cell stores.
    [[nodiscard]] double volume(int cell) const;
    /// The part of a cell that is gas.
    [[nodiscard]] double gas_fraction(int cell) const;
    /// The number, from 1, of the body that fills a cell; 0 if the cell holds gas. f and the
    /// moments are 0 in a body.
    [[nodiscard]] int solid(int cell) const { return is_plain() ? 0 : cut_->solid(global(cell)); }
    [[nodiscard]] bool is_whole(int cell) const {
        return is_plain() || cut_->is_whole(global(cell));
    }
    /// Whether a cell has equations of its own: it is whole, or hosts a volume.
    [[nodiscard]] bool is_solved(int cell) const {
        return is_whole(cell) || cut_->volume_in(global(cell));
    }
    /// The solved cell that stores the gas at a place. For a grid that is one block.
    [[nodiscard]] std::optional<int> solved_cell_at(Point place) const;

    /// A face of a whole cell. The cell may lie beyond the block.
    [[nodiscard]] Face face(Index index, int a, int side) const;
    /// The number of the link at a face of a whole cell that ends at a cut cell.
    [[nodiscard]] int link_at(Index index, int a, int side) const;
    /// Whether an outflow lies beyond one side of any cell with the global index i along an axis.
    [[nodiscard]] bool is_beside_outflow(int a, int i, int side) const;
    /// The solved cell beyond a face of a whole cell, if there is one. For a grid that is one
    /// block.
    [[nodiscard]] std::optional<int> neighbour(int cell, int a, int side) const;
    /// The lines of a part of the block, and of the whole block. The lines along x come first, from
    /// the bottom up.
    [[nodiscard]] std::vector<Line> lines_in(const Box& box) const;
    [[nodiscard]] const std::vector<Line>& lines() const { return *lines_; }
    /// The number of the line through a whole cell.
    [[nodiscard]] int line_through(int cell, int a) const;

    /// The other rank beyond each side of the block, if there is one.
    [[nodiscard]] const std::array<std::optional<int>, 2>& neighbours(int a = 0) const {
        return neighbours_[a];
    }
    /// The end at the block's left or right, or null if cells go on beyond it.
    [[nodiscard]] const End* end_at(int side) const {
        return neighbours()[side] || is_periodic() ? nullptr : &ends_[side];
    }
    [[nodiscard]] bool is_at(int side, BoundaryType type) const {
        return end_at(side) != nullptr && ends_[side].type == type;
    }

    /// Replaces the values just inside the two faces of each line by the values just beyond. The
    /// value beyond an end is at_end(line, side, inside), and that at a cut cell stays. Collective.
    template <class Value, class AtEnd>
    void look_beyond(std::span<std::array<Value, 2>> values, AtEnd at_end) const {
        constexpr std::size_t bytes = sizeof(Value);
        exchange(as_doubles(values), bytes / sizeof(double));
        for (int line = 0; line < std::ssize(values); ++line) {
            for (int side = 0; side < 2; ++side) {
                if (lines()[line].faces[side].is_end())
                    values[line][side] = at_end(line, side, values[line][side]);
            }
        }
    }
    /// As `look_beyond`, for the one line of 1D and with at_end(side, inside).
    template <class Value, class AtEnd>
    [[nodiscard]] std::array<Value, 2> beyond(std::array<Value, 2> values, AtEnd at_end) const {
        look_beyond(std::span(&values, 1), [&](int /*line*/, int side, const Value& inside) {
            return at_end(side, inside);
        });
        return values;
    }

    /// Fills `whole` with the values of all cells. Collective.
    template <class Value>
    void gather(std::span<const std::type_identity_t<Value>> block,
                std::vector<Value>& whole) const {
        whole.resize(all_cells());
        gather_doubles(as_doubles(block), as_doubles(std::span(whole)));
    }
    /// Copies the block's part of the values of all cells.
    template <class Value>
    void take_block(const std::vector<Value>& whole, std::span<Value> block) const {
        const int length = block_[0].size();
        for (int cell = 0; cell < cells(); cell += length)
            std::copy_n(&whole[global(cell)], length, &block[cell]);
    }

    /// The largest value of any rank. Collective.
    [[nodiscard]] double maximum(double value) const;
    /// Of the failures of all ranks, the one in the lowest cell, with the global number of that
    /// cell. Collective.
    [[nodiscard]] std::optional<Failure> first_failure(std::optional<Failure> own) const;
    /// As `first_failure`, for a failure whose cell is global already.
    [[nodiscard]] std::optional<Failure> agree_on(std::optional<Failure> own) const;

private:
    void split(Group& group, int ranks_y);
    void cut_cells();
    [[nodiscard]] bool is_plain() const { return cut_->are_all_whole(); }
    [[nodiscard]] std::vector<int> first_cells(int a, int blocks) const;
    [[nodiscard]] Box block_of(int rank) const;
    [[nodiscard]] int global_at(Index index) const;
    [[nodiscard]] int global_in(const Box& block, int cell) const {
        return (block[1].begin + cell / block[0].size()) * axes_[0].cells() + block[0].begin +
               cell % block[0].size();
    }
    /// Exchanges the values at the open faces of the lines, with `size` doubles for each face.
    void exchange(std::span<double> values, std::size_t size) const;
    void gather_doubles(std::span<const double> block, std::span<double> whole) const;

    int dimensions_;
    std::vector<SpaceAxis> axes_;
    std::vector<End> ends_;
    std::shared_ptr<const Geometry> geometry_;
    DrainLimit limit_;
    std::shared_ptr<const CutCells> cut_;
    std::shared_ptr<const std::vector<EndFace>> surface_;
    Group* group_ = nullptr;
    std::array<int, 2> ranks_{};
    std::array<std::vector<int>, 2> firsts_;  ///< as `balanced_blocks`, along each axis
    Box block_;
    std::array<std::array<std::optional<int>, 2>, 2> neighbours_;
    std::shared_ptr<const std::vector<Line>> lines_;
};

}  // namespace parakin::grid
