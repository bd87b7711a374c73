// The steady problem as its driver sees it. The solver improves f where the store of f holds it, so
// results and checkpoints read f, the state and the diagnostics as in any other run.
#pragma once

#include "coupling/steady/solver.hpp"
#include "coupling/two_scales.hpp"
#include "drivers/slices.hpp"
#include "drivers/steady/steady.hpp"

namespace parakin::coupling {

class SteadyFlow final : public drivers::SteadyProblem {
public:
    /// `scales` must carry f and have no slices. The references must outlive the problem.
    SteadyFlow(TwoScales& scales, SteadySolver& solver, drivers::Together together)
        : scales_(scales), solver_(solver), together_(std::move(together)) {}

    [[nodiscard]] std::size_t state_size() const override { return scales_.state_size(); }
    void initialise() override;
    void resume() override;
    double iterate() override { return solver_.iterate(f()); }
    double take_best() override { return solver_.take_best(f()); }
    void measure(drivers::State state) override;

private:
    void begin();
    [[nodiscard]] velocity::Distribution f() const {
        return scales_.slabs_of(scales_.mapped_stores().front().store.at(0));
    }

    TwoScales& scales_;
    SteadySolver& solver_;
    drivers::Together together_;
};

}  // namespace parakin::coupling
