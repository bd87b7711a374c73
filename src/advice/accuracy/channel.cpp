// Whether the grids in x and vx resolve a flow between walls. The estimate is the scheme's own
// answer to the linearised flow, against the exact one.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "advice/accuracy/advice.hpp"
#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/linear_channel.hpp"
#include "advice/accuracy/survey.hpp"
#include "core/stretch.hpp"
#include "setup/model.hpp"
#include "setup/resolution.hpp"

namespace parakin::advice {
namespace {

// The walls as a channel. A mirror is the middle of one that is twice as wide.
struct Walls {
    Primitive gas;  // at rest between them
    int halves = 1;
    double width = 0;
    std::array<double, 2> accommodation{};
    std::vector<double> widths;  // of graded cells, from wall to wall
};

std::optional<Walls> find_walls(const Cut& cut, double density) {
    const Settings& settings = cut.settings;
    auto [left, right] = settings.space.boundary;
    std::vector<double> widths = cut.widths;
    if (!is_diffuse_wall(left)) {
        std::swap(left, right);
        std::ranges::reverse(widths);
    }
    if (!is_diffuse_wall(left) || !is_closed(right)) return std::nullopt;
    left.gas = left.gas_at(settings.time.end);
    right.gas = right.gas_at(settings.time.end);
    const int halves = is_diffuse_wall(right) ? 1 : 2;
    if (halves == 2) {
        right = left;
        const std::vector<double> half = widths;
        widths.insert(widths.end(), half.rbegin(), half.rend());
    }
    Primitive gas{density, {}, 0.5 * (left.gas.temperature + right.gas.temperature)};
    for (int a = 1; a < 3; ++a)
        gas.velocity[a] = 0.5 * (left.gas.velocity[a] + right.gas.velocity[a]);
    return Walls{gas,
                 halves,
                 halves * length(settings.space.axis),
                 {left.accommodation, right.accommodation},
                 widths};
}

// One of the three flows, with its exact answer.
class Flow {
public:
    Flow(const Settings& settings, const Walls& walls, ChannelFlow kind) : walls_(walls) {
        // Beyond these the errors hardly change, and round-off would grow.
        constexpr double least_rate = 1e-4, greatest_rate = 1e5;
        const double thermal = std::sqrt(walls.gas.temperature);
        channel_ = {kind, 0, walls.accommodation, walls.widths, settings.follows_time()};
        // BGK with the gas's viscosity or conductivity. With next to no collisions, the end of the
        // run is what cuts a flight short.
        flight_time_ = diffusivity(settings.model, walls.gas, carried()) / walls.gas.temperature;
        const double duration = setup::flow_duration(settings);
        collides_ =
            settings.model.collisions != CollisionKind::none && flight_time_ < 1e4 * duration;
        if (!collides_) flight_time_ = duration;
        channel_.rate =
            std::clamp(walls.width / (thermal * flight_time_), least_rate, greatest_rate);
        exact_ = solve(channel_, VelocityRule::exact(), finest_resolution);
    }

    // Relative and signed. At order 1 a flux has two values: through the wall, and in the cells.
    // The first is the answer, unless the second is far off, or is right while the first is near.
    [[nodiscard]] double error(const VelocityRule& rule, Resolution resolution) const {
        constexpr double far_off = 0.04;
        resolution.cells *= walls_.halves;
        const ChannelAnswer answer = solve(channel_, rule, resolution);
        const double at_wall = answer.value / exact_.value - 1;
        const double in_cells = answer.in_cells / exact_.value - 1;
        if (std::abs(at_wall) > far_off) return at_wall;
        return std::abs(in_cells) > far_off || std::abs(in_cells) < advised_error ? in_cells
                                                                                  : at_wall;
    }

    [[nodiscard]] Carried carried() const {
        return channel_.flow == ChannelFlow::fourier ? Carried::heat : Carried::momentum;
    }
    [[nodiscard]] const char* answer_name() const {
        constexpr std::array names{"flow rate", "shear stress", "heat flux"};
        return names.at(static_cast<std::size_t>(channel_.flow));
    }
    [[nodiscard]] double free_path() const {
        return flight_time_ * std::sqrt(walls_.gas.temperature);
    }

