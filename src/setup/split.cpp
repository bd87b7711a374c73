#include "setup/split.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include <tuple>
#include "parakin/core/error.hpp"

namespace parakin::setup {

namespace {

int most_along(const SpaceSettings& space, int axis, int reach) {
    return axis < space.dimensions() ? std::max(1, space.along(axis).cells / reach) : 1;
}

int reach_of(const Settings& settings) {
    return !settings.has_kinetic_solver() ? 1 : settings.kinetic.order;
}

bool fits(const SpaceSettings& space, int ranks, int along_y, int reach) {
    return ranks / along_y <= most_along(space, 0, reach) && along_y <= most_along(space, 1, reach);
}

std::string describe_shortage(const Settings& settings, int ranks) {
    const SpaceSettings& space = settings.space;
    if (!space.y)
        return fmt::format("{} ranks are too many for {} cells at order {}", ranks,
                           space.axis.cells, settings.kinetic.order);
    const int along_y = ranks_along_y(space, ranks);
    return fmt::format("{} x {} ranks do not fit {} x {} cells at order {}", ranks / along_y,
                       along_y, space.axis.cells, space.y->cells, settings.kinetic.order);
}

}  // namespace

int most_space_ranks(const Settings& settings) {
    return most_along(settings.space, 0, reach_of(settings)) *
           most_along(settings.space, 1, reach_of(settings));
}

bool can_share_cells(const Settings& settings, int ranks) {
    return fits(settings.space, ranks, ranks_along_y(settings.space, ranks), reach_of(settings));
}

// A split that fits at order 2 comes first. A tie goes to cuts along x, whose halos need no
// packing.
int ranks_along_y(const SpaceSettings& space, int ranks) {
    if (!space.y) return 1;
    if (space.ranks_y && space.ranks == ranks) return *space.ranks_y;
    const auto cost = [&](int along_y) {
        const double cuts =
            (along_y - 1.0) * space.axis.cells + (1.0 * ranks / along_y - 1) * space.y->cells;
        return std::tuple(!fits(space, ranks, along_y, 2), !fits(space, ranks, along_y, 1), cuts);
    };
    int best = 1;
    for (int along_y = 2; along_y <= std::min(ranks, space.y->cells); ++along_y) {
        if (ranks % along_y == 0 && cost(along_y) <= cost(best)) best = along_y;
    }
    return best;
}

grid::Index block_size(const SpaceSettings& space, int ranks, int rank) {
    const int along_y = ranks_along_y(space, ranks), along_x = ranks / along_y;
    return {share(space.axis.cells, along_x, rank % along_x).size(),
            space.y ? share(space.y->cells, along_y, rank / along_x).size() : 1};
}

Split choose_split(const Settings& settings, int ranks) {
    const bool serial = !settings.is_parallel_in_time();
    int most = std::min(ranks, most_space_ranks(settings));
    if (!settings.space.ranks) {
        while (serial && !can_share_cells(settings, most)) --most;
        return serial ? Split{most, 1} : Split{1, ranks};
    }

    const int space = *settings.space.ranks;
    if (ranks % space == 0 && can_share_cells(settings, space))
        return {space, serial ? 1 : ranks / space};

    Settings free = settings;
    free.space.ranks_y.reset();
    std::vector<int> possible;
    for (int count = 1; count <= most; ++count) {
        if (ranks % count == 0 && can_share_cells(free, count)) possible.push_back(count);
    }
    const std::string cause = ranks % space != 0
                                  ? fmt::format("{} does not divide the job's {} rank{}", space,
                                                ranks, ranks == 1 ? "" : "s")
                                  : describe_shortage(settings, space);
    throw InputError(fmt::format("{}: {}; it can be {}", settings.source.locate("space.ranks"),
                                 cause, fmt::join(possible, ", ")));
}

}  // namespace parakin::setup
