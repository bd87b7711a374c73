// Checkpoints before format 3 made a body of the cells whose centres it holds, and have no gas in
// those. Where the true surface leaves such a cell some gas, it takes that of the nearest cell that
// had any.
#pragma once

#include <map>
#include <optional>

#include "output/arrays.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::output {

class Stairs {
public:
    /// The stairs that the bodies of these settings were, for a block of their grid.
    Stairs(const SpaceSettings& space, const grid::Grid& grid);

    /// Follows `read_row`, with its arguments.
    void mend(const Reader& file, const std::string& path, const coupling::ArrayMap& map,
              std::size_t index, double* item) const;

private:
    std::map<int, grid::Index> sources_;  ///< for the block's cells, by their numbers
};

}  // namespace parakin::output
