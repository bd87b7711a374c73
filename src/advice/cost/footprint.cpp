#include "advice/cost/footprint.hpp"

#include <algorithm>

#include "advice/accuracy/measured/quantities.hpp"
#include "core/file_overhead.hpp"
#include "core/timers.hpp"
#include "coupling/kinetic_coarse.hpp"
#include "drivers/parareal/partition.hpp"
#include "kinetic/cut/cut_transport.hpp"
#include "setup/coarse.hpp"
#include "setup/outputs.hpp"
#include "setup/propagator.hpp"
#include "setup/space.hpp"
#include "setup/steady.hpp"

namespace parakin::advice {
namespace {

double watched_values(const Settings& settings) {
    double values = 0;
    for (int a = 0; a < settings.space.dimensions(); ++a)
        values += velocity::padded_size(settings.velocity.axes[a]) + 4;
    return values;
}

// The rows of a slab in a file.
double plain_rows(const setup::Case& run) {
    const auto& [vx, vy, vz] = run.settings.velocity.axes;
    return run.methods.full_layout ? 1.0 * vy.cells * vz.cells : setup::reduced_rows(run);
}

// The numbers of some datasets, and the overhead of each.
double datasets(double count, double values) {
    return count * dataset_overhead + values * sizeof(double);
}

// The input, with its points, and the warnings.
double text_bytes(const Settings& settings) {
    constexpr double usual = 32 * 1024, of_point = 56;
    double bytes = usual;
    for (const SolidSettings& solid : settings.space.solids)
        bytes += of_point * static_cast<double>(solid.points.size());
    return bytes;
}

constexpr int body_datasets = 5;
constexpr int piece_datasets = 4;
constexpr int piece_scales = 7;

double surface_pieces(const setup::Case& run) {
    return setup::has_known_bodies(run.settings.space)
               ? static_cast<double>(run.grid().surface().size())
               : 0;
}

// The stress and the heat flux in a result.
double profile_datasets(const setup::Case& run) {
    const Settings& settings = run.settings;
    if (!settings.has_kinetic_solver()) return 0;
    const double all = coupling::profile_count;
    if (settings.space.y || run.methods.full_layout) return all;
    return std::min<double>(all, setup::sums_of(settings));
}

double flux_datasets(const Settings& settings) {
    if (!settings.has_kinetic_solver()) return 0;
    if (!settings.space.y) return moment_count + 2;
    return 4 * (moment_count + 1) +
           (settings.space.solids.empty() ? 0 : body_datasets + piece_datasets);
}

// The values of the surface fluxes at one time.
double flux_values(const setup::Case& run) {
    const Settings& settings = run.settings;
    const SpaceSettings& space = settings.space;
    if (!settings.has_kinetic_solver()) return 0;
    const double faces = space.y ? 2.0 * space.axis.cells + 2.0 * space.y->cells : 2;
    return faces * moment_count + 2 * space.dimensions() +
           static_cast<double>(body_datasets * space.solids.size()) +
           piece_datasets * surface_pieces(run);
}

// The copies of f that the stores keep for the output. A steady run writes the f that it works on.
double kept_distributions(const Settings& settings) {
    return settings.follows_time() ? static_cast<double>(setup::slices_that_keep_f(settings).size())
                                   : 0;
}

// No run in parareal has more iterations than slices. A limit far beyond what any steady run takes
// must not make its files seem too large for the disk.
double iterations_to_list(const Settings& settings) {
    constexpr int most = 100'000;
    return 1.0 + (settings.follows_time() ? settings.time.slices
                                          : std::min(most, settings.steady.max_iterations));
}

double solver_bytes(const setup::Case& run, grid::Index block, int threads, bool is_master) {
    if (!run.settings.has_kinetic_solver()) return 0;
    if (run.settings.follows_time()) {
        const double fine = setup::workspace_bytes(run, block, threads);
        if (!run.methods.kinetic_coarse) return fine;
        const double held = setup::coarse_integral_every(run) ? 1.0 * block[0] * block[1] : 0;
        return 2 * fine + held * setup::slab_bytes(run);
    }
    return setup::steady_workspace_bytes(run, block, threads) +
           (is_master ? setup::steady_master_bytes(run) : 0);
}

}  // namespace

Footprint::Footprint(const setup::Case& run)
    : case_(run), saved_(kept_distributions(run.settings)) {
    const Settings& settings = run.settings;
    const double cells = settings.space.cells();
    times_ = settings.time.slices + 1.0;
    window_times_ = run.methods.window + 1.0;
    state_ = cells * sizeof(Moments);
    distribution_ =
        (cells + (settings.model.is_diffusive() ? cells + 1 : 0)) * setup::slab_bytes(run) + state_;
    const Axis& vx = settings.velocity.axes[0];
    const double rows = plain_rows(run);
    plain_distribution_ =
        (settings.model.is_diffusive() ? 2 * cells + 1 : cells) * rows * vx.cells * sizeof(double) +
        state_;
    const double signatures =
        coupling::KineticCoarse::depth * sizeof(coupling::KineticCoarse::Signature);
    fingerprint_ = cells * (run.methods.kinetic_coarse ? signatures
                                                       : watched_values(settings) * sizeof(double));
    moments_ = cells * sizeof(Moments);
    profiles_ =
        !settings.has_kinetic_solver() ? 0 : cells * coupling::profile_count * sizeof(double);
    fluxes_ = flux_values(run) * sizeof(double);
    marginal_ = cells * vx.cells * sizeof(double);

    // Parareal has room for the marginals in every slice that it runs.
    const int samples = settings.output.samples;
    const Timetable marginals = setup::marginal_times(settings);
    const double wanted = marginals.in(settings.time.slices).end;
    const double slices =
        settings.is_parallel_in_time() ? window_times_ : std::min(window_times_, wanted + 1);
    recorded_ = window_times_ * samples * (profiles_ + fluxes_ + (samples > 1 ? moments_ : 0)) +
                slices * marginals.slots() * marginal_;
}

double Footprint::memory(int rank, setup::Split split, int threads) const {
    const bool iterates = settings_.is_parallel_in_time();
    grid::Index block = setup::block_size(settings_.space, split.space, rank % split.space);
    double of_cut_cells = 0;
    if (setup::has_known_bodies(settings_.space)) {
        const int along_y = setup::ranks_along_y(settings_.space, split.space);
        const grid::Box box =
            case_.grid().block_of(rank % split.space, {split.space / along_y, along_y});
        block = {box[0].size(), box[1].size()};
        const int columns = settings_.space.axis.cells;
        for (const grid::CutVolume& volume : case_.grid().cut().volumes()) {
            if (box[0].contains(volume.host % columns) && box[1].contains(volume.host / columns) &&
                settings_.has_kinetic_solver())
                of_cut_cells += kinetic::CutTransport::slabs_per_volume * setup::slab_bytes(case_);
        }
    }
    const int group = rank / split.space;
    const double workspace = solver_bytes(case_, block, threads, rank == 0) + of_cut_cells;
    // Every rank has the trajectory of its block. The master has the jumps and the coarse results
    // too, and ends up with what the output needs of finished slices.
    const double states = window_times_ * state_;
    double of_all_cells = states + carried(group, split.time);
    if (group > 0) {
        of_all_cells += (states + recorded_) / split.time;
    } else {
        of_all_cells += recorded_ + (iterates && !case_.methods.kinetic_coarse ? 2 * states : 0);
        if (case_.carries_distribution()) {
            const int for_windows =
                (window_times_ < times_ ? 2 : 0) + (keeps_window_start() ? 1 : 0);
            of_all_cells += (std::min(saved_, window_times_) + for_windows) * distribution_;
        }
    }
    if (case_.methods.quartic_layout && settings_.output.state) {  // which is saved as a whole f
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        of_all_cells += 1.0 * vy.cells * vz.cells * marginal_;
    }
    const double checked = rank == 0 ? window_times_ * moments_ : 0;
    return workspace + checked + of_all_cells * block[0] * block[1] / settings_.space.cells();
}

// A rank holds the input of each of its slices, the result of its last, and one being worked on. In
// a relay each slice has its start, what F and G make of that, and its remembered jumps.
double Footprint::carried(int rank, int ranks) const {
    if (!case_.methods.matching) return distribution_;
    const int slices = case_.methods.window;
    const PararealSettings& parareal = settings_.parareal;
    const int share = drivers::largest_share(slices, ranks, parareal.min_slices_per_rank, rank);
    if (case_.methods.kinetic_coarse)
        return (share * (3 + coupling::KineticCoarse::depth) + 3) * distribution_ +
               share * fingerprint_;
    const int later = drivers::largest_share(slices - 1, ranks, parareal.min_slices_per_rank, rank);
    return std::max(share + 1, later + std::min(later, 2)) * distribution_ +
           (share + 2) * fingerprint_;
}

bool Footprint::keeps_window_start() const {
    return window_times_ < times_ && case_.methods.may_stop_early();
}

// The datasets that have a row for each time, up to the slice `last`.
double Footprint::rows(int last) const {
    const double cells = settings_.space.cells();
    const double times = 1 + 1.0 * last * settings_.output.samples;
    const double fields =
        moment_count + 2 + profile_datasets(case_) + (settings_.model.poisson.enabled ? 2 : 0);
    const std::set<int> saved = setup::saved_slices(settings_);
    const auto distributions =
        static_cast<double>(std::distance(saved.begin(), saved.upper_bound(last)));
    const double marginals = setup::marginal_times(settings_).in(last).end;
    return datasets(fields + flux_datasets(settings_) + 2, times * fields * cells) +
           times * fluxes_ + (marginals + distributions * plain_rows(case_)) * marginal_;
}

// The axes of a result, with the widths of the cells and of the velocity nodes, and the map of the
// bodies.
double Footprint::scales() const {
    const SpaceSettings& space = settings_.space;
    const OutputSettings& output = settings_.output;
    const double times = 1 + (times_ - 1) * output.samples;
    const double plane = space.y ? 2.0 * (space.y->cells + space.cells()) +
                                       static_cast<double>(space.solids.size()) +
                                       piece_scales * surface_pieces(case_)
                                 : 2;
    const auto& [vx, vy, vz] = settings_.velocity.axes;
    const double groups_of_f = (output.distribution.empty() ? 0 : 1) + (output.state ? 1 : 0) +
                               (output.every_marginal || !output.marginal.empty() ? 1 : 0);
    return datasets(4 + 2 * space.dimensions() + (space.solids.empty() ? 0 : piece_scales),
                    times + 2.0 * space.axis.cells + plane) +
           groups_of_f * datasets(7, times + 2.0 * (vx.cells + vy.cells + vz.cells));
}

// /convergence has up to four lists.
double Footprint::partial(int last) const {
    return file_overhead + text_bytes(settings_) + scales() + rows(last) +
           datasets(4, 4 * iterations_to_list(settings_));
}

double Footprint::result() const {
    const auto& [vx, vy, vz] = settings_.velocity.axes;
    const double state_rows =
        case_.methods.quartic_layout ? 1.0 * vy.cells * vz.cells : plain_rows(case_);
    const double state = settings_.output.state ? state_rows * marginal_ : 0;
    const double timing = datasets(phase_names.size() + 4, 2 * iterations_to_list(settings_));
    const auto accuracy = static_cast<double>(accuracy_overhead(quantities_of(settings_).size()));
    return partial(settings_.time.slices) + dataset_overhead + state + timing + accuracy;
}

double Footprint::iterate() const { return times_ * moments_ + datasets(moment_count, 1); }

// The first iterate is the coarse guess.
double Footprint::iterates() const {
    if (!settings_.is_parallel_in_time() || !settings_.output.iterates) return 0;
    return (case_.methods.most_iterations + 1.0) * iterate() + datasets(moment_count + 2, times_);
}

double Footprint::checkpoint() const {
    // Up to 12 stores, each with its values and a list of its slices; the errors and the times.
    constexpr int most_datasets = 40;
    const double lists = 12 * window_times_ + 6 * iterations_to_list(settings_) +
                         static_cast<double>(settings_.initial.size());
    const int before_last_window = (case_.windows() - 1) * case_.methods.window;
    const double restarts = keeps_window_start() ? 1 : 0;
    const double without_f = file_overhead + text_bytes(settings_) +
                             datasets(most_datasets, lists) + (window_times_ + restarts) * state_ +
                             recorded_ + (before_last_window > 0 ? rows(before_last_window) : 0);
    if (!case_.carries_distribution()) return without_f;
    if (!settings_.is_parallel_in_time()) return without_f + (1 + saved_) * plain_distribution_;

    // After the first iteration, all slices but the first have a start. The two ends of the window
    // may be there too, for the output or for the next window.
    const double open = std::max(1.0, window_times_ - 2);
    const double ends = std::min(2.0, saved_ + (window_times_ < times_ ? 1 : 0));
    const double jumps = case_.methods.kinetic_coarse ? open * coupling::KineticCoarse::depth : 0;
    return without_f + (open + jumps + ends + restarts) * plain_distribution_ + open * fingerprint_;
}

}  // namespace parakin::advice
