#include "setup/space.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace parakin::setup {

std::string describe_place(const SpaceSettings& space, const Variables& place) {
    return fmt::format("x = {:g}", place.x) + (space.y ? fmt::format(", y = {:g}", place.y) : "");
}

std::string describe_event(const Settings& settings, const Variables& event) {
    return (settings.follows_time() ? fmt::format("t = {:g}, ", event.t) : "") +
           describe_place(settings.space, event);
}

std::string end_key(int end) {
    if (end < grid::Grid::first_body)
        return std::string("space.boundary.") + grid::side_names.at(end);
    return fmt::format("space.solids.{}", end - grid::Grid::first_body);
}

std::vector<int> axes_of_end(int end) {
    if (end < grid::Grid::first_body) return {end / 2};
    return {0, 1};
}

GasCells::GasCells(const grid::Grid& whole) {
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (whole.solid(cell) != 0) continue;
        cells_.push_back(cell);
        volumes_.push_back(whole.volume(cell));
    }
}

std::vector<Moments> GasCells::operator()(std::span<const Moments> all) const {
    std::vector<Moments> gas(cells_.size());
    std::ranges::transform(cells_, gas.begin(), [&](int cell) { return all[cell]; });
    return gas;
}

}  // namespace parakin::setup
