#include "output/arrays.hpp"

#include <algorithm>
#include <numeric>

namespace parakin::output {

using coupling::ArrayMap;

std::vector<double> counting(std::size_t count, double first) {
    std::vector<double> values(count);
    std::iota(values.begin(), values.end(), first);
    return values;
}

std::vector<double> centres(const Axis& axis) {
    std::vector<double> values(axis.cells);
    for (int i = 0; i < axis.cells; ++i) values[i] = axis.centre(i);
    return values;
}

std::vector<double> centres(const grid::SpaceAxis& axis) {
    std::vector<double> values(axis.cells());
    for (int i = 0; i < axis.cells(); ++i) values[i] = axis.centre(i);
    return values;
}

Piece Entries::within(Piece before, const Shape& tail) const {
    before.offset.insert(before.offset.end(), first.begin(), first.end());
    before.offset.resize(before.offset.size() + tail.size());
    for (const Shape* axes : {&extent, &tail})
        before.extent.insert(before.extent.end(), axes->begin(), axes->end());
    return before;
}

Shape all_entries(ArrayMap::Over over, const grid::Grid& grid) {
    const std::size_t along_x = grid.axis(0).cells(), along_y = grid.axis(1).cells();
    if (over == ArrayMap::Over::nothing) return {};
    if (over == ArrayMap::Over::faces) return {along_x + 1};
    if (over != ArrayMap::Over::cells) return {ArrayMap::entries(over, grid)};
    return grid.dimensions() == 1 ? Shape{along_x} : Shape{along_y, along_x};
}

Shape array_shape(Shape before, ArrayMap::Over over, const grid::Grid& grid, const Shape& tail) {
    return Entries{{}, all_entries(over, grid)}.within({{}, std::move(before)}, tail).extent;
}

std::vector<std::string> cell_scales(std::vector<std::string> scales, const grid::Grid& grid) {
    if (grid.dimensions() == 2) scales.insert(std::ranges::find(scales, "/x"), "/y");
    return scales;
}

Entries held_entries(ArrayMap::Over over, const grid::Grid& grid) {
    if (over != ArrayMap::Over::cells && over != ArrayMap::Over::faces)
        return {{0}, all_entries(over, grid)};
    Entries entries;
    for (int a = grid.dimensions(); a-- > 0;) {
        entries.first.push_back(grid.block(a).begin);
        entries.extent.push_back(grid.block(a).size() + (over == ArrayMap::Over::faces ? 1 : 0));
    }
    return entries;
}

Entries owned_entries(ArrayMap::Over over, const grid::Grid& grid) {
    const std::size_t is_first = grid.group().rank() == 0 ? 1 : 0;
    const std::size_t is_last = grid.group().rank() == grid.group().size() - 1 ? 1 : 0;
    if (over == ArrayMap::Over::cells || over == ArrayMap::Over::faces)
        return held_entries(is_last == 1 ? over : ArrayMap::Over::cells, grid);
    if (over == ArrayMap::Over::nothing) return {{}, {}, 0, is_first == 0};
    return {{0}, {is_first * ArrayMap::entries(over, grid)}};
}

// Whole lines of the last axis, or parts of one.
std::vector<Entries> in_runs(const Entries& entries, std::size_t entry_size) {
    if (entries.extent.empty()) return std::vector(entries.count(), entries);
    const std::size_t most = std::max<std::size_t>(1, staged_values / entry_size);
    const std::size_t length = entries.extent.back();
    std::vector<Entries> runs;
    for (std::size_t at = 0; at < entries.count(); at += runs.back().count()) {
        Entries& run = runs.emplace_back(entries);
        run.local += at;
        run.first.back() += at % length;
        run.extent.back() = std::min(most, length - at % length);
        if (entries.extent.size() == 1) continue;
        run.first[0] += at / length;
        run.extent[0] = std::clamp<std::size_t>(most / length, 1, entries.extent[0] - at / length);
    }
    return runs;
}

void write_rows(Writer& file, const std::string& path, const ArrayMap& map, const Shape& tail,
                const grid::Grid& grid, const std::vector<Row>& mine) {
    const std::vector<Entries> runs = in_runs(owned_entries(map.over, grid), map.order.size());
    // An entry that is too long for one piece is cut along its first axis.
    const std::size_t inner = map.order.size() / tail[0];
    const std::size_t band = std::max<std::size_t>(1, largest_piece / inner);
    const std::size_t bands = (tail[0] + band - 1) / band;
    std::vector<double> staged;
    file.write(path, mine.size() * runs.size() * bands, [&](std::size_t i) {
        const auto [index, item] = mine[i / bands / runs.size()];
        const Entries& run = runs[i / bands % runs.size()];
        const std::size_t begin = i % bands * band, length = std::min(band, tail[0] - begin);
        staged.clear();
        for (std::size_t entry = run.local; entry < run.local + run.count(); ++entry) {
            for (std::size_t k = begin * inner; k < (begin + length) * inner; ++k) {
                const double value = item[map.offset + entry * map.stride + map.order[k]];
                staged.push_back(map.divisors.empty() ? value : value / map.divisors[k]);
            }
        }
        Piece piece = run.within({{index}, {1}, staged.data()}, tail);
        piece.offset[1 + run.first.size()] = begin;
        piece.extent[1 + run.first.size()] = length;
        return piece;
    });
}

void read_row(const Reader& file, const std::string& path, const ArrayMap& map,
              const grid::Grid& grid, std::size_t index, double* item) {
    std::vector<double> staged;
    for (const Entries& run : in_runs(held_entries(map.over, grid), map.order.size())) {
        staged.resize(run.count() * map.order.size());
        const Piece box = run.within({{index}, {1}}, {map.order.size()});
        file.read(path, box.offset, box.extent, staged.data());
        const double* value = staged.data();
        for (std::size_t entry = run.local; entry < run.local + run.count(); ++entry) {
            for (const std::size_t place : map.order)
                item[map.offset + entry * map.stride + place] = *value++;
        }
    }
}

}  // namespace parakin::output
