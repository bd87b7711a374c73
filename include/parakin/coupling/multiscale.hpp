// The multiscale problem as parareal sees it: the state is the moments V, the coarse propagator is
// a fluid model, and the fine one is P F L.
//
// With matching, a slice starts from L V + g, where g = f − L P f is the non-equilibrium part of
// what the slice before it gave in the last iteration. The store holds that f with P f, so that
// matching is one pass over memory, and an exact slice goes on from f itself.
#pragma once

#include <memory>
#include <set>

#include "parakin/core/timers.hpp"
#include "parakin/coupling/bridge.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/parareal/problem.hpp"

namespace parakin::coupling {

/// Whether f passes from slice to slice, or only its moments.
bool carries_distribution(const Settings& settings);

/// The slice boundaries at which the output holds f.
std::set<int> saved_slices(const Settings& settings);

class Multiscale final : public parareal::Problem {
public:
    /// The settings, the coarse model and the timers must outlive the problem.
    Multiscale(const Settings& settings, const CoarseModel& coarse, Timers& timers);

    /// Allocates for a rank that has up to `share` slices.
    void reserve(int share);

    [[nodiscard]] std::size_t state_size() const override;
    void initialise(parareal::State state) override;
    std::optional<std::string> coarse(int slice, parareal::ConstState from,
                                      parareal::State to) override;
    parareal::FineOutcome fine(int slice, bool exact, parareal::ConstState from,
                               parareal::State to) override;
    [[nodiscard]] bool admissible(parareal::ConstState state) const override;
    void correct(parareal::State state, parareal::ConstState correction) const override;
    [[nodiscard]] double distance(parareal::ConstState a, parareal::ConstState b) const override;
    std::vector<parareal::SliceStore*> stores() override;

    [[nodiscard]] const velocity::Layout& layout() const { return layout_; }
    [[nodiscard]] const parareal::SliceStore& distributions() const { return distributions_; }
    [[nodiscard]] const parareal::SliceStore& profiles() const { return profiles_; }
    /// The fluxes through the two ends, as two Moments.
    [[nodiscard]] const parareal::SliceStore& end_fluxes() const { return end_fluxes_; }

    /// L V + g at the end of a slice, where g is zero unless this rank holds it. The view lasts
    /// until the next call.
    velocity::ConstDistribution distribution(int slice, parareal::ConstState state);

private:
    [[nodiscard]] bool measures_hidden_change() const;
    [[nodiscard]] bool admissible(const Primitive& state) const;
    [[nodiscard]] std::size_t slabs_size() const;
    [[nodiscard]] velocity::Distribution slabs_of(Buffer& item) const;
    std::optional<int> rebuild(int item, parareal::ConstState state, Buffer& work);
    double finish(int slice, Buffer work, parareal::State state);

    const Settings& settings_;
    const CoarseModel& coarse_;
    Timers& timers_;
    velocity::Layout layout_;
    std::unique_ptr<kinetic::Propagator> propagator_;
    Bridge bridge_;
    parareal::SliceStore distributions_;  ///< f, and then P f
    parareal::SliceStore fingerprints_;
    parareal::SliceStore profiles_;
    parareal::SliceStore end_fluxes_;
    Buffer shown_;
};

}  // namespace parakin::coupling
