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

namespace parakin::coupling {

class Master {
public:
    Master(MomentModel model, grid::Grid whole, std::vector<Vector3> forces,
           const GradField& initial);
    Master(const Master&) = delete;
    Master& operator=(const Master&) = delete;

    /// Fills the corrections, unless the verdict is to go back.
    Verdict decide(std::span<const CellReport> reports, std::span<CellCorrection> corrections);

private:
    [[nodiscard]] bool is_stale(const Snapshot& now, const Variation& variation) const;
    void linearise(const Snapshot& now, const Variation& variation);
    GradField find_correction(const Snapshot& now, const Variation& variation);
    /// Returns the moments that f will have.
    GradField limit(const Snapshot& now, const GradField& correction,
                    std::span<CellCorrection> corrections) const;
    Verdict::Course judge(double size);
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

    std::vector<double> sizes_;  ///< of the updates with this linearisation, scaled
    double contraction_ = 0;     ///< the last size over the one before
    double last_size_ = 0;
    double best_ = HUGE_VAL;         ///< the least size of all, as if undamped
    double recent_best_ = HUGE_VAL;  ///< the least since the iteration last went back
    double stalled_ = 0;             ///< the part of its patience that has gone since then
    int retreats_ = 0;
    double crossing_rate_ = 0;  ///< of the best iterate, as is the variation
    double best_variation_ = 1;
};

}  // namespace parakin::coupling
