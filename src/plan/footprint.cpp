#include "plan/footprint.hpp"

#include <algorithm>

#include "setup/coarse.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"
#include "setup/window.hpp"

namespace parakin::plan {
namespace {

double watched_values(const Settings& settings) {
    double values = 0;
    for (int a = 0; a < settings.space.dimensions(); ++a)
        values += velocity::padded_size(settings.velocity.axes[a]) + 4;
    return values;
}

// Of a slab in a file.
double plain_rows(const Settings& settings) {
    const auto& [vx, vy, vz] = settings.velocity.axes;
    return setup::needs_full_layout(settings) ? 1.0 * vy.cells * vz.cells
                                              : setup::reduced_rows(settings);
}

}  // namespace

Footprint::Footprint(const Settings& settings)
    : settings_(settings), saved_(static_cast<double>(setup::slices_that_keep_f(settings).size())) {
    const double cells = settings.space.cells();
    times_ = settings.time.slices + 1.0;
    held_ = setup::window_slices(settings) + 1.0;
    state_ = cells * setup::state_values(settings) * sizeof(double);
    distribution_ =
        (cells + (settings.model.is_diffusive() ? cells + 1 : 0)) * setup::slab_bytes(settings) +
        state_;
    const Axis& vx = settings.velocity.axes[0];
    const double rows = plain_rows(settings);
    plain_distribution_ =
        (settings.model.is_diffusive() ? 2 * cells + 1 : cells) * rows * vx.cells * sizeof(double) +
        state_;
    fingerprint_ =
        setup::has_kinetic_coarse(settings) ? 0 : cells * watched_values(settings) * sizeof(double);
    moments_ = cells * sizeof(Moments);
    profiles_ = settings.mode == Mode::fluid ? 0 : cells * coupling::profile_count * sizeof(double);
    marginal_ = cells * vx.cells * sizeof(double);

    // Parareal has room for the marginals in every slice that it runs.
    const int samples = settings.output.samples;
    const Timetable marginals = setup::marginal_times(settings);
    const double wanted = marginals.in(settings.time.slices).end;
    const double slices = settings.mode == Mode::parareal ? held_ : std::min(held_, wanted + 1);
    recorded_ = held_ * samples * (profiles_ + (samples > 1 ? moments_ : 0)) +
                slices * marginals.slots() * marginal_;
}

double Footprint::memory(int rank, setup::Split split, int threads) const {
    const bool iterates = settings_.mode == Mode::parareal;
    const mesh::Index block = setup::block_size(settings_.space, split.space, rank % split.space);
    const int group = rank / split.space;
    const double workspace =
        settings_.mode == Mode::fluid ? 0 : setup::workspace_bytes(settings_, block, threads);
    // Every rank has the trajectory of its block. The master has the jumps and the coarse results
    // too, and ends up with what the output needs of finished slices.
    const double states = held_ * state_;
    double of_all_cells = states + carried(group, split.time);
    if (group > 0) {
        of_all_cells += (states + recorded_) / split.time;
    } else {
        of_all_cells += recorded_ + (iterates ? 2 * states : 0);
        if (setup::carries_distribution(settings_)) {
            of_all_cells += (std::min(saved_, held_) + (held_ < times_ ? 2 : 0)) * distribution_;
        }
    }
    const double checked = rank == 0 ? held_ * moments_ : 0;
    return workspace + checked + of_all_cells * block[0] * block[1] / settings_.space.cells();
}

// A rank holds the input of each of its slices, the result of its last, and one being worked on.
double Footprint::carried(int rank, int ranks) const {
    if (settings_.mode != Mode::parareal || !settings_.parareal.matching) return distribution_;
    const int slices = setup::window_slices(settings_);
    const PararealSettings& parareal = settings_.parareal;
    const int share = parareal::largest_share(slices, ranks, parareal.min_slices_per_rank, rank);
    const int later =
        parareal::largest_share(slices - 1, ranks, parareal.min_slices_per_rank, rank);
    return std::max(share + 1, later + std::min(later, 2)) * distribution_ +
           (share + 2) * fingerprint_;
}

double Footprint::result() const {
    const OutputSettings& output = settings_.output;
    const double distributions =
        static_cast<double>(setup::saved_slices(settings_).size()) + (output.state ? 1 : 0);
    const double marginals = setup::marginal_times(settings_).in(settings_.time.slices).end;
    const double field =
        settings_.model.poisson.enabled ? 2.0 * settings_.space.axis.cells * sizeof(double) : 0;
    return (1 + (times_ - 1) * output.samples) * (moments_ + profiles_ + field) +
           (marginals + distributions * plain_rows(settings_)) * marginal_;
}

double Footprint::checkpoint() const {
    const double moments = held_ * state_ + recorded_ + (1 - held_ / times_) * result();
    if (!setup::carries_distribution(settings_)) return moments;
    if (settings_.mode == Mode::kinetic) return moments + (1 + saved_) * plain_distribution_;
    return moments + std::max(1.0, held_ - 2) * (plain_distribution_ + fingerprint_) +
           std::min(saved_, 2.0) * plain_distribution_;
}

}  // namespace parakin::plan
