// The ranks that share the cells, as the numerical code sees them. All members but `rank`, `size`
// and `poll` are collective. There is no sum here: a maximum or a copy has the same bits for any
// split.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

namespace parakin::grid {

/// What passes through the two sides of a block along one axis. A side without a neighbour passes
/// nothing.
struct Messages {
    std::array<std::optional<int>, 2> neighbours;
    std::array<std::span<const double>, 2> sent;
    std::array<std::span<double>, 2> received;
};

/// Values for one rank, or from one.
template <class Value>
struct Parcel {
    int rank;
    std::span<Value> values;
};

/// Keeps apart exchanges that are under way together: of moments, of a stage's halo, and of the
/// wavefront's deep halo. A channel can have the messages of every axis under way at once.
enum class Channel { moments, slabs, deep_slabs };

class Group {
public:
    virtual ~Group() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int size() const = 0;

    /// Begins an exchange. The memory of the messages must be left alone until `finish`.
    virtual void start(Channel channel, const Messages& messages) = 0;
    /// Lets the messages move on. Not collective, and for the main thread only.
    virtual void poll(Channel channel) = 0;
    virtual void finish(Channel channel) = 0;
    /// A whole exchange with any ranks. It waits only for those.
    virtual void trade(std::span<const Parcel<const double>> sent,
                       std::span<const Parcel<double>> received) = 0;

    /// Replaces each value by its maximum over the ranks.
    virtual void maximum(std::span<double> values) = 0;
    /// Gives every rank the values of `root`.
    virtual void broadcast(std::span<double> values, int root) = 0;
    /// Gives every rank the values of all ranks, end to end. `counts` says how many each has.
    virtual void gather(std::span<const double> block, std::span<const int> counts,
                        std::span<double> whole) = 0;
    /// Runs `work`, which does not communicate. If it throws on any rank, this throws on all.
    virtual void together(const std::function<void()>& work) = 0;
};

/// The group of a rank that has all the cells.
Group& alone();

}  // namespace parakin::grid
