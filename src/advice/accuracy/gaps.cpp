// In a gap of under about half a cell, the walls act on the gas only in part. That does no harm in
// a dead end, as where two bodies touch, but lets too much gas through a passage.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "advice/accuracy/checks.hpp"
#include "setup/space.hpp"

namespace parakin::advice {
namespace {

bool is_narrow(const grid::CutCells& cut, int volume) {
    constexpr double least_share = 0.7;
    return std::ranges::any_of(cut.faces_of(cut.volumes()[volume]), [](const grid::CutFace& face) {
        return !face.stands_in && face.share < least_share;
    });
}

// The places at which the gap that holds a narrow volume opens into wider gas, or to the outside.
std::vector<grid::Point> mouths_of(const grid::Grid& grid, int first, std::vector<bool>& reached) {
    const grid::CutCells& cut = grid.cut();
    std::vector<grid::Point> mouths;
    reached[first] = true;
    for (std::vector waiting{first}; !waiting.empty();) {
        const grid::CutVolume& volume = cut.volumes()[waiting.back()];
        waiting.pop_back();
        for (const grid::CutFace& each : cut.faces_of(volume)) {
            if (each.face.is_end()) {
                const grid::End& end = grid.end(each.face.end);
                if (!end.is_wall && end.type != BoundaryType::specular)
                    mouths.push_back(each.face.middle);
            } else if (const auto next = cut.volume_in(each.beyond);
                       !next || !is_narrow(cut, *next)) {
                mouths.push_back(each.face.middle);
            } else if (!reached[*next]) {
                reached[*next] = true;
                waiting.push_back(*next);
            }
        }
    }
    return mouths;
}

}  // namespace

std::optional<std::string> check_gaps(const setup::Case& run) {
    constexpr double least_cells = 2.5;  // between two mouths
    const grid::Grid& grid = run.grid();
    std::vector<bool> reached(grid.cut().volumes().size());
    for (int volume = 0; volume < std::ssize(reached); ++volume) {
        if (reached[volume] || !is_narrow(grid.cut(), volume)) continue;
        const std::vector<grid::Point> mouths = mouths_of(grid, volume, reached);
        const int host = grid.cut().volumes()[volume].host;
        const auto is_far = [&](grid::Point mouth) {
            return std::hypot((mouth.x - mouths[0].x) / grid.area(host, 1),
                              (mouth.y - mouths[0].y) / grid.area(host, 0)) > least_cells;
        };
        if (std::ranges::none_of(mouths, is_far)) continue;
        return fmt::format(
            "{}: the passage at {} is narrower than the cells, and too much gas will get through "
            "it. Give it two cells across or more, by space.cells or space.spacing",
            run.settings.source.locate("space.cells"),
            setup::describe_place(run.settings.space, grid.centre(host, 0)));
    }
    return std::nullopt;
}

}  // namespace parakin::advice
