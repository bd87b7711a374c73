// Places in the domain: how messages name them, and which of them hold gas.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// "x = 0.5", or in 2D "x = 0.5, y = 1".
std::string describe_place(const SpaceSettings& space, const Variables& place);
/// Such as "space.boundary.top" or "space.solids.0", for one of `space.ends()`.
std::string end_key(int end);
/// The axes across which that end has faces.
std::vector<int> axes_of_end(int end);

/// Leaves the cells of bodies out of the values of all cells.
class GasCells {
public:
    explicit GasCells(const SpaceSettings& space);
    [[nodiscard]] std::vector<Moments> operator()(std::span<const Moments> cells) const;

private:
    std::vector<bool> solid_;
};

}  // namespace parakin::setup
