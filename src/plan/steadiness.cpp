#include "plan/steadiness.hpp"

#include <algorithm>
#include <cmath>

#include "core/extremes.hpp"
#include "setup/drive.hpp"
#include "setup/window.hpp"

namespace parakin::plan {

Steadiness::Steadiness(const Settings& settings)
    : iteration_error_(
          settings.mode == Mode::parareal ? setup::one_window(settings).parareal.tolerance : 0),
      may_rest_(settings.initial.size() == 1 && settings.initial[0].is_maxwellian()),
      gas_cells_(settings.space) {
    const auto ends = settings.space.ends();
    for (const auto& [face, time, gas] : setup::Drive(settings).emissions()) {
        const BoundarySettings& end = ends[face.end];
        ends_.temperature.add(gas.temperature);
        for (int a = 0; a < 3; ++a) ends_.velocity[a].add(gas.velocity[a]);
        if (end.absorbed() > 0) ends_.density.add(gas.density);
    }
}

// u and θ of a thin gas mean little, so they count as unchanged.
void Steadiness::add(std::span<const Moments> all) {
    const std::vector<Moments> cells = gas_cells_(all);
    const double densest = largest_density(cells);
    Variation spread = ends_;
    std::vector<Values> now(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Primitive gas = primitive(cells[i]);
        const auto& [density, u, temperature] = gas;
        now[i] = {density, u[0], u[1], u[2], temperature};
        if (times_ > 0 && is_thin(density, densest)) {
            std::copy(at_begin_[i].begin() + 1, at_begin_[i].end(), now[i].begin() + 1);
            continue;
        }
        spread.add(gas);
        const double energy = std::abs(temperature) + dot(u, u), speed = std::sqrt(energy);
        const Values size{density, speed, speed, speed, energy};
        for (std::size_t m = 0; m < size.size(); ++m) size_[m] = std::max(size_[m], size[m]);
    }
    if (times_ == 0) first_ = at_begin_ = now;

    const Values spans{spread.density.span(), spread.velocity[0].span(), spread.velocity[1].span(),
                       spread.velocity[2].span(), spread.temperature.span()};
    for (std::size_t m = 0; m < spans.size(); ++m) {
        variation_[m] = std::max(variation_[m], spans[m]);
        for (std::size_t i = 0; i < now.size(); ++i) {
            variation_[m] = std::max(variation_[m], std::abs(now[i][m] - first_[i][m]));
            current_.change[m] =
                std::max(current_.change[m], std::abs(now[i][m] - at_begin_[i][m]));
        }
    }
    if (const int slice = times_++; slice == current_.end) {
        blocks_.push_back(current_);
        if (blocks_.size() > 3) blocks_.pop_front();
        current_ = {slice, slice + std::max(1, slice / 6)};
        at_begin_ = std::move(now);
    }
}

double Steadiness::left(std::size_t moment, double noise) const {
    const double change = std::max(blocks_.back().change[moment], current_.change[moment]);
    if (change <= noise) return 0;
    const auto rate = [&](const Block& block) {
        return block.change[moment] / (block.end - block.begin);
    };
    double decay = HUGE_VAL;
    for (std::size_t b = 1; b < blocks_.size(); ++b) {
        const Block &before = blocks_[b - 1], &after = blocks_[b];
        if (!(rate(after) < rate(before))) return HUGE_VAL;
        decay =
            std::min(decay, 2 * std::log(rate(before) / rate(after)) / (after.end - before.begin));
    }
    return 3 * std::max(change, rate(blocks_.back()) / decay);
}

// A moment whose whole variation is round-off, or the iteration's error, says nothing. One that
// varies far less than another may jitter for ever under the limiter, and that is let pass.
double Steadiness::distance() const {
    constexpr double round_off = 1e-13;
    if (blocks_.size() < 3) return HUGE_VAL;
    constexpr double minor = 1e-3, jitter = 1e-7;
    double leading = 0;
    for (std::size_t m = 0; m < variation_.size(); ++m)
        leading = std::max(leading, variation_[m] / size_[m]);
    double largest = 0;
    bool varies = false;
    for (std::size_t m = 0; m < variation_.size(); ++m) {
        if (variation_[m] <= std::max(100 * round_off * size_[m], iteration_error_)) continue;
        varies = true;
        const bool is_minor = variation_[m] < minor * leading * size_[m];
        const double noise = std::max(round_off, is_minor ? jitter * leading : 0) * size_[m];
        largest = std::max(largest, left(m, noise) / variation_[m]);
    }
    return varies || (may_rest_ && iteration_error_ == 0) ? largest : HUGE_VAL;
}

}  // namespace parakin::plan
