// The ranks that share the cells, over MPI.
#pragma once

#include <array>
#include <vector>

#include "grid/group.hpp"
#include "parallel/communicator.hpp"

namespace parakin::parallel {

class MpiGroup final : public grid::Group {
public:
    /// MPI counts with an int, so a halo travels in pieces of at most `piece` values.
    explicit MpiGroup(const Communicator& ranks, std::size_t piece = std::size_t{1} << 27U)
        : ranks_(ranks), piece_(piece) {}

    [[nodiscard]] int rank() const override { return ranks_.rank(); }
    [[nodiscard]] int size() const override { return ranks_.size(); }
    void start(grid::Channel channel, const grid::Messages& halo) override;
    void poll(grid::Channel channel) override;
    void finish(grid::Channel channel) override;
    void trade(std::span<const grid::Parcel<const double>> sent,
               std::span<const grid::Parcel<double>> received) override;
    void maximum(std::span<double> values) override { ranks_.maximum(values); }
    void broadcast(std::span<double> values, int root) override { ranks_.broadcast(values, root); }
    void gather(std::span<const double> block, std::span<const int> counts,
                std::span<double> whole) override;
    void together(const std::function<void()>& work) override { ranks_.together(work); }

private:
    std::vector<MPI_Request>& pending(grid::Channel channel) {
        return pending_.at(static_cast<std::size_t>(channel));
    }

    Communicator ranks_;
    std::size_t piece_;
    std::array<std::vector<MPI_Request>, 3> pending_;

    std::vector<int> offsets_;
};

}  // namespace parakin::parallel
