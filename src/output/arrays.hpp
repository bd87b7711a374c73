// A block's items as its part of plain arrays in a file, of the shape (item, entry, value). The
// cells of 2D are two axes of such an array, y and x.
#pragma once

#include <string>
#include <vector>

#include "coupling/array_map.hpp"
#include "grid/grid.hpp"
#include "output/reader.hpp"

namespace parakin::output {

/// The most values that are rearranged in memory at one time.
inline constexpr std::size_t staged_values = std::size_t{1} << 20U;

/// `count` numbers in steps of 1, for a scale.
std::vector<double> counting(std::size_t count, double first);

std::vector<double> centres(const Axis& axis);
std::vector<double> centres(const grid::SpaceAxis& axis);

/// A box of entries of an array, which are consecutive in the block's item.
struct Entries {
    Shape first;  ///< in the file
    Shape extent;
    std::size_t local = 0;  ///< the first of them in the item
    bool is_empty = false;  ///< for a box without axes, which otherwise has one entry

    [[nodiscard]] std::size_t count() const { return is_empty ? 0 : volume(extent); }
    /// The box in a file, between the given axes. The box is whole along `tail`.
    [[nodiscard]] Piece within(Piece before, const Shape& tail = {}) const;
};

/// The shape of the entries of the whole domain.
Shape all_entries(coupling::ArrayMap::Over over, const grid::Grid& grid);
/// The shape of an array that has the axes `before`, then all entries, and then `tail`.
Shape array_shape(Shape before, coupling::ArrayMap::Over over, const grid::Grid& grid,
                  const Shape& tail = {});
/// Adds /y before /x in a list of dimension scales, if the grid is 2D.
std::vector<std::string> cell_scales(std::vector<std::string> scales, const grid::Grid& grid);
/// The entries that a block holds, and the ones among them that it writes. Each entry has one
/// writer.
Entries held_entries(coupling::ArrayMap::Over over, const grid::Grid& grid);
Entries owned_entries(coupling::ArrayMap::Over over, const grid::Grid& grid);
/// Cuts entries into runs that are short enough to stage. A run has at least one entry.
std::vector<Entries> in_runs(const Entries& entries, std::size_t entry_size);

/// An item's index in the file, and its values.
struct Row {
    std::size_t index;
    const double* item;
};

/// Collective. The dataset exists, and `tail` is its shape after the entries.
void write_rows(Writer& file, const std::string& path, const coupling::ArrayMap& map,
                const Shape& tail, const grid::Grid& grid, const std::vector<Row>& mine);

void read_row(const Reader& file, const std::string& path, const coupling::ArrayMap& map,
              const grid::Grid& grid, std::size_t index, double* item);

}  // namespace parakin::output
