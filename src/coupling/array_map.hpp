// How an item in memory maps to plain arrays over space, which depend on neither the split nor the
// kernels' layout.
#pragma once

#include <cstddef>
#include <numeric>
#include <string>
#include <vector>

#include "grid/grid.hpp"
#include "velocity/layout.hpp"

namespace parakin::coupling {

struct ArrayMap {
    /// What the array has an entry for. A block holds the entries of its own cells or faces. For
    /// the other kinds, every block holds the entries of the whole domain. An array over
    /// nothing has one entry, and no axis for it.
    enum class Over { cells, faces, ends, along_x, along_y, bodies, pieces, nothing };

    /// The number of entries that a block holds.
    static std::size_t entries(Over over, const grid::Grid& grid) {
        const std::array counts{grid.cells(),
                                grid.cells() + 1,
                                2,
                                grid.axis(0).cells(),
                                grid.axis(1).cells(),
                                grid.bodies(),
                                static_cast<int>(grid.surface().size()),
                                1};
        return counts.at(static_cast<std::size_t>(over));
    }

    std::string name;
    Over over = Over::cells;
    std::size_t offset = 0;          ///< of the first entry in the item
    std::size_t stride = 0;          ///< from one entry to the next
    std::vector<std::size_t> order;  ///< where each plain value stands in an entry
    std::vector<double> divisors{};  ///< for each plain value, on its way to a file; or none

    /// Entries of `size` values, end to end.
    static ArrayMap packed(std::string name, Over over, std::size_t size, std::size_t offset = 0) {
        ArrayMap map{std::move(name), over, offset, size, std::vector<std::size_t>(size)};
        std::iota(map.order.begin(), map.order.end(), 0);
        return map;
    }

    /// On a stretched grid a slab holds f times the nodes' weights. `of_f` divides the weights out.
    enum class Values { as_held, of_f };

    /// Slabs, in the order (vx, row). In the full layout that order is (vx, vy, vz), mirror
    /// images included.
    static ArrayMap of_slabs(std::string name, Over over, const velocity::Layout& layout,
                             std::size_t first_slab = 0, Values values = Values::as_held) {
        const std::size_t stride = layout.slab_size() + velocity::lanes;
        ArrayMap map{std::move(name), over, velocity::lanes + first_slab * stride, stride, {}};
        const int nz = layout.nodes(2).axis.cells;
        const int rows = layout.is_full() ? layout.nodes(1).axis.cells * nz : layout.rows();
        for (int j = 0; j < layout.nodes(0).axis.cells; ++j) {
            for (int r = 0; r < rows; ++r) {
                const int row = layout.is_full() ? layout.row_of(r / nz, r % nz) : r;
                map.order.push_back(row * layout.width() + layout.nodes(0).position(j));
                if (values == Values::of_f) map.divisors.push_back(layout.weight(row, j));
            }
        }
        return map;
    }
};

}  // namespace parakin::coupling
