#include "setup/resolution.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include "core/limits.hpp"
#include "core/stretch.hpp"
#include "kinetic/boltzmann/spectral_box.hpp"
#include "kinetic/operators.hpp"
#include "setup/end_values.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/space.hpp"
#include "velocity/maxwellian.hpp"

namespace parakin::setup {
namespace {

// In thermal speeds √θ. Past the first, the variance of a sampled Gaussian is 0.1% off.
constexpr double least_margin = 3.8;  // from u to the edge of the box
constexpr double advised_margin = 5;
constexpr double advised_cell = 1;
constexpr double advised_spectral_cell = 0.7;

constexpr std::array<char, 3> axis_names{'x', 'y', 'z'};

// One value if all three are the same, and a list otherwise.
std::string per_axis(const std::vector<std::string>& values) {
    if (values[0] == values[1] && values[1] == values[2]) return values[0];
    return fmt::format("[{}]", fmt::join(values, ", "));
}

// The least side of the velocity box for the spectral method.
double least_side(double temperature) {
    return kinetic::least_relative_speed * std::sqrt(temperature) /
           kinetic::largest_relative_speed(1);
}

// The fringe of an expansion grows colder and faster without end, so no grid would suit it. A cell
// is left out if it holds next to no mass, or little mass and next to no heat.
class Bulk {
public:
    explicit Bulk(std::span<const Moments> cells) {
        for (const Moments& cell : cells) {
            density_ = std::max(density_, cell.mass);
            pressure_ = std::max(pressure_, pressure(cell));
        }
    }

    [[nodiscard]] bool holds(const Moments& cell) const {
        return cell.mass >= (pressure(cell) < 1e-3 * pressure_ ? 2e-2 : 1e-4) * density_;
    }

private:
    static double pressure(const Moments& cell) { return cell.mass * primitive(cell).temperature; }

    double density_ = 0;
    double pressure_ = 0;
};

bool representable(const std::array<Axis, 3>& axes, const Primitive& state) {
    return velocity::maxwellian_exists(axes, MaxwellianKind::conservative, state);
}

// Without collisions, a molecule keeps its velocity along every axis that has no force. Along a
// force, the gas is still made of the input's streams, and its temperature holds their spread too.
class FreeFlow {
public:
    explicit FreeFlow(const Case& run) : check_(run.settings) {
        const Settings& settings = run.settings;
        const ModelSettings& model = settings.model;
        for (int a = 0; a < 3; ++a) {
            if (!model.force[a].is_zero() || (a == 0 && model.poisson.enabled))
                forced_.push_back(a);
        }
        if (forced_.empty()) return;
        stream_temperature_ = hottest_initial_stream(run);
        for (const Emission& emission : EndValues(settings, run.grid()).emissions())
            stream_temperature_ = std::max(stream_temperature_, emission.gas.temperature);
    }

    // The state counts as two streams about its mean velocity, if those need the smaller box.
    void add(const Primitive& state, const Variables& place) {
        const double excess = state.temperature - stream_temperature_;
        const double offset = std::sqrt(3 * std::max(excess, 0.0));
        const bool has_streams =
            excess > 0 && offset + least_margin * std::sqrt(stream_temperature_) <
                              least_margin * std::sqrt(state.temperature);
        for (const int a : forced_) {
            for (const double shift : {-offset, offset}) {
                Primitive stream{state.density, state.velocity, stream_temperature_};
                stream.velocity[a] += shift;
                check_.add_free(has_streams ? stream : state, a, place);
            }
        }
    }

    [[nodiscard]] const ResolutionCheck& check() const { return check_; }

private:
    ResolutionCheck check_;
    std::vector<int> forced_;
    double stream_temperature_ = 0;
};

// Whether over 1% of the molecules in that state would collide in the course of the run. The
// Boltzmann integral needs its box however rare they are.
bool collides(const Settings& settings, const Gas& gas, const Primitive& state) {
    const ModelSettings& model = settings.model;
    if (model.collisions == CollisionKind::none) return false;
    return model.collisions == CollisionKind::boltzmann ||
           gas.rate(state.density, state.temperature) * flow_duration(settings) >
               0.01 * model.knudsen;
}

}  // namespace

const char* need_for_uniform_grid(const Settings& settings) {
    const ModelSettings& model = settings.model;
    if (model.collisions == CollisionKind::boltzmann)
        return "the Boltzmann integral is spectral, and needs a uniform grid; use shakhov, or more "
               "velocity.cells in place of this";
    if (settings.kinetic.maxwellian == MaxwellianKind::pointwise)
        return "the pointwise Maxwellian needs a uniform grid; set kinetic.maxwellian=conservative";
    if (is_forced(model) && choose_methods(settings).force_flux == ForceFlux::rusanov)
        return "the rusanov flux needs a uniform grid; set kinetic.force_flux=conservative";
    return nullptr;
}

ResolutionCheck::ResolutionCheck(const Settings& settings)
    : settings_(settings),
      spectral_(settings.model.collisions == CollisionKind::boltzmann),
      widest_cell_(kinetic::operator_of(settings.model.collisions).widest_cell),
      fits_(settings.model.collisions != CollisionKind::none &&
            settings.kinetic.maxwellian == MaxwellianKind::conservative),

