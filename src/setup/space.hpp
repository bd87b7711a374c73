// Places in the domain: how messages name them, and which of them hold gas.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "grid/grid.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// "x = 0.5", or in 2D "x = 0.5, y = 1".
std::string describe_place(const SpaceSettings& space, const Variables& place);
/// "t = 2, x = 0.5", or in a steady flow the place alone.
std::string describe_event(const Settings& settings, const Variables& event);
/// The side of one of `space.ends()`, unless that is the wall of a body.
std::optional<int> side_of_end(const SpaceSettings& space, int end);
/// Such as "space.boundary.top".
std::string side_key(int side);
/// Such as "space.boundary.top", "space.boundary.left.1" or "space.solids.0".
std::string end_key(const SpaceSettings& space, int end);
/// The axes across which an end has faces.
std::vector<int> axes_of_end(const SpaceSettings& space, int end);

/// Whether there are bodies, on a grid that may be built before it is known to fit the memory.
inline bool has_known_bodies(const SpaceSettings& space) {
    return !space.solids.empty() && space.cells() <= 4'000'000;
}

/// The solved cells.
class GasCells {
public:
    explicit GasCells(const grid::Grid& whole);

    /// Picks the cells of gas from the moments of all cells.
    [[nodiscard]] std::vector<Moments> operator()(std::span<const Moments> all) const;
    [[nodiscard]] const std::vector<double>& volumes() const { return volumes_; }

private:
    std::vector<int> cells_;
    std::vector<double> volumes_;
};

}  // namespace parakin::setup
