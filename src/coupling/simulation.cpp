#include "parakin/coupling/simulation.hpp"

#include "parakin/fluid/registry.hpp"
#include "parakin/parareal/iteration.hpp"
#include "parakin/parareal/sequence.hpp"

namespace parakin::coupling {

Simulation::Simulation(const Settings& settings, parareal::Exchange& exchange, Timers& timers,
                       const CoarseModel* coarse)
    : own_coarse_(coarse == nullptr ? fluid::make_coarse_model(settings) : nullptr),
      problem_(settings, coarse == nullptr ? *own_coarse_ : *coarse, timers),
      trajectory_(problem_.state_size(), settings.time.slices) {
    const int slices = settings.time.slices;
    if (settings.mode == Mode::parareal) {
        problem_.reserve(parareal::largest_share(
            slices, exchange.ranks(), settings.parareal.min_slices_per_rank, exchange.rank()));
        solver_ = std::make_unique<parareal::Iteration>(problem_, exchange, timers, trajectory_,
                                                        slices, settings.parareal);
    } else {
        using Propagator = parareal::Sequence::Propagator;
        problem_.reserve(1);
        solver_ = std::make_unique<parareal::Sequence>(
            problem_, timers, trajectory_, slices,
            settings.mode == Mode::kinetic ? Propagator::fine : Propagator::coarse);
    }
}

}  // namespace parakin::coupling
