#include "coupling/steady/error_estimate.hpp"

#include <algorithm>

namespace parakin::coupling {

double ErrorEstimate::next_gain(const GradField& iterate, const GradField& update,
                                const Variation& variation) {
    constexpr int fewest_gains = 2;
    constexpr double unknown_gain = 100;
    if (const double change = last_update_.empty() ? 0 : mean_norm(update - last_update_);
        change > 0) {
        gain_ = std::max(gain_, mean_norm(variation.scaled(iterate - last_iterate_)) / change);
        ++gains_;
    }
    last_iterate_ = iterate;
    last_update_ = update;
    return gains_ < fewest_gains ? unknown_gain : gain_;
}

double ErrorEstimate::add(const Snapshot& now, const Variation& variation, const GradField& update,
                          const GradField& shift, double damping) {
    // The round-off of a flux moves a dense gas further, since that conducts less.
    const double round_off = std::min(1e-14 * (1 + 0.03 * now.thickness), 1e-10);
    const double of_update =
        next_gain(now.before, update, variation) * variation.part(update, round_off);
    const double of_step = of_update == 0 ? 0 : variation.part(update + shift, round_off);

    if (now.has_lost_gas()) return 1;

    GradField swept = variation.scaled(now.swept - now.before);
    for (velocity::Grad& cell : swept) cell = velocity::Grad::from({}, cell.non_equilibrium());
    const double largest = std::max({of_update, of_step, variation.part(swept, round_off)});
    // A step in pseudo-time shows little of diffusion, which takes as many crossings as the domain
    // is thick.
    return std::min(1.0, largest * (1 + damping * (1 + now.thickness)));
}

}  // namespace parakin::coupling
