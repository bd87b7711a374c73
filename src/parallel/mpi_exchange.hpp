// The exchange of the parareal iteration over MPI: Gatherv for the jumps, Bcast for the solution,
// and point to point for the relay and for what each slice leaves to the next.
#pragma once

#include <deque>

#include "drivers/parareal/exchange.hpp"
#include "parallel/ranks.hpp"

namespace parakin::parallel {

class MpiExchange final : public drivers::Exchange {
public:
    /// MPI counts with an int, so an item travels in pieces of at most `piece` values.
    explicit MpiExchange(const Ranks& ranks, std::size_t piece = std::size_t{1} << 27U)
        : communicator_(ranks.time()), space_(ranks.space()), all_(ranks.all()), piece_(piece) {}

    [[nodiscard]] int rank() const override { return communicator_.rank(); }
    [[nodiscard]] int ranks() const override { return communicator_.size(); }
    void gather(const drivers::Partition& partition, std::size_t state_size,
                std::span<double> jumps) override;
    void send(int to, std::span<const double> values) override;
    void receive(int from, std::span<double> values) override;
    void report(std::span<const double> values) override;
    void expect_report(int from, std::span<double> values) override;
    bool take_report(bool waits) override;
    void share_report(std::span<double> values) override { communicator_.broadcast(values, 0); }
    void broadcast(std::size_t state_size, std::span<double> states) override;
    void maximum(std::span<double> values) override { all_.maximum(values); }
    void maximum_within_rank(std::span<double> values) override { space_.maximum(values); }
    void move(drivers::SliceStore& store,
              const std::vector<drivers::SliceStore::Move>& moves) override;
    void together(const std::function<void()>& work) override { all_.together(work); }
    void within_rank(const std::function<void()>& work) override { space_.together(work); }

private:
    using Moves = std::vector<drivers::SliceStore::Move>;
    using Requests = std::vector<MPI_Request>;

    [[nodiscard]] Requests begin_send(std::span<const double> item, int to) const;
    [[nodiscard]] Requests begin_receive(std::span<double> item, int from) const;

    Communicator communicator_;  ///< the ranks with the same block, and other slices
    Communicator space_;
    Communicator all_;
    std::size_t piece_;
    std::deque<MPI_Request> reports_;  ///< that are expected, the oldest first
};

}  // namespace parakin::parallel
