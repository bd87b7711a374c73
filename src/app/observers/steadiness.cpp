#include "app/observers/steadiness.hpp"

#include <algorithm>
#include <cmath>

#include "gas/extremes.hpp"
#include "gas/gas.hpp"
#include "grid/chambers.hpp"
#include "setup/ends.hpp"

namespace parakin::app {
namespace {

using advice::Variation;

constexpr double round_off = 1e-13;

std::array<double, moment_count> spans_of(const Variation& variation) {
    const auto& [ux, uy, uz] = variation.velocity;
    return {variation.density.span(), ux.span(), uy.span(), uz.span(),
            variation.temperature.span()};
}

}  // namespace

Steadiness::Steadiness(const setup::Case& run)
    : wanted_(run.settings.time.steady.value()),
      iteration_error_(run.settings.is_parallel_in_time() ? run.parareal_options().tolerance : 0),
      may_rest_(run.settings.initial.size() == 1 && run.settings.initial[0].is_maxwellian()) {
    const grid::Grid& grid = run.grid();
    for (const grid::Chamber& found : grid::find_chambers(grid)) {
        Chamber& chamber = chambers_.emplace_back();
        chamber.cells = found.cells;
        for (const int cell : found.cells) chamber.volumes.push_back(grid.volume(cell));
        for (const grid::Face& face : found.ends) {
            if (!grid.end(face.end).emits) continue;
            const Primitive gas = grid.gas_at(face, run.settings.time.start);
            if (!grid.end(face.end).is_adiabatic) chamber.ends.temperature.add(gas.temperature);
            for (int a = 0; a < 3; ++a) chamber.ends.velocity[a].add(gas.velocity[a]);
            if (grid.end(face.end).absorbed > 0) chamber.ends.density.add(gas.density);
        }
    }
}

// The density of a thin cell changes as a part of itself. A cell with next to no gas, or with only
// the negative tails of its neighbours' f, counts as unchanged.
void Steadiness::Chamber::add(std::span<const Moments> all) {
    constexpr double next_to_none = 1e-12;
    Moments whole;
    double densest = 0, volume = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        whole = whole + volumes[i] * all[cells[i]];
        volume += volumes[i];
        densest = std::max(densest, all[cells[i]].mass);
    }
    now.clear();
    for (const int cell : cells) {
        const auto [density, u, temperature] = primitive(all[cell]);
        now.push_back({density, u[0], u[1], u[2], temperature});
    }
    // The totals are in the units of ρ, u and θ.
    const auto [mass, u, temperature] = primitive(whole);
    now.push_back(
        {mass / volume, u[0], u[1], u[2], temperature + dot(u, u) / Gas::degrees_of_freedom});
    if (first.empty()) first = at_begin = now;

    const auto watch = [&](Watched& watched, std::size_t i, double unit_of_density) {
        for (std::size_t m = 0; m < now[i].size(); ++m) {
            const double unit = m == 0 ? unit_of_density : 1;
            watched.variation[m] =
                std::max(watched.variation[m], std::abs(now[i][m] - first[i][m]));
            watched.decays[m].add(std::abs(now[i][m] - at_begin[i][m]) / unit);
        }
    };
    Variation of_dense = ends, of_all = ends;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Primitive gas = primitive(all[cells[i]]);
        const bool is_dense = !is_thin(gas.density, densest);
        if (!is_dense && !(is_physical(gas) && gas.density > next_to_none * densest)) {
            now[i] = at_begin[i];
            continue;
        }
        of_all.add(gas);
        if (is_dense) of_dense.add(gas);
        watch(is_dense ? dense : thin, i, is_dense ? 1 : gas.density);
        const double energy = std::abs(gas.temperature) + dot(gas.velocity, gas.velocity);
        const double speed = std::sqrt(energy);
        const Values here{gas.density, speed, speed, speed, energy};
        for (std::size_t m = 0; m < size.size(); ++m) size[m] = std::max(size[m], here[m]);
    }
    watch(totals, cells.size(), 1);

    const Values dense_spans = spans_of(of_dense), all_spans = spans_of(of_all);
    for (std::size_t m = 0; m < size.size(); ++m) {
        dense.variation[m] = std::max(dense.variation[m], dense_spans[m]);
        thin.variation[m] = std::max({thin.variation[m], dense.variation[m], all_spans[m]});
        totals.variation[m] = std::max(totals.variation[m], dense.variation[m]);
    }
    thin.variation[0] = 1;
}

// A moment whose whole variation is round-off, or the iteration's error, says nothing.
bool Steadiness::Chamber::is_significant(const Watched& watched, std::size_t moment,
                                         double iteration_error) const {
    return watched.variation[moment] > std::max(100 * round_off * size[moment], iteration_error);
}

// A moment that varies far less than another may keep a jitter from the limiter.
double Steadiness::Chamber::distance(double iteration_error) const {
    constexpr double minor = 1e-3, jitter = 1e-7;
    double leading = 0;
    for (std::size_t m = 0; m < size.size(); ++m) {
        if (size[m] > 0) leading = std::max(leading, dense.variation[m] / size[m]);
    }
    double largest = 0;
    for (const Watched* watched : {&dense, &thin, &totals}) {
        for (std::size_t m = 0; m < size.size(); ++m) {
            if (!is_significant(*watched, m, iteration_error)) continue;
            const double variation = watched->variation[m];
            const bool is_minor = variation < minor * leading * size[m];
            const double least = watched == &totals ? 100 * round_off : round_off;
            const double noise = std::max(least, is_minor ? jitter * leading : 0) * size[m];
            largest = std::max(largest, watched->decays[m].left(noise) / variation);
        }
    }
    return largest;
}

// Parareal's result may be ten tolerances off.
bool Steadiness::Chamber::has_stayed(double within, double iteration_error) const {
    for (std::size_t m = 0; m < size.size(); ++m) {
        const double allowed = within * (m == 0 ? dense : thin).variation[m] +
                               10 * iteration_error + 100 * round_off * size[m];
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (std::abs(now[i][m] - when_steady[i][m]) > allowed) return false;
        }
    }
    return true;
}

// A block is a sixth of the run so far.
void Steadiness::add(std::span<const Moments> all) {
    const int slices = times_++ - block_begin_;
    const bool block_ends = slices == std::max(1, block_begin_ / 6);
    if (block_ends) block_begin_ += slices;
    for (Chamber& chamber : chambers_) {
        chamber.add(all);
        steady_ = steady_ && chamber.has_stayed(wanted_, iteration_error_);
        if (!block_ends) continue;
        for (Watched* watched : {&chamber.dense, &chamber.thin, &chamber.totals}) {
            for (Decay& decay : watched->decays) decay.end_block(slices);
        }
        chamber.at_begin = chamber.now;
    }
    if (steady_ || distance() > wanted_) return;
    steady_ = true;
    for (Chamber& chamber : chambers_) chamber.when_steady = chamber.now;
}

double Steadiness::distance() const {
    double largest = 0;
    bool varies = false;
    for (const Chamber& chamber : chambers_) {
        largest = std::max(largest, chamber.distance(iteration_error_));
        for (std::size_t m = 0; m < chamber.size.size(); ++m)
            varies = varies || chamber.is_significant(chamber.dense, m, iteration_error_);
    }
    return varies || (may_rest_ && iteration_error_ == 0) ? largest : HUGE_VAL;
}

}  // namespace parakin::app
