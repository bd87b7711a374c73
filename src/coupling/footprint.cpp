#include "parakin/coupling/footprint.hpp"

#include <algorithm>

#include "parakin/coupling/multiscale.hpp"

namespace parakin::coupling {

Footprint::Footprint(const Settings& settings)
    : settings_(settings), saved_(static_cast<double>(saved_slices(settings).size())) {
    const double cells = settings.space.axis.cells;
    const double values = cells * (settings.time.slices + 1.0);
    distribution_ = (cells + kinetic::extra_slabs(settings)) * kinetic::slab_bytes(settings) +
                    cells * sizeof(Moments);
    fingerprint_ =
        cells * (velocity::padded_size(settings.velocity.axes[0]) + 4.0) * sizeof(double);
    states_ = values * sizeof(Moments);
    profiles_ = settings.mode == Mode::fluid ? 0 : values * profile_names.size() * sizeof(double);
}

double Footprint::memory(int rank, int ranks, int threads) const {
    const bool iterates = settings_.mode == Mode::parareal;
    const double workspace =
        settings_.mode == Mode::fluid ? 0 : kinetic::workspace_bytes(settings_, threads);
    // Every rank has the trajectory and returns a copy. The master has the jumps and the coarse
    // results too, and ends up with what the output needs of finished slices.
    double bytes = workspace + 2 * states_ + carried(rank, ranks);
    if (rank > 0) return bytes + (states_ + profiles_) / ranks;
    bytes += profiles_ + (iterates ? 2 * states_ : 0);
    return bytes + (carries_distribution(settings_) ? saved_ * distribution_ : 0);
}

// A rank holds the input of each of its slices, the result of its last, and one being worked on.
double Footprint::carried(int rank, int ranks) const {
    if (settings_.mode != Mode::parareal || !settings_.parareal.matching) return distribution_;
    const int slices = settings_.time.slices;
    const PararealSettings& parareal = settings_.parareal;
    const int share = parareal::largest_share(slices, ranks, parareal.min_slices_per_rank, rank);
    const int later =
        parareal::largest_share(slices - 1, ranks, parareal.min_slices_per_rank, rank);
    return std::max(share + 1, later + std::min(later, 2)) * distribution_ +
           (share + 2) * fingerprint_;
}

double Footprint::result() const {
    double full = saved_ * settings_.space.axis.cells * sizeof(double);
    for (const Axis& axis : settings_.velocity.axes) full *= axis.cells;
    return states_ + profiles_ + full;
}

double Footprint::checkpoint() const {
    const double moments = states_ + profiles_;
    if (!carries_distribution(settings_)) return moments;
    if (settings_.mode == Mode::kinetic) return moments + (1 + saved_) * distribution_;
    return moments + std::max(1.0, settings_.time.slices - 1.0) * (distribution_ + fingerprint_) +
           std::min(saved_, 2.0) * distribution_;
}

}  // namespace parakin::coupling
