// A problem for the driver: y' = −y, with the exact flow as F and one Euler step as G.
#pragma once

#include <cmath>
#include <functional>

#include "drivers/parareal/corrector.hpp"

namespace parakin::drivers {

struct Decay : Problem {
    static constexpr double step = 0.25;

    double coarse_factor = 1 - step;
    std::function<bool(int)> coarse_fails = [](int) { return false; };
    std::function<bool(int, bool)> fine_fails = [](int, bool) { return false; };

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
    [[nodiscard]] bool admissible(ConstState /*state*/) const override { return true; }
    void correct(State state, ConstState correction) const override { state[0] += correction[0]; }
    [[nodiscard]] double distance(ConstState a, ConstState b) const override {
        return std::abs(a[0] - b[0]);
    }
    std::vector<SliceStore*> stores() override { return {}; }
    void open_window(int /*first*/, int /*slices*/) override {}
};

/// The same for a relay, whose items hold y. Its corrections are parareal's plain ones.
class RelayedDecay final : public Decay, public Corrector {
public:
    RelayedDecay(const Decay& decay, int slices)
        : Decay(decay),
          starts_("starts", SliceStore::Reader::next_slice, 1, slices),
          memory_("memory", SliceStore::Reader::same_slice, 1, slices) {}

    using Decay::correct;
    using Decay::distance;

    void initialise(State state, std::span<Item> items) override {
        state[0] = items[0].left[0] = 1;
    }
    FineOutcome fine(const Slice& slice) override {
        const State y = slice.items[0].left.span();
        FineOutcome outcome = Decay::fine({slice.index, slice.exact, y, y, {}});
        slice.to[0] = y[0];
        return outcome;
    }
    std::vector<SliceStore*> stores() override { return {&starts_, &memory_}; }

    bool advance(int slice, const Buffer& from, Buffer& to) override {
        const bool fails = coarse_fails(slice);
        to[0] = (fails ? 1 : coarse_factor) * from[0];
        return !fails;
    }
    void correct(const Movement& movement, Buffer& /*memory*/, Buffer& result) override {
        result[0] += movement.new_coarse[0] - movement.old_coarse[0];
    }
    SliceStore& memory() override { return memory_; }
    void read_state(Buffer& item, State state) override { state[0] = item[0]; }
    double distance(const Buffer& a, const Buffer& b) override { return std::abs(a[0] - b[0]); }

private:
    SliceStore starts_;
    SliceStore memory_;
};

}  // namespace parakin::drivers
