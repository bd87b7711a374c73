// The master's part of an iteration of the steady solver. It sees the moments of all cells, and
// takes every sum in their order, so the bits are the same for any split.
#pragma once

#include <optional>

#include "coupling/steady/anderson.hpp"
#include "coupling/steady/invariants.hpp"
#include "coupling/steady/messages.hpp"
#include "coupling/steady/variation.hpp"

namespace parakin::coupling {

class Master {
public:
    Master(MomentModel model, grid::Grid whole, std::vector<Vector3> forces,
           const GradField& initial);
    Master(const Master&) = delete;
    Master& operator=(const Master&) = delete;

    Verdict decide(std::span<const CellReport> reports, std::span<CellCorrection> corrections);

private:
    Verdict go_back();

    MomentModel model_;
    grid::Grid grid_;
    std::vector<Vector3> forces_;
    std::vector<grid::Chamber> chambers_;
    Invariants invariants_;
    Anderson anderson_;
    std::optional<MomentSolver> solver_;
    std::optional<Variation> units_;
    GradField linearised_;
    GradField last_before_, last_update_;
    std::deque<double> gains_;
    int iteration_ = 0, since_best_ = 0, since_factor_ = 0, retreats_ = 0;
    double best_ = HUGE_VAL, damping_ = 0, factored_damping_ = 0, trusted_;
};

}  // namespace parakin::coupling
