// What the iteration needs from the other ranks. Every call but `post` and `await` is collective.
//
// A rank here may be a group of processes that share each state. Rank 0 is the master. Each process
// exchanges its own part of the states and items, and `maximum` and `together` reach them all.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "drivers/parareal/partition.hpp"
#include "drivers/slice_store.hpp"

namespace parakin::drivers {

/// What one rank has for the master, with an entry for each of its slices in each part.
struct Parcel {
    std::array<std::span<double>, 2> states;
    std::array<std::span<double>, 2> flags;
};

class Exchange {
public:
    virtual ~Exchange() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int ranks() const = 0;

    /// Collects the jumps of each rank's slices on the master, in the order of the slices. The
    /// master's own are already in place, at the front.
    virtual void gather(const Partition& partition, std::size_t state_size,
                        std::span<double> jumps) = 0;

    /// A gather rank by rank, so that the master can use the first parcels before the last are
    /// sent. The rank `from` and the master each post the parcel, and then await it.
    virtual void post(int from, const Parcel& parcel) = 0;
    virtual void await(int from) = 0;

    /// Gives every rank the master's states.
    virtual void broadcast(std::size_t state_size, std::span<double> states) = 0;

    /// Replaces each value by its maximum over the ranks.
    virtual void maximum(std::span<double> values) = 0;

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
    void post(int /*from*/, const Parcel& /*parcel*/) override {}
    void await(int /*from*/) override {}
    void broadcast(std::size_t /*state_size*/, std::span<double> /*states*/) override {}
    void maximum(std::span<double> /*values*/) override {}
    void move(SliceStore& /*store*/, const std::vector<SliceStore::Move>& /*moves*/) override {}
    void together(const std::function<void()>& work) override { work(); }
    void within_rank(const std::function<void()>& work) override { work(); }
};

}  // namespace parakin::drivers
