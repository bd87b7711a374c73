// A program's own coarse model, which sees all the cells, as a model of one block.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "grid/grid.hpp"

namespace parakin::coupling {

class WholeDomain final : public CoarseModel {
public:
    /// The model must outlive the WholeDomain.
    WholeDomain(grid::Grid grid, const CoarseModel& model)
        : grid_(std::move(grid)), model_(model) {}

    /// Every rank of the group advances all the cells, and keeps its own.
    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override {
        std::vector<Moments> whole;
        grid_.gather(cells, whole);
        std::optional<Failure> failure;
        grid_.group().together([&] { failure = model_.advance(whole, start, end); });
        grid_.take_block(whole, cells);
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            if (grid_.solid(cell) != 0) cells[cell] = {};
        }
        return grid_.agree_on(failure);
    }

private:
    grid::Grid grid_;
    const CoarseModel& model_;
};

}  // namespace parakin::coupling
