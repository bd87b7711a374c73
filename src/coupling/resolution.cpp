#include "parakin/coupling/resolution.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <vector>

#include "parakin/kinetic/support.hpp"
#include "parakin/velocity/maxwellian.hpp"

namespace parakin::coupling {
namespace {

// In thermal speeds √θ. Past the first two, the variance of a sampled Gaussian is 0.1% off.
constexpr double least_margin = 3.8;  // from u to the edge of the box
constexpr double widest_cell = 1.35;
constexpr double advised_margin = 5;  // the advice also asks for cells of one thermal speed

constexpr std::array<char, 3> axis_names{'x', 'y', 'z'};

// One value if all three are the same, and a list otherwise.
std::string per_axis(const std::vector<std::string>& values) {
    if (values[0] == values[1] && values[1] == values[2]) return values[0];
    return fmt::format("[{}]", fmt::join(values, ", "));
}

// Of the box, for the spectral method.
double least_side(double temperature) {
    return kinetic::least_relative_speed * std::sqrt(temperature) /
           kinetic::largest_relative_speed(1);
}

bool representable(const std::array<Axis, 3>& axes, const Primitive& state) {
    return velocity::maxwellian_exists(axes, MaxwellianKind::conservative, state);
}

}  // namespace

ResolutionCheck::ResolutionCheck(const Settings& settings)
    : spectral_(settings.model.collisions == CollisionKind::boltzmann),
      axes_(settings.velocity.axes),
      wanted_(axes_),
      coldest_(std::numeric_limits<double>::infinity()) {}

void ResolutionCheck::add(const Primitive& state, double time, double x) {
    if (!is_physical(state)) return;
    const double thermal = std::sqrt(state.temperature);
    const bool impossible = !representable(axes_, state);
    coldest_ = std::min(coldest_, state.temperature);
    hottest_ = std::max(hottest_, state.temperature);
    const double shortfall =
        spectral_ ? least_side(state.temperature) / (axes_[0].upper - axes_[0].lower) : 0;
    for (int a = 0; a < 3; ++a) {
        const double u = state.velocity[a];
        Axis& wanted = wanted_[a];
        wanted.lower = std::min(wanted.lower, std::floor(u - advised_margin * thermal));
        wanted.upper = std::max(wanted.upper, std::ceil(u + advised_margin * thermal));

        const double margin = std::min(u - axes_[a].lower, axes_[a].upper - u) / thermal;
        const double narrowness = least_margin / std::max(margin, 1e-3);
        const double coarseness = axes_[a].width() / thermal / widest_cell;
        const double severity = std::max({narrowness, coarseness, shortfall});
        const Fault fault = severity == shortfall
                                ? Fault::support
                                : (severity == narrowness ? Fault::narrow : Fault::coarse);
        if (std::tie(impossible, severity) > std::tie(worst_.impossible, worst_.severity)) {
            worst_ = {impossible, severity, fault, a, state, time, x};
        }
    }
}

// The spectral method needs a cube.
std::array<Axis, 3> ResolutionCheck::advised_ranges() const {
    if (!spectral_) return wanted_;
    double side = 2 * std::ceil(0.5 * least_side(hottest_));
    for (const Axis& axis : wanted_) side = std::max(side, axis.upper - axis.lower);
    std::array<Axis, 3> cube = wanted_;
    for (Axis& axis : cube) {
        const double middle = 0.5 * (axis.lower + axis.upper);
        axis = {middle - 0.5 * side, middle + 0.5 * side, axis.cells};
    }
    return cube;
}

std::optional<std::string> ResolutionCheck::complaint() const {
    if (!worst_.impossible && worst_.severity <= 1) return std::nullopt;
    const std::array<Axis, 3> advised = advised_ranges();
    std::vector<std::string> ranges;
    std::vector<std::string> counts;
    bool same_counts = true;
    for (int a = 0; a < 3; ++a) {
        const double width = std::min(axes_[a].width(), std::sqrt(coldest_));
        const double cells = std::ceil((advised[a].upper - advised[a].lower) / width - 1e-9);
        ranges.push_back(fmt::format("[{:g}, {:g}]", advised[a].lower, advised[a].upper));
        counts.push_back(fmt::format("{:.0f}", cells));
        same_counts = same_counts && cells == axes_[a].cells;
    }
    std::vector<std::string> changes;
    if (advised != axes_) changes.push_back("velocity.range to " + per_axis(ranges));
    if (!same_counts) changes.push_back("velocity.cells to " + per_axis(counts));

    constexpr std::array<const char*, 3> faults{"coarse", "narrow",
                                                "small for the support of the spectral method"};
    const Axis& axis = axes_[worst_.axis];
    return fmt::format(
        "the velocity grid is too {0} at t = {1:g}, x = {2:g}: {3} cells of v{4} in [{5:g}, {6:g}] "
        "{7} a gas with u{4} = {8:.4g} and temperature {9:.4g}. Set {10}",
        faults.at(static_cast<std::size_t>(worst_.fault)), worst_.time, worst_.x, axis.cells,
        axis_names[worst_.axis], axis.lower, axis.upper,
        worst_.impossible ? "cannot represent" : "poorly represent",
        worst_.state.velocity[worst_.axis], worst_.state.temperature, fmt::join(changes, " and "));
}

ResolutionCheck check_input_states(const Settings& settings) {
    ResolutionCheck check(settings);
    for (int cell = 0; cell < settings.space.axis.cells; ++cell) {
        const double x = settings.space.axis.centre(cell);
        for (const InitialPart& part : settings.initial) {
            if (part.is_maxwellian()) check.add(part.state(x), 0, x);
        }
    }
    const auto& [axis, ends] = settings.space;
    if (settings.model.is_diffusive()) check.add({1, {}, 1}, 0, axis.centre(0));
    if (ends[0].emits()) check.add(ends[0].gas, 0, axis.lower);
    if (ends[1].emits()) check.add(ends[1].gas, 0, axis.upper);
    return check;
}

std::string explain(const Settings& settings, const char* solver, int slice,
                    const Failure& failure) {
    const double x = settings.space.axis.centre(failure.cell);
    const Primitive state = primitive(failure.moments);
    std::string message = fmt::format(
        "the {} solver met a non-physical state in slice {}, at t = {:g}, x = {:g}: "
        "density {:.4g}, velocity ({:.4g}), temperature {:.4g}",
        solver, slice, failure.time, x, state.density, fmt::join(state.velocity, ", "),
        state.temperature);

    const double rate = settings.model.rate(state.density, state.temperature);
    if (is_physical(state) && !(rate >= 0 && std::isfinite(rate))) {
        return fmt::format("{}; model.collision_rate is {:g} there", message, rate);
    }
    for (const Formula& force : settings.model.force) {
        const double value = force({.x = x, .t = failure.time});
        if (!(std::abs(value) < 1e9))
            return fmt::format("{}; model.force is {:g} there", message, value);
    }
    ResolutionCheck check(settings);
    check.add(state, failure.time, x);
    if (const auto complaint = check.complaint()) message += "; " + *complaint;
    return message;
}

}  // namespace parakin::coupling
