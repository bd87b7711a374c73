// One propagator alone, through the slices in order, on one rank.
#pragma once

#include "parakin/core/timers.hpp"
#include "parakin/parareal/problem.hpp"
#include "parakin/parareal/solver.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::parareal {

class Sequence final : public Solver {
public:
    enum class Propagator { fine, coarse };

    Sequence(Problem& problem, Timers& timers, Trajectory& trajectory, int slices,
             Propagator propagator)
        : problem_(problem),
          timers_(timers),
          trajectory_(trajectory),
          slices_(slices),
          propagator_(propagator) {}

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
    Timers& timers_;
    Trajectory& trajectory_;
    int slices_;
    Propagator propagator_;
};

}  // namespace parakin::parareal