    // Five times the slowest decay: of diffusion, or of the slow molecules that a force drives.
    [[nodiscard]] double settling_time() const {
        if (!collides_) return 0;
        const double crossing = walls_.width / std::sqrt(walls_.gas.temperature);
        const double diffusion =
            crossing * (1 + channel_.rate / (std::numbers::pi * std::numbers::pi));
        return 5 * std::max(diffusion, channel_.flow == ChannelFlow::poiseuille ? flight_time_ : 0);
    }

private:
    Walls walls_;
    LinearChannel channel_;
    double flight_time_;
    bool collides_;
    ChannelAnswer exact_;
};

VelocityRule rule_for(std::array<Axis, 3> axes, const Primitive& gas) {
    const double thermal = std::sqrt(gas.temperature);
    for (int a = 0; a < 3; ++a) {
        axes[a].lower = (axes[a].lower - gas.velocity[a]) / thermal;
        axes[a].upper = (axes[a].upper - gas.velocity[a]) / thermal;
    }
    return VelocityRule::on_grid(axes);
}

double worst_error(const std::vector<Flow>& flows, const VelocityRule& rule,
                   Resolution resolution) {
    double worst = 0;
    for (const Flow& flow : flows) worst = std::max(worst, std::abs(flow.error(rule, resolution)));
    return worst;
}

// A box that cuts off the tails is widened first, since more cells would not mend that. All its
// sides grow alike, so that a cube stays one.
std::array<Axis, 3> refine_velocities(std::array<Axis, 3> axes, const Primitive& gas,
                                      const std::vector<Flow>& flows) {
    constexpr int most_cells = 26'000;  // one more round stays within the key's limit
    const double thermal = std::sqrt(gas.temperature);
    double margin = HUGE_VAL;
    for (int a = 0; a < 3; ++a)
        margin =
            std::min({margin, gas.velocity[a] - axes[a].lower, axes[a].upper - gas.velocity[a]});
    const double growth = margin < 4.5 * thermal ? std::ceil(5 * thermal - margin) : 0;
    for (int a = 0; a < 3; ++a) {
        Axis& axis = axes[a];
        const double near = width_for_gas(axis, gas.velocity[a], gas.temperature);
        const double width = axis.width() * std::min(1.0, 1.25 * thermal / near);
        axis.lower -= growth;
        axis.upper += growth;
        axis.cells = static_cast<int>(std::ceil(length(axis) / width - 1e-9));
    }
    while (axes[0].cells < most_cells &&
           worst_error(flows, rule_for(axes, gas), finest_resolution) > advised_error) {
        axes[0].cells = more_cells(axes[0].cells);
    }
    return axes;
}

// Stretched if that halves the cells. A force along x would then shorten the step.
std::array<Axis, 3> advised_velocities(const Settings& settings, const Primitive& gas,
                                       const std::vector<Flow>& flows) {
    std::array<Axis, 3> axes = settings.velocity.axes;
    const std::array<Axis, 3> finer = refine_velocities(axes, gas, flows);
    if (setup::need_for_uniform_grid(settings) != nullptr || settings.model.poisson.enabled ||
        !settings.model.force[0].is_zero() || axes[0].middle() != 0)
        return finer;
    axes[0].stretch = 3;
    axes[0].cells += axes[0].cells % 2;
    const std::array<Axis, 3> stretched = refine_velocities(axes, gas, flows);
    return 2 * stretched[0].cells <= finer[0].cells ? stretched : finer;
}

void add_changes(const std::array<Axis, 3>& from, const std::array<Axis, 3>& to,
                 std::vector<std::string>& list) {
    std::vector<std::string> ranges;
    for (const Axis& axis : to) ranges.push_back(fmt::format("[{}, {}]", axis.lower, axis.upper));
    if (to[0].lower != from[0].lower)
        list.push_back(fmt::format("velocity.range to [{}]", fmt::join(ranges, ", ")));
    list.push_back(
        fmt::format("velocity.cells to [{}, {}, {}]", to[0].cells, to[1].cells, to[2].cells));
    if (to[0].stretch != from[0].stretch || to[1].stretch != from[1].stretch) {
        list.push_back(fmt::format("velocity.stretch to [{}, {}, {}]", to[0].stretch, to[1].stretch,
                                   to[2].stretch));
    }
}

std::string explain(const Cut& cut, const Walls& walls, const std::vector<Flow>& flows,
                    const Flow& worst, double error) {
    const Settings& settings = cut.settings;
    const Resolution resolution{settings.kinetic.order, cut.line_cells};
    const auto& axes = settings.velocity.axes;
    const VelocityRule exact = VelocityRule::exact();
    const auto error_in_x = [&](Resolution trial) { return worst_error(flows, exact, trial); };
    const double in_x = error_in_x(resolution);
    const double in_v = worst_error(flows, rule_for(axes, walls.gas), finest_resolution);

    std::vector<std::string> causes;
    std::vector<std::string> mends;
    if (in_x > advised_error || in_x >= in_v) {
        const bool graded = !cut.widths.empty();
        const double widest = graded ? std::ranges::max(cut.widths) : settings.space.axis.width();
        causes.push_back(
            fmt::format("the scheme's own {} rivals the gas's, at order {} on cells of {}{:.2g} "
                        "mean free paths",
                        coefficient_name(worst.carried()), resolution.order, graded ? "up to " : "",
                        widest / worst.free_path()));
        mends = changes(cut, resolution,
                        refine(resolution, error_in_x, std::min(advised_error, 0.9 * in_x)));
    }
    if (in_v > advised_error || in_v > in_x) {
        const int near = node_below(axes[0], 0);
        causes.push_back(fmt::format(
            "the v{} nodes near 0 are too far apart, at {:.2g} thermal speeds, for a channel of "
            "{:.2g} "
            "mean free paths",
            "xy"[cut.axis],
            (axes[0].centre(near + 1) - axes[0].centre(near)) / std::sqrt(walls.gas.temperature),
            walls.width / worst.free_path()));
        add_changes(cut.turned(axes), cut.turned(advised_velocities(settings, walls.gas, flows)),
                    mends);
    }
    const std::string patience =
        setup::flow_duration(settings) < worst.settling_time()
            ? fmt::format(". It is steady only by time.end = {:.0f}",
                          std::ceil(settings.time.start + worst.settling_time()))
            : "";
    return fmt::format(
        "{}: the steady {}{} will be {} too {}, since {}{}. {}",
        settings.source.locate(in_x >= in_v ? "space.cells" : "velocity.cells"),
        worst.answer_name(),
        cut.all_cells.size() == 1
            ? ""
            : fmt::format(" between the walls across {}, taken as a channel,", "xy"[cut.axis]),
        percent(error), error > 0 ? "high" : "low", fmt::join(causes, ", and "), patience,
        set_keys(mends));
}

}  // namespace

std::optional<std::string> check_channel(const Cut& cut) {
    const Settings& settings = cut.settings;
    const std::span<const Moments> initial = cut.initial;
    if (!settings.has_kinetic_solver() || settings.model.is_diffusive()) return std::nullopt;
    const auto walls = find_walls(cut, mean_state(initial).density);
    if (!walls) return std::nullopt;

    std::vector<Flow> flows;
    if (spans_channel(settings, initial, Carried::momentum)) {
        if (settings.model.has_transverse_force())
            flows.emplace_back(settings, *walls, ChannelFlow::poiseuille);
        if (walls_drive(settings, initial, Carried::momentum))
            flows.emplace_back(settings, *walls, ChannelFlow::couette);
    }
    if (spans_channel(settings, initial, Carried::heat) &&
        walls_drive(settings, initial, Carried::heat))
        flows.emplace_back(settings, *walls, ChannelFlow::fourier);

    const VelocityRule rule = rule_for(settings.velocity.axes, walls->gas);
    const Flow* worst = nullptr;
    double largest = tolerated_error;
    for (const Flow& flow : flows) {
        const double error = flow.error(rule, {settings.kinetic.order, cut.line_cells});
        if (!(std::abs(error) > std::abs(largest))) continue;
        worst = &flow;
        largest = error;
    }
    if (!worst) return std::nullopt;
    return explain(cut, *walls, flows, *worst, largest);
}

}  // namespace parakin::advice