      axes_(settings.velocity.axes),
      wanted_(axes_),
      finest_{HUGE_VAL, HUGE_VAL, HUGE_VAL} {
    const auto ends = settings.space.ends();
    for (int end = 0; end < std::ssize(ends); ++end) {
        for (const int a : axes_of_end(settings.space, end))
            mirrored_[a] = mirrored_[a] || mirrors(ends[end]);
    }
}

// The width of the cells, in thermal speeds.
double ResolutionCheck::coarseness(int axis, const Primitive& state) const {
    return width_for_gas(axes_[axis], state.velocity[axis], state.temperature) /
           std::sqrt(state.temperature);
}

void ResolutionCheck::want_cells_for(const Primitive& state, int axis, double part) {
    finest_[axis] = std::min(finest_[axis], part * axes_[axis].width() / coarseness(axis, state));
}

void ResolutionCheck::add(const Primitive& state, const Variables& place) {
    if (!is_physical(state)) return;
    const bool impossible = !representable(axes_, state);
    for (int a = 0; a < 3; ++a) add_along(a, state, place, impossible);
}

void ResolutionCheck::add_free(const Primitive& state, int axis, const Variables& place) {
    if (is_physical(state)) add_along(axis, state, place, false);
}

void ResolutionCheck::add_along(int axis, const Primitive& state, const Variables& place,
                                bool impossible) {
    const double thermal = std::sqrt(state.temperature);
    const double u = state.velocity[axis];
    const Axis& given = axes_[axis];
    want_cells_for(state, axis, 1);
    hottest_ = std::max(hottest_, state.temperature);
    Axis& wanted = wanted_[axis];
    wanted.lower = std::min(wanted.lower, std::floor(u - advised_margin * thermal));
    wanted.upper = std::max(wanted.upper, std::ceil(u + advised_margin * thermal));
    if (mirrored_[axis] || !wanted.is_uniform()) {  // then the middle stays
        const double ends = given.lower + given.upper;
        wanted.upper = std::max(wanted.upper, ends - wanted.lower);
        wanted.lower = std::min(wanted.lower, ends - wanted.upper);
    }

    const double shortfall =
        spectral_ ? least_side(state.temperature) / (axes_[0].upper - axes_[0].lower) : 0;
    const double margin = std::min(u - given.lower, given.upper - u) / thermal;
    const double narrowness = least_margin / std::max(margin, 1e-3);
    const double severity =
        std::max({narrowness, coarseness(axis, state) / widest_cell_, shortfall});
    const Fault fault = severity == shortfall
                            ? Fault::support
                            : (severity == narrowness ? Fault::narrow : Fault::coarse);
    if (std::tie(impossible, severity) > std::tie(worst_.impossible, worst_.severity))
        worst_ = {impossible, severity, fault, axis, state, place};
}

// A gas on the grid cannot show a temperature much below the square of a cell, so one that comes
// near that may be colder on the advised grid.
void ResolutionCheck::add_computed(const Primitive& state, const Variables& place) {
    if (!is_physical(state)) return;
    computed_ = true;
    add(state, place);
    if (std::max({coarseness(0, state), coarseness(1, state), coarseness(2, state)}) >
        kinetic::operator_of(CollisionKind::bgk).widest_cell) {
        for (int a = 0; a < 3; ++a) want_cells_for(state, a, 0.5);
    }
}

// The spectral method needs a cube.
std::array<Axis, 3> ResolutionCheck::advised_ranges() const {
    if (!spectral_) return wanted_;
    double side = 2 * std::ceil(0.52 * least_side(hottest_));
    for (const Axis& axis : wanted_) side = std::max(side, axis.upper - axis.lower);
    std::array<Axis, 3> cube = wanted_;
    for (Axis& axis : cube) {
        const double middle = 0.5 * (axis.lower + axis.upper);
        axis = {middle - 0.5 * side, middle + 0.5 * side, axis.cells};
    }
    return cube;
}

const char* ResolutionCheck::consequence() const {
    if (worst_.impossible)
        return computed_ && fits_ ? ", so its collisions were skipped and the result is wrong there"
                                  : "";
    if (!spectral_) return "";
    return worst_.fault == Fault::coarse
               ? ", so the Boltzmann integral gives a wrong heat flux, even in its sign"
               : ", so the Boltzmann integral gives wrong rates";
}

std::optional<std::string> ResolutionCheck::complaint() const {
    if (!worst_.impossible && worst_.severity <= 1) return std::nullopt;
    const std::array<Axis, 3> advised = advised_ranges();
    std::vector<std::string> ranges;
    std::vector<std::string> counts;
    bool same_counts = true;
    double most = 0;
    for (int a = 0; a < 3; ++a) {
        const double width = std::min(
            axes_[a].width(), (spectral_ ? advised_spectral_cell : advised_cell) * finest_[a]);
        const double cells = std::ceil((advised[a].upper - advised[a].lower) / width - 1e-9);
        ranges.push_back(fmt::format("[{:g}, {:g}]", advised[a].lower, advised[a].upper));
        counts.push_back(fmt::format("{:.0f}", cells));
        most = std::max(most, cells);
        same_counts = same_counts && cells == axes_[a].cells;
    }
    std::vector<std::string> changes;
    if (advised != axes_) changes.push_back("velocity.range to " + per_axis(ranges));
    if (!same_counts) changes.push_back("velocity.cells to " + per_axis(counts));
    const std::string advice =
        most <= most_velocity_cells
            ? fmt::format("Set {}", fmt::join(changes, " and "))
            : fmt::format("That takes {:.3g} cells along an axis, and velocity.cells allows {}",
                          most, most_velocity_cells);

    constexpr std::array<const char*, 3> faults{"coarse", "narrow",
                                                "small for the support of the spectral method"};
    const Axis& axis = axes_[worst_.axis];
    return fmt::format(
        "the velocity grid is too {0} at {1}: {2} cells of v{3} in [{4:g}, {5:g}] "
        "{6} a gas with u{3} = {7:.4g} and temperature {8:.4g}{9}. {10}",
        faults.at(static_cast<std::size_t>(worst_.fault)), describe_event(settings_, worst_.place),
        axis.cells, axis_names[worst_.axis], axis.lower, axis.upper,
        worst_.impossible ? "cannot represent" : "poorly represent",
        worst_.state.velocity[worst_.axis], worst_.state.temperature, consequence(), advice);
}

ResolutionCheck check_input_states(const Case& run, std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    ResolutionCheck check(settings);
    const double start = settings.time.start;
    const Bulk bulk(initial);
    for (int cell = 0; cell < std::ssize(initial); ++cell) {
        if (!run.grid().is_solved(cell)) continue;
        const Variables place = run.grid().centre(cell, start);
        const bool counts = bulk.holds(initial[cell]);
        for (const InitialPart& part : settings.initial) {
            const Primitive state =
                part.is_maxwellian() ? part.state(place.x, place.y) : primitive(initial[cell]);
            const bool possible = representable(settings.velocity.axes, state);
            // A Maxwellian must exist, however thin. Any other part needs none.
            const bool spectral = settings.model.collisions == CollisionKind::boltzmann;
            if (part.is_maxwellian() ? counts || !possible : spectral && counts && possible)
                check.add(state, place);
        }
    }
    if (settings.model.is_diffusive()) check.add({1, {}, 1}, settings.space.centre(0, start));
    for (const auto& [face, time, gas] : EndValues(settings, run.grid()).emissions())
        check.add(gas, {.x = face.middle.x, .t = time, .y = face.middle.y});
    return check;
}

ResolutionCheck check_result_states(const Case& run, const History& history) {
    const Settings& settings = run.settings;
    ResolutionCheck check(settings);
    FreeFlow free_flow(run);
    const Gas gas = gas_of(settings.model);
    bool is_free = true;
    for (int n = history.first_computed(); n < history.times; ++n) {
        const std::vector<Moments> cells = history.at(n);
        const Bulk bulk(cells);
        for (int i = 0; i < std::ssize(cells); ++i) {
            const Primitive state = primitive(cells[i]);
            if (!bulk.holds(cells[i]) || !is_physical(state) || !run.grid().is_solved(i)) continue;
            const Variables place = settings.space.centre(i, settings.time.boundary(n));
            is_free = is_free && !collides(settings, gas, state);
            if (is_free) free_flow.add(state, place);
            if (settings.model.collisions != CollisionKind::none) check.add_computed(state, place);
        }
    }
    return is_free ? free_flow.check() : check;
}

}  // namespace parakin::setup
