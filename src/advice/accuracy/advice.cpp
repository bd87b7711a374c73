#include "advice/accuracy/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "core/limits.hpp"

namespace parakin::advice {

int more_cells(int cells) { return 2 * (5 * (cells / 2) / 4 + 1); }

Resolution refine(Resolution resolution, const std::function<double(Resolution)>& error,
                  double target) {
    resolution.order = 2;
    while (more_cells(resolution.cells) <= most_space_cells && error(resolution) > target)
        resolution.cells = more_cells(resolution.cells);
    return resolution;
}

std::vector<std::string> changes(const Cut& cut, Resolution from, Resolution to) {
    std::vector<std::string> list;
    if (to.order != from.order) list.push_back(fmt::format("kinetic.order to {}", to.order));
    if (to.cells != from.cells)
        list.push_back("space.cells to " + cut.cells_value(from.cells, to.cells));
    return list;
}

std::string set_keys(const std::vector<std::string>& changes) {
    return fmt::format("Set {}", fmt::join(changes, " and "));
}

std::string percent(double error) {
    const double size = 100 * std::abs(error);
    return size < 99.5 ? fmt::format("about {:.2g}%", size) : "over 100%";
}

}  // namespace parakin::advice
