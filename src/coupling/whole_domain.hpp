// A program's own coarse model, which sees all the cells, as a model of one block.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "mesh/mesh.hpp"

namespace parakin::coupling {

class WholeDomain final : public CoarseModel {
public:
    /// The model must outlive it.
    WholeDomain(mesh::Mesh mesh, const CoarseModel& model)
        : mesh_(std::move(mesh)), model_(model) {}

    /// Every rank of the group advances all the cells, and keeps its own.
    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override {
        std::vector<Moments> whole;
        mesh_.gather(cells, whole);
        std::optional<Failure> failure;
        mesh_.group().together([&] { failure = model_.advance(whole, start, end); });
        mesh_.take_block(whole, cells);
        for (int cell = 0; cell < mesh_.cells(); ++cell) {
            if (mesh_.solid(cell) != 0) cells[cell] = {};
        }
        return mesh_.agree_on(failure);
    }

private:
    mesh::Mesh mesh_;
    const CoarseModel& model_;
};

}  // namespace parakin::coupling
