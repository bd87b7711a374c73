// The steady solver, for R(f) = T f + Q(f)/ε = 0. An iteration has three steps.
//
//   1. A sweep solves (ν + v · ∇x) δ = R(f), and adds δ to f. That settles whatever varies within a
//      mean free path.
//   2. The master solves the moment equations for the moments of the new R(f), and their solution
//      corrects f. That settles the rest, however dense the gas is.
//   3. Anderson's acceleration combines the last few results.
//
// Both corrections vanish with R, so the answer is that of the kinetic scheme alone. The ranks
// share the work on f, and see only moments of each other. master.hpp takes all decisions.
#pragma once

#include <memory>
#include <vector>

#include "core/timers.hpp"
#include "coupling/steady/messages.hpp"
#include "kinetic/steady/recirculation.hpp"
#include "kinetic/steady/transport_rate.hpp"

namespace parakin::coupling {

class Master;

/// Works on one block. All members but the constructor are collective over the grid's group, and
/// return the same on every rank.
class SteadySolver {
public:
    struct Parts {
        kinetic::Domain domain;
        kinetic::CollisionFactory collision;
        Gas gas;
        int order;
        ForceFlux force_flux;
        bool drifts;  ///< whether the gas may move along an axis that the layout sums over
        bool pins_shocks = false;  ///< as in MomentModel
    };

    /// The timers must outlive the solver.
    SteadySolver(const Parts& parts, Timers& timers);
    ~SteadySolver();

    /// The slabs that a solver keeps for each cell, besides f.
    static constexpr double slabs_per_cell = 1 + 0.5 * (1 + history_depth);

    /// Comes first, and once. `fill` gives the initial data, whose totals the closed chambers keep.
    /// That f is the best so far.
    void begin(const std::function<void(velocity::Distribution)>& fill);
    /// Makes another f the best so far, such as that of a checkpoint.
    void go_on_from(velocity::ConstDistribution f) { copy(f, best_); }
    /// One iteration, in place. Returns the estimated distance of f from the steady state, as a
    /// part of the flow's own variation, and at most 1. Throws RunError if it cannot go on.
    double iterate(velocity::Distribution f);
    /// Puts the best f in place, and returns its estimate.
    double take_best(velocity::Distribution f);
    /// The iteration leaves the guests of the cut cells alone. This brings them up to date.
    void fill_guests(velocity::Distribution f) { transport_.fill_guests(f); }
    /// As Propagator::end_fluxes.
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f) {
        return transport_.end_fluxes(f);
    }

private:
    struct Workspace {
        std::unique_ptr<kinetic::Collision> collision;
        Gas gas;
        velocity::GradForm form;
        Buffer slab;
    };

    void find_residual(velocity::ConstDistribution f);
    void sweep(velocity::Distribution f);
    void report(velocity::ConstDistribution f);
    void consult_master();
    void correct(int cell, double* f, Workspace& workspace);
    void copy(velocity::ConstDistribution from, velocity::Distribution to);

    kinetic::Domain domain_;
    Gas gas_;
    int order_;
    bool pins_shocks_;
    Timers& timers_;
    kinetic::TransportRate transport_;
    kinetic::RecirculatingSweep sweep_;
    PerThread<Workspace> workspaces_;
    std::unique_ptr<Master> master_;  ///< null on the other ranks

    double unit_ = 1;                           ///< of the increments: about the largest density
    kinetic::Increments update_;                ///< R, and then δ
    std::vector<kinetic::Increments> history_;  ///< as in kinetic::Finish
    velocity::SlabArray best_;
    double best_error_ = 1;

    std::vector<kinetic::Loss> losses_;
    std::vector<CellReport> reports_;
    std::vector<CellCorrection> corrections_;
    Verdict verdict_;
};

}  // namespace parakin::coupling
