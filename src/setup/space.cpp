#include "setup/space.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace parakin::setup {
namespace {

// The side of an end that is no body's wall, and its place in the list of that side's parts.
std::array<int, 2> part_of(const SpaceSettings& space, int end) {
    const auto parts = [&](int side) {
        return static_cast<int>(space.earlier_parts.at(side).size());
    };
    if (end < grid::first_body) return {end, parts(end)};
    int side = 0, part = end - grid::first_body - static_cast<int>(space.solids.size());
    while (part >= parts(side)) part -= parts(side++);
    return {side, part};
}

}  // namespace

std::string describe_place(const SpaceSettings& space, const Variables& place) {
    return fmt::format("x = {:g}", place.x) + (space.y ? fmt::format(", y = {:g}", place.y) : "");
}

std::string describe_event(const Settings& settings, const Variables& event) {
    return (settings.follows_time() ? fmt::format("t = {:g}, ", event.t) : "") +
           describe_place(settings.space, event);
}

std::optional<int> side_of_end(const SpaceSettings& space, int end) {
    if (end < grid::first_body) return end;
    return end < grid::first_body + std::ssize(space.solids)
               ? std::nullopt
               : std::optional(part_of(space, end)[0]);
}

std::string side_key(int side) {
    return std::string("space.boundary.") + grid::side_names.at(side);
}

std::string end_key(const SpaceSettings& space, int end) {
    if (!side_of_end(space, end)) return fmt::format("space.solids.{}", end - grid::first_body);
    if (end < grid::first_body && space.earlier_parts[end].empty()) return side_key(end);
    const auto [side, part] = part_of(space, end);
    return fmt::format("{}.{}", side_key(side), part);
}

std::vector<int> axes_of_end(const SpaceSettings& space, int end) {
    const std::optional side = side_of_end(space, end);
    return side ? std::vector{*side / 2} : std::vector{0, 1};
}

GasCells::GasCells(const grid::Grid& whole) {
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (!whole.is_solved(cell)) continue;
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
