// A group that can be interrupted in the middle of a slice. Every solver takes a maximum in each
// step, so the news travels with that, and all ranks of the group throw at the same place.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "core/timers.hpp"
#include "grid/group.hpp"
#include "parakin/core/error.hpp"

namespace parakin::app {

inline constexpr const char* interruption = "the run was interrupted";

class InterruptibleGroup final : public grid::Group {
public:
    InterruptibleGroup(grid::Group& real, std::function<bool()> interrupted)
        : real_(real), interrupted_(std::move(interrupted)) {}

    /// Only while armed, since the other groups must be ready to learn of an error.
    void arm(bool armed) { armed_ = armed; }

    void maximum(std::span<double> values) override {
        constexpr double interval = 0.05;
        if (!armed_) return real_.maximum(values);
        const bool due = wall_seconds() > asked_ + interval;
        with_news_.assign(values.begin(), values.end());
        with_news_.push_back(due && interrupted_() ? 1 : 0);
        if (due) asked_ = wall_seconds();
        real_.maximum(with_news_);
        std::copy_n(with_news_.begin(), values.size(), values.begin());
        if (with_news_.back() == 0) return;
        for (const auto channel : {grid::Channel::slabs, grid::Channel::deep_slabs})
            real_.finish(channel);
        throw RunError(interruption);
    }

    [[nodiscard]] int rank() const override { return real_.rank(); }
    [[nodiscard]] int size() const override { return real_.size(); }
    void start(grid::Channel channel, const grid::Messages& halo) override {
        real_.start(channel, halo);
    }
    void poll(grid::Channel channel) override { real_.poll(channel); }
    void finish(grid::Channel channel) override { real_.finish(channel); }
    void trade(std::span<const grid::Parcel<const double>> sent,
               std::span<const grid::Parcel<double>> received) override {
        real_.trade(sent, received);
    }
    void broadcast(std::span<double> values, int root) override { real_.broadcast(values, root); }
    void gather(std::span<const double> block, std::span<const int> counts,
                std::span<double> whole) override {
        real_.gather(block, counts, whole);
    }
    void together(const std::function<void()>& work) override { real_.together(work); }

private:
    grid::Group& real_;
    std::function<bool()> interrupted_;
    bool armed_ = false;
    double asked_ = 0;
    std::vector<double> with_news_;
};

}  // namespace parakin::app
