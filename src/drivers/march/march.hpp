// The march: the fine propagator alone, through the slices in order.
#pragma once

#include "drivers/driver.hpp"
#include "drivers/slices.hpp"

namespace parakin::drivers {

class March final : public Driver {
public:
    March(Problem& problem, int slices, Together together)
        : Driver(problem.state_size(), slices), problem_(problem), together_(std::move(together)) {}

    void start() override;
    /// One slice.
    void step(const PartDone& part_done) override;
    [[nodiscard]] bool done() const override { return work().left == 0; }

    [[nodiscard]] bool iterates() const override { return false; }
    [[nodiscard]] int last_final_slice() const override { return trajectory_.completed; }
    [[nodiscard]] Outcome outcome() const override { return Outcome::finished; }
    [[nodiscard]] Work work() const override {
        return {1, static_cast<double>(trajectory_.slices - trajectory_.completed)};
    }

private:
    void complete(int slice);

    Problem& problem_;
    Together together_;
};

}  // namespace parakin::drivers
