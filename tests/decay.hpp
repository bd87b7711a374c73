// A problem for the driver: y' = −y, with the exact flow as F and one Euler step as G.
#pragma once

#include <cmath>
#include <functional>

#include "drivers/problem.hpp"

namespace parakin::drivers {

struct Decay final : Problem {
    static constexpr double step = 0.25;

    double coarse_factor = 1 - step;
    std::function<bool(int)> coarse_fails = [](int) { return false; };
    std::function<bool(int, bool)> fine_fails = [](int, bool) { return false; };
    double least = -HUGE_VAL;  ///< that is admissible
    bool overlaps = false;

    [[nodiscard]] std::size_t state_size() const override { return 1; }
    void initialise(State state, std::span<Item> /*items*/) override { state[0] = 1; }
    std::optional<std::string> coarse(int slice, ConstState from, State to) override {
        to[0] = coarse_fails(slice) ? std::nan("") : coarse_factor * from[0];
        return coarse_fails(slice) ? std::optional("G failed") : std::nullopt;
    }
    FineOutcome fine(const Slice& slice) override {
        if (fine_fails(slice.index, slice.exact)) return {"F failed"};
        slice.to[0] = std::exp(-step) * slice.from[0];
        return {};
    }
    [[nodiscard]] bool admissible(ConstState state) const override { return state[0] >= least; }
    [[nodiscard]] bool coarse_runs_anywhere() const override { return overlaps; }
    void correct(State state, ConstState correction) const override { state[0] += correction[0]; }
    [[nodiscard]] double distance(ConstState a, ConstState b) const override {
        return std::abs(a[0] - b[0]);
    }
    std::vector<SliceStore*> stores() override { return {}; }
    void open_window(int /*first*/, int /*slices*/) override {}
};

}  // namespace parakin::drivers
