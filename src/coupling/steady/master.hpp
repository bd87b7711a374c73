// The master's part of an iteration of the steady solver: it finds the correction, accelerates,
// estimates the error, and goes back if the iteration has gone astray. It sees the moments of all
// cells, and takes every sum in their order, so the bits are the same for any split.
#pragma once

#include <optional>

#include "coupling/steady/anderson.hpp"
#include "coupling/steady/error_estimate.hpp"
#include "coupling/steady/invariants.hpp"
#include "coupling/steady/linearisation.hpp"
#include "coupling/steady/pseudo_time.hpp"
#include "coupling/steady/watch.hpp"

namespace parakin::coupling {

class Master {
public:
    Master(MomentModel model, grid::Grid whole, std::vector<Vector3> forces,
           const GradField& initial);
    Master(const Master&) = delete;
    Master& operator=(const Master&) = delete;

    /// Fills the corrections, unless the verdict is to go back. Throws RunError if the flow keeps
    /// coming to a gas that has no collision rate.
    Verdict decide(std::span<const CellReport> reports, std::span<CellCorrection> corrections);

private:
    void check_collision_rates(std::span<const CellReport> reports);
    [[nodiscard]] bool is_stale(const Snapshot& now) const;
    void linearise(const Snapshot& now);
    GradField find_correction(const Snapshot& now);
    /// Returns the moments that f will have.
    [[nodiscard]] GradField limit(const Snapshot& now, const GradField& correction,
                                  std::span<CellCorrection> corrections) const;
    /// Sets the verdict's weights, and returns the whole of Anderson's shift.
    GradField accelerate(const Snapshot& now, const GradField& image, Verdict& verdict);
    Verdict go_back();

    MomentModel model_;
    grid::Grid grid_;
    std::vector<Vector3> forces_;
    std::vector<Isolation> chambers_;
    Invariants invariants_;
    Variation variation_;
    PseudoTime pseudo_time_;
    std::optional<Linearisation> linearisation_;
    Anderson anderson_{history_depth};
    ErrorEstimate estimate_;
    Watch watch_;
    int undefined_rates_ = 0;  ///< the iterations in which some cell had no collision rate

    /// The next two are those of the best iterate.
    double crossing_rate_ = 0;
    double best_variation_ = 1;
};

}  // namespace parakin::coupling
