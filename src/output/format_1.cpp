#include "output/format_1.hpp"

#include <algorithm>

namespace parakin::output {
namespace {

using coupling::ArrayMap;

// The layout of format 1 is fixed by old files, and must not follow any change of the kernels.
ArrayMap stored_map(const std::string& store, const ArrayMap& map, std::size_t cells,
                    std::size_t nodes, std::size_t item_size) {
    constexpr std::size_t lanes = 8;
    const std::size_t vectors = (nodes + lanes - 1) / lanes, width = vectors * lanes;
    const auto position = [&](std::size_t node) { return node % vectors * lanes + node / vectors; };
    const std::size_t size = map.order.size();

    ArrayMap stored = ArrayMap::packed(map.name, map.over, size);
    if (store == "profiles") {  // as [profile][cell]
        stored.stride = 1;
        for (std::size_t& place : stored.order) place *= cells;
    } else if (store == "fingerprints") {  // four fluxes, and a row
        stored.stride = 4 + width;
        for (std::size_t j = 0; j < nodes; ++j) stored.order[4 + j] = 4 + position(j);
    } else if (map.name == "state") {  // after all the slabs
        stored.offset = item_size - size * cells;
    } else if (store == "distributions") {  // slabs between vectors of zeros: cells, then faces
        const std::size_t rows = size / nodes;
        stored.stride = rows * width + lanes;
        stored.offset = lanes + (map.over == ArrayMap::Over::faces ? cells * stored.stride : 0);
        for (std::size_t k = 0; k < size; ++k)
            stored.order[k] = k % rows * width + position(k / rows);
    }
    return stored;
}

}  // namespace

void read_row_of_format_1(const Reader& file, const std::string& store, const ArrayMap& map,
                          const grid::Grid& grid, std::size_t nodes, std::size_t index,
                          double* item) {
    const std::string path = "/" + store + "/values";
    const ArrayMap stored =
        stored_map(store, map, grid.axis().cells(), nodes, file.shape(path).at(1));
    std::vector<double> staged;
    for (const Entries& run : in_runs(held_entries(map.over, grid), stored.stride)) {
        const std::size_t first = run.first[0], local = run.local, count = run.count();
        staged.resize((count - 1) * stored.stride + std::ranges::max(stored.order) + 1);
        file.read(path, {index, stored.offset + first * stored.stride}, {1, staged.size()},
                  staged.data());
        for (std::size_t entry = 0; entry < count; ++entry) {
            for (std::size_t k = 0; k < map.order.size(); ++k)
                item[map.offset + (local + entry) * map.stride + map.order[k]] =
                    staged[entry * stored.stride + stored.order[k]];
        }
    }
}

}  // namespace parakin::output
