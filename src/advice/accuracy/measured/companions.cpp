#include "advice/accuracy/measured/companions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "advice/accuracy/measured/cell_means.hpp"
#include "drivers/steady/steady.hpp"
#include "setup/model.hpp"
#include "setup/outputs.hpp"

namespace parakin::advice {
namespace {

int halved(int cells) { return cells < fewest_cells_to_halve ? cells : (cells + 1) / 2; }

bool needs_full_layout(const Settings& settings) {
    return settings.has_kinetic_solver() && !setup::can_be_reduced(settings);
}

// The first order shows its error only from this many cells up. On fewer, half as many may give
// the same wrong answer.
constexpr int fewest_cells_at_first_order = 7;

// Whether the run takes a moment, and has too few cells to halve for its order. Or, in a uniform
// gas, too few steps.
bool is_worth_doubling(const setup::Case& run, double steps) {
    constexpr double most_updates = 3e8, few_steps = 64;
    const Settings& settings = run.settings;
    double updates = std::max<double>(steps, drivers::usual_steady_iterations);
    int most_cells = 0;
    for (int a = 0; a < settings.space.dimensions(); ++a) {
        most_cells = std::max(most_cells, settings.space.along(a).cells);
        updates *= 1.0 * settings.space.along(a).cells * settings.velocity.axes[a].cells;
    }
    if (most_cells < fewest_cells_to_halve) return settings.follows_time() && steps < few_steps;
    return run.order_in_space() == 1 && most_cells < fewest_cells_at_first_order &&
           updates < most_updates;
}

// A count of times, not far below `most`, that leaves the fewest of the rows over.
int even_times(int rows, int most) {
    int best = std::min(rows, most);
    for (int times = best; 2 * times >= most; --times) {
        if (rows % times < rows % best) best = times;
    }
    return best;
}

}  // namespace

// The root holds all cells at all the times, and a companion must be free to take longer steps.
Companions::Companions(const setup::Case& run, const Extent& extent)
    : case_(run), steps_per_row_(extent.steps_per_slice / run.settings.output.samples) {
    constexpr double most_times = 16, most_values = 4e6, fewest_steps = 4;
    const int rows = extent.last_slice * settings_.output.samples;
    doubles_ = is_worth_doubling(run, rows * steps_per_row_);
    if (!settings_.follows_time()) return;
    const double most = std::min(
        {most_times, most_values / settings_.space.cells(), rows * steps_per_row_ / fewest_steps});
    if (!extent.is_steady) times_ = even_times(rows, std::max(1, static_cast<int>(most)));
    stride_ = rows / times_;
}

std::vector<int> Companions::rows(int stride) const {
    if (!settings_.follows_time()) return {0};
    std::vector<int> all(times_);
    for (int n = 0; n < times_; ++n) all[n] = (n + 1) * stride;
    return all;
}

bool Companions::stand_in() const {
    return needs_full_layout(settings_) ||
           (settings_.is_parallel_in_time() && !case_.methods.matching);
}

int Companions::cells_on(int level, int axis) const {
    const SpaceSettings& space = settings_.space;
    // In a steady line, half of the cells save only half of the work.
    const int many = space.y || settings_.follows_time() ? 256 : 64;
    const auto has_many = [&](int a) {
        return space.along(a).cells >= many || space.along(a).cells < fewest_cells_to_halve;
    };
    const bool skips_half = level > 0 && has_many(0) && (!space.y || has_many(1));
    int cells = space.along(axis).cells;
    if (doubles_ && level > 0 && cells >= fewest_cells_to_halve)
        return level == 1 ? 2 * cells : halved(cells);
    for (int n = 0; n < level + (skips_half ? 1 : 0); ++n) cells = halved(cells);
    return cells;
}

bool Companions::measures_along(int axis) const {
    const bool is_rough = case_.order_in_space() == 1 && !doubles_;
    return settings_.space.along(axis).cells >=
           (is_rough ? fewest_cells_at_first_order : fewest_cells_to_halve);
}

Faces Companions::faces_of_level(int level) const {
    SpaceSettings space = settings_.space;
    for (int a = 0; a < space.dimensions(); ++a)
        space.along(a).cells = std::min(space.along(a).cells, cells_on(level, a));
    return faces_of(space);
}

// Without an axis to halve, only the steps change.
double Companions::ratio_of(int level) const {
    double least = HUGE_VAL;
    for (int a = 0; a < settings_.space.dimensions(); ++a) {
        const int cells = settings_.space.along(a).cells;
        if (cells >= fewest_cells_to_halve)
            least = std::min(least, 1.0 * cells / cells_on(level, a));
    }
    if (std::isfinite(least)) return least;
    return doubles_ ? std::array{1.0, 0.5, 2.0}.at(level) : std::exp2(level);
}

Settings Companions::on_level(int level) const {
    constexpr double tightest = 3e-4, loosest = 3e-3;  // well below any error that draws a warning
    Settings companion = settings_;
    companion.output = {};
    companion.checkpoint = {};
    companion.velocity.layout = LayoutChoice::automatic;
    companion.steady.tolerance = std::clamp(settings_.steady.tolerance, tightest, loosest);
    companion.steady.max_iterations =
        std::max(settings_.steady.max_iterations, SteadySettings().max_iterations);
    if (settings_.is_parallel_in_time()) companion.mode = Mode::kinetic;
    if (needs_full_layout(settings_)) {
        companion.model.prandtl = setup::gas_of(settings_.model).prandtl;
        companion.model.collisions = CollisionKind::shakhov;
    }
    if (settings_.follows_time()) {
        const double steps = std::ceil(steps_per_row_ * stride_ / ratio_of(level)) * times_;
        companion.time = {.end = setup::output_times(settings_).time_of(times_ * stride_),
                          .slices = times_,
                          .fine_steps = static_cast<int>(std::min(steps, 1e9)),
                          .start = settings_.time.start};
    }
    for (int a = 0; a < settings_.space.dimensions(); ++a)
        companion.space.along(a).cells = cells_on(level, a);
    if (level > 0) take_cell_means(case_, companion);
    return companion;
}

// Nothing is carried along an axis whose one or two cells repeat.
std::vector<int> Companions::velocity_axes() const {
    const SpaceSettings& space = settings_.space;
    std::vector<int> axes;
    for (int a = 0; settings_.has_kinetic_solver() && a < space.dimensions(); ++a) {
        const bool is_idle = space.y && space.periodic(a) &&
                             space.along(a).cells < fewest_cells_to_halve &&
                             settings_.model.force[a].is_zero();
        if (!is_idle) axes.push_back(a);
    }
    return axes;
}

// Coarse cells smear the rays of a thin gas, and so hide them from a companion with more nodes. But
// rays also change with the cells, so where little does, the cheaper level serves.
int Companions::level_for_velocity(double error_in_space) const {
    constexpr double little = 0.015;
    constexpr int fewest_cells = 4;
    // A march on few cells spends its time at the bodies, whose faces a level only halves.
    if (doubles_ || (settings_.follows_time() && !settings_.space.solids.empty())) return 2;
    if (settings_.model.poisson.enabled) return 1;  // on few cells, harmonics of a wave recur early
    for (int a = 0; a < settings_.space.dimensions(); ++a) {
        if (cells_on(2, a) < std::min(fewest_cells, cells_on(1, a))) return 1;
    }
    return error_in_space < little ? 2 : 1;
}

// A node at v = 0 makes an error of its own kind, so the count stays odd or even.
Settings Companions::with_more_nodes(Settings companion) const {
    for (const int a : velocity_axes()) {
        Axis& axis = companion.velocity.axes[a];
        const double middle = axis.middle(), reach = box_growth * (axis.upper - middle);
        axis = {middle - reach, middle + reach, axis.cells + 2 * ((axis.cells + 2) / 4),
                axis.stretch};
    }
    return companion;
}

}  // namespace parakin::advice
