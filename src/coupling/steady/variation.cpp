#include "coupling/steady/variation.hpp"

#include <algorithm>
#include <cmath>

#include "gas/extremes.hpp"
#include "gas/gas.hpp"

namespace parakin::coupling {

using velocity::Grad;

void Variation::measure(const Snapshot& now) {
    gases_.resize(now.gases.size());
    std::ranges::transform(now.gases, gases_.begin(), &LocalGas::state);
    const auto amount = [](const Sizes& sizes) {
        return sizes.density * sizes.variation[Grad::xx];
    };
    for (std::size_t n = 0; n < chambers_.size(); ++n) {
        const Sizes sizes = sizes_of(chambers_[n].chamber, now.swept);
        if (chambers_[n].is_driven || amount(sizes) >= amount(sizes_[n])) sizes_[n] = sizes;
    }
}

Variation::Sizes Variation::sizes_of(const grid::Chamber& chamber, const GradField& state) const {
    Sizes sizes;
    for (const int cell : chamber.cells) {
        if (is_physical(gases_[cell]))
            sizes.density = std::max(sizes.density, gases_[cell].density);
    }
    if (is_vacuum(sizes.density)) return {1, Grad{{1}}, Grad{}};

    Grad lowest, highest;
    lowest.values.fill(HUGE_VAL);
    highest.values.fill(-HUGE_VAL);
    for (const int cell : chamber.cells) {
        const Primitive& gas = gases_[cell];
        if (!is_physical(gas) || is_thin(gas.density, sizes.density)) continue;
        const Grad here =
            Grad::from({gas.density, gas.velocity, gas.temperature}, state[cell].non_equilibrium());
        for (int k = 0; k < Grad::count; ++k) {
            lowest[k] = std::min(lowest[k], Grad::is_conserved(k) ? here[k] : 0);
            highest[k] = std::max(highest[k], Grad::is_conserved(k) ? here[k] : std::abs(here[k]));
        }
    }
    const double temperature = highest[Grad::energy], speed = std::sqrt(temperature);
    double largest = 0;
    for (int k = 0; k < Grad::count; ++k) {
        double unit = Grad::is_conserved(k)
                          ? speed
                          : sizes.density * temperature * (Grad::is_heat_flux(k) ? speed : 1);
        if (k == Grad::mass || k == Grad::energy) unit = highest[k];
        sizes.per_unit[k] = 1 / unit;
        sizes.variation[k] = (highest[k] - lowest[k]) / unit;
        largest = std::max(largest, sizes.variation[k]);
    }
    for (int k = 0; k < Grad::count; ++k)
        sizes.variation[k] =
            Grad::is_conserved(k) ? std::max(sizes.variation[k], 0.1 * largest) : largest;
    return sizes;
}

GradField Variation::scaled(const GradField& change) const {
    GradField all(change.size());
    for (std::size_t n = 0; n < chambers_.size(); ++n) {
        const Sizes& sizes = sizes_[n];
        for (const int cell : chambers_[n].chamber.cells) {
            // Next to no gas has no frame of its own.
            const bool has_frame =
                is_physical(gases_[cell]) && !is_thin(1e3 * gases_[cell].density, sizes.density);
            const Primitive gas = has_frame ? gases_[cell] : Primitive{};
            const double volume = 1 / std::max(gas.density, 1e-3 * sizes.density);
            Grad& own = all[cell] = change[cell];
            for (int a = 0; a < 3; ++a) {
                const double gained = own[Grad::x + a] - gas.velocity[a] * own[Grad::mass];
                own[Grad::energy] -= 0.5 * gas.velocity[a] * (own[Grad::x + a] + gained);
                own[Grad::x + a] = volume * gained;
            }
            own[Grad::energy] =
                volume * (own[Grad::energy] / Gas::cv - gas.temperature * own[Grad::mass]);
            for (int k = 0; k < Grad::count; ++k) own[k] *= sizes.per_unit[k];
        }
    }
    return all;
}

double Variation::part(const GradField& scaled, double round_off) const {
    double largest = 0;
    for (std::size_t n = 0; n < chambers_.size(); ++n) {
        for (const int cell : chambers_[n].chamber.cells) {
            for (int k = 0; k < Grad::count; ++k) {
                const double excess = std::abs(scaled[cell][k]) - round_off;
                if (excess > largest * sizes_[n].variation[k])
                    largest = excess / std::max(sizes_[n].variation[k], round_off);
            }
        }
    }
    return largest;
}

double Variation::largest() const {
    double largest = 0;
    for (const Sizes& sizes : sizes_) largest = std::max(largest, sizes.variation[Grad::xx]);
    return largest;
}

}  // namespace parakin::coupling
