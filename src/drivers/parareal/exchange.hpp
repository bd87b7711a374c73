// What the iteration needs from the other ranks. Calls are collective unless they name a rank or
// a report.
//
// A rank here may be a group of processes that share each state. Rank 0 is the master. Each process
// exchanges its own part of the states and items, and `maximum` and `together` reach them all.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "drivers/parareal/partition.hpp"
#include "drivers/slice_store.hpp"

namespace parakin::drivers {

class Exchange {
public:
    virtual ~Exchange() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int ranks() const = 0;

    /// Collects the jumps of each rank's slices on the master, in the order of the slices. The
    /// master's own are already in place, at the front.
    virtual void gather(const Partition& partition, std::size_t state_size,
                        std::span<double> jumps) = 0;

    /// From one rank to another, which alone take part. `send` may wait for the `receive`.
    virtual void send(int to, std::span<const double> values) = 0;
    virtual void receive(int from, std::span<double> values) = 0;

    /// A report goes to the master, which expects it beforehand, so that the sender does not wait.
    virtual void report(std::span<const double> values) = 0;
    virtual void expect_report(int from, std::span<double> values) = 0;
    /// Whether the oldest report that is still expected has come. With `waits`, it has on return.
    virtual bool take_report(bool waits) = 0;
    /// Gives every rank the master's values of a report. Collective.
    virtual void share_report(std::span<double> values) = 0;

    /// Gives every rank the master's states.
    virtual void broadcast(std::size_t state_size, std::span<double> states) = 0;

    /// Replaces each value by its maximum over the ranks.
    virtual void maximum(std::span<double> values) = 0;
    /// The same among the processes of this rank alone.
    virtual void maximum_within_rank(std::span<double> values) = 0;

    /// Carries items from rank to rank.
    virtual void move(SliceStore& store, const std::vector<SliceStore::Move>& moves) = 0;

    /// Runs `work`, which does not communicate. If it throws on any rank, this throws on all.
    virtual void together(const std::function<void()>& work) = 0;
    /// As `together`, but among the processes of this rank alone.
    virtual void within_rank(const std::function<void()>& work) = 0;
};

/// One rank alone.
class NoExchange final : public Exchange {
public:
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] int ranks() const override { return 1; }
    void gather(const Partition& /*partition*/, std::size_t /*state_size*/,
                std::span<double> /*jumps*/) override {}
    void send(int /*to*/, std::span<const double> /*values*/) override {}
    void receive(int /*from*/, std::span<double> /*values*/) override {}
    void report(std::span<const double> /*values*/) override {}
    void expect_report(int /*from*/, std::span<double> /*values*/) override {}
    bool take_report(bool /*waits*/) override { return false; }
    void share_report(std::span<double> /*values*/) override {}
    void broadcast(std::size_t /*state_size*/, std::span<double> /*states*/) override {}
    void maximum(std::span<double> /*values*/) override {}
    void maximum_within_rank(std::span<double> /*values*/) override {}
    void move(SliceStore& /*store*/, const std::vector<SliceStore::Move>& /*moves*/) override {}
    void together(const std::function<void()>& work) override { work(); }
    void within_rank(const std::function<void()>& work) override { work(); }
};

}  // namespace parakin::drivers
