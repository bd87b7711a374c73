// The fine propagator alone, through the slices in order, on one rank.
#pragma once

#include "drivers/parareal/exchange.hpp"
#include "drivers/parareal/problem.hpp"
#include "drivers/parareal/solver.hpp"
#include "drivers/parareal/trajectory.hpp"

namespace parakin::parareal {

class Sequence final : public Solver {
public:
    Sequence(Problem& problem, Exchange& exchange, Trajectory& trajectory, int slices)
        : problem_(problem), exchange_(exchange), trajectory_(trajectory), slices_(slices) {}

    void start() override;
    void resume() override {}
    void step(const SliceObserver& observer) override;
    [[nodiscard]] bool done() const override { return trajectory_.completed == slices_; }
    [[nodiscard]] Partition partition() const override {
        return {slices_, trajectory_.completed + 1, 1, 1};
    }

private:
    void settle(int slice);

    Problem& problem_;
    Exchange& exchange_;
    Trajectory& trajectory_;
    int slices_;
};

}  // namespace parakin::parareal
