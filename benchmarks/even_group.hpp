// A simulated group without the host's noise. Simulated ranks take turns on one core, and each step
// waits for the slowest, so on a busy host every step would get its worst moment.
//
// A run is made twice. The first notes how long each rank works between two calls. In the second,
// that stretch costs its mean over the ranks that make the same calls.
#pragma once

#include <vector>

#include "grid/group.hpp"

namespace parakin::benchmark {

class EvenGroup final : public grid::Group {
public:
    /// The seconds of each stretch, for each rank. The ranks share it.
    using Tape = std::vector<std::vector<double>>;

    /// SimGrid must not time the work itself. The group starts by noting.
    EvenGroup(grid::Group& real, Tape& tape) : real_(real), tape_(tape) {}

    /// Once all ranks have ended the first run.
    void replay();
    /// For a call that may let another rank run.
    void between_stretches(const std::function<void()>& call);

    [[nodiscard]] int rank() const override { return real_.rank(); }
    [[nodiscard]] int size() const override { return real_.size(); }
    void start(grid::Channel channel, const grid::Messages& halo) override {
        between_stretches([&] { real_.start(channel, halo); });
    }
    /// Simulated messages move on by themselves, and a look at them would hand the core and its
    /// caches to the other ranks after every cell.
    void poll(grid::Channel /*channel*/) override {}
    void finish(grid::Channel channel) override {
        between_stretches([&] { real_.finish(channel); });
    }
    void trade(std::span<const grid::Parcel<const double>> sent,
               std::span<const grid::Parcel<double>> received) override {
        between_stretches([&] { real_.trade(sent, received); });
    }
    void maximum(std::span<double> values) override {
        between_stretches([&] { real_.maximum(values); });
    }
    void broadcast(std::span<double> values, int root) override {
        between_stretches([&] { real_.broadcast(values, root); });
    }
    void gather(std::span<const double> block, std::span<const int> counts,
                std::span<double> whole) override {
        between_stretches([&] { real_.gather(block, counts, whole); });
    }
    void together(const std::function<void()>& work) override {
        work();
        between_stretches([&] { real_.together([] {}); });
    }

private:
    grid::Group& real_;
    Tape& tape_;
    std::vector<double> means_;  ///< empty in the first run
    std::size_t next_ = 0;
    double begun_ = 0;
};

}  // namespace parakin::benchmark
