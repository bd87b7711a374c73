#include "coupling/steady/error_estimate.hpp"

#include <algorithm>

namespace parakin::coupling {

double ErrorEstimate::add(const Snapshot& now, const Variation& variation, const GradField& update,
                          const GradField& shift, double damping) {
    constexpr int fewest_gains = 2, most_gains = 4;
    constexpr double unknown_gain = 100;
    if (last_update_.size() > 0 && last_update_ != as_vector(update)) {
        const GradField step = variation.scaled(as_field(as_vector(now.before) - last_iterate_));
        gains_.push_front(as_vector(step).norm() / (as_vector(update) - last_update_).norm());
        if (gains_.size() > most_gains) gains_.pop_back();
    }
    last_iterate_ = as_vector(now.before);
    last_update_ = as_vector(update);
    const double gain =
        gains_.size() < fewest_gains ? unknown_gain : std::max(1.0, std::ranges::max(gains_));

    // The round-off of a flux moves a dense gas further, since that conducts less.
    const double round_off = 1e-14 * (1 + 0.03 * now.thickness);
    const double plain = variation.part(update, round_off);

    const double accelerated =
        plain == 0 ? 0 : variation.part(as_field(as_vector(update) + as_vector(shift)), round_off);
    GradField swept = variation.scaled(as_field(as_vector(now.swept) - as_vector(now.before)));
    for (velocity::Grad& cell : swept) cell = velocity::Grad::from({}, cell.non_equilibrium());
    const double largest = std::max({gain * plain, accelerated, variation.part(swept, round_off)});
    // A step in pseudo-time shows little of diffusion, which takes as many crossings as the domain
    // is thick.
    return std::min(1.0, largest * (1 + damping * (1 + now.thickness)));
}

}  // namespace parakin::coupling
