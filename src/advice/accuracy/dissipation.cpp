// Whether the scheme's own viscosity and conductivity are small beside the gas's, in the flows
// other than a steady channel that those decide: waves of shear or heat, the layer that grows from
// a wall, and the inside of a standing shock.
//
// At the wave number k, upwinding damps at the rate ⟨|vx|⟩/Δx times 1 − cos kΔx at order 1, or
// times (1 − cos kΔx)²/2 at order 2. The gas damps at D k², for the diffusivity D.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <numeric>

#include "advice/accuracy/advice.hpp"
#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/survey.hpp"
#include "setup/model.hpp"

namespace parakin::advice {
namespace {

using std::numbers::pi;

// The two rates of damping in a uniform gas.
class Damping {
public:
    Damping(const Settings& settings, const Primitive& gas, Carried carried)
        : length_(length(settings.space.axis)),
          diffusivity_(advice::diffusivity(settings.model, gas, carried)),
          thermal_(std::sqrt(gas.temperature)) {
        const double s = gas.velocity[0] / (std::numbers::sqrt2 * thermal_);
        mean_speed_ =
            thermal_ * std::sqrt(2 / pi) * std::exp(-s * s) + gas.velocity[0] * std::erf(s);
        // Fast molecules carry more than their share of the heat.
        if (carried == Carried::heat)
            mean_speed_ += 0.125 * thermal_ * std::sqrt(2 / pi) * std::exp(-s * s);
    }

    [[nodiscard]] double diffusivity() const { return diffusivity_; }

    // Waves that are shorter than the free path fade as fast as molecules cross them.
    [[nodiscard]] double of_gas(double k) const {
        return diffusivity_ * k * k / std::hypot(1, diffusivity_ * k / thermal_);
    }

    [[nodiscard]] double of_scheme(double k, Resolution resolution, double coarseness = 1) const {
        const double dx = coarseness * length_ / resolution.cells;
        const double loss = 1 - std::cos(std::min(k * dx, pi));
        return mean_speed_ / dx * (resolution.order == 1 ? loss : 0.5 * loss * loss);
    }

private:
    double length_;
    double diffusivity_;
    double thermal_;
    double mean_speed_;
};

// A part of the flow that viscosity or conduction decides.
struct Feature {
    const char* name;
    Carried carried;
    std::function<double(Resolution)> error;
};

struct Wave {
    double number;
    double power;
    double coarseness;  // of the cells that carry the wave; see Cut
};

// The longest waves of a profile about its mean: Fourier's on a ring, and otherwise cosines.
std::vector<Wave> spectrum(const Cut& cut, const std::vector<double>& profile) {
    constexpr int most_waves = 128;
    const SpaceSettings& space = cut.settings.space;
    const double coarseness = cut.coarseness(profile);
    const Axis& axis = space.axis;
    const double mean = std::reduce(profile.begin(), profile.end()) / axis.cells;
    const int fold = space.periodic() ? 2 : 1;
    std::vector<Wave> waves;
    for (int n = 1; n <= std::min(most_waves, axis.cells / fold); ++n) {
        const double k = fold * n * pi / length(axis);
        const std::complex<double> turn = std::polar(1.0, k * axis.width());
        std::complex<double> phase = std::polar(1.0, 0.5 * k * axis.width());
        std::complex<double> sum;
        for (const double value : profile) {
            sum += (value - mean) * phase;
            phase *= turn;
        }
        waves.push_back(
            {k, space.periodic() ? std::norm(sum) : sum.real() * sum.real(), coarseness});
    }
    return waves;
}

// The root mean square of what the scheme takes from the waves, at the worst time of the run. Free
// waves are measured against their start, and those that a force drives against their size.
double wave_error(const std::vector<Wave>& waves, bool forced, const Damping& damping,
                  double duration, Resolution resolution) {
    constexpr int times = 24;
    const auto size = [forced](double rate, double time) {
        return forced ? -std::expm1(-rate * time) / rate : std::exp(-rate * time);
    };
    double worst = 0;
    for (int n = 0; n < times; ++n) {
        const double time = std::ldexp(duration, -n);
        double lost = 0, whole = 0;
        for (const auto& [k, power, coarseness] : waves) {
            const double rate = damping.of_gas(k);
            const double exact = size(rate, time);
            const double added = damping.of_scheme(k, resolution, coarseness);
            lost += power * std::pow(exact - size(rate + added, time), 2);
            whole += power * (forced ? exact * exact : 1);
        }
        if (whole > 0) worst = std::max(worst, std::sqrt(lost / whole));
    }
    return worst;
}

class Features {
public:
    explicit Features(const Cut& cut)
        : cut_(cut), settings_(cut.settings), initial_(cut.initial), gas_(mean_state(initial_)) {
        variation_.add(initial_);
        for (const Carried carried : {Carried::momentum, Carried::heat}) {
            add_free_waves(carried);
            add_wall_layer(carried);
        }
        add_forced_waves();
        add_shock();
    }

    [[nodiscard]] const std::vector<Feature>& all() const { return features_; }

private:
    // Free waves decide the flow if the gas damps them at all and there is little sound, or if it
    // damps them markedly in a run that outlasts the sound. A steady flow has none left.
    void add_free_waves(Carried carried) {
        if (!settings_.follows_time()) return;
        const bool shear = carried == Carried::momentum;
        const double size = shear ? variation_.shear(gas_) : variation_.heat(gas_);
        if (size < 1e-10 || (is_channel() && has_steady_drive(settings_))) return;
        const Damping damping(settings_, gas_, carried);
        const double longest =
            (settings_.space.periodic() ? 2 : 1) * pi / length(settings_.space.axis);
        const double decay = damping.of_gas(longest) * settings_.time.duration();
        const bool quiet = variation_.sound(gas_) < 0.3 * size;
        if (!(quiet ? decay > 1e-3 : decay > 0.1 && outlasts_sound(settings_, gas_))) return;

        std::vector<Wave> waves;
        for (int a = 1; a < (shear ? 3 : 2); ++a) {
            std::vector<double> profile;
            for (const Moments& cell : initial_) {
                const Primitive state = primitive(cell);
                profile.push_back(shear ? state.velocity[a] : state.temperature);
            }
            std::ranges::copy(spectrum(cut_, profile), std::back_inserter(waves));
        }
        add_waves(shear ? "the shear wave" : "the heat wave", carried, waves, false);
    }

    void add_forced_waves() {
        if (!settings_.model.has_transverse_force() || is_channel()) return;
        const auto samples = sample_force(settings_);
        std::vector<Wave> waves;
        for (int a = 1; a < 3; ++a) {
            const auto profile_of = [a](const std::vector<Vector3>& sample) {
                std::vector<double> profile;
                for (const Vector3& force : sample) profile.push_back(force[a]);
                return profile;
            };
            const auto span = [a](const std::vector<Vector3>& sample) {
                Spread range;
                for (const Vector3& force : sample) range.add(force[a]);
                return range.span();
            };
            const auto& strongest = *std::ranges::max_element(samples, {}, span);
            if (span(strongest) > 0)
                std::ranges::copy(spectrum(cut_, profile_of(strongest)), std::back_inserter(waves));
        }
        add_waves("the shear that the force drives", Carried::momentum, waves, true);
    }

    void add_waves(const char* name, Carried carried, const std::vector<Wave>& waves, bool forced) {
        const Damping damping(settings_, gas_, carried);
        features_.push_back(
            {name, carried, [=, duration = setup::flow_duration(settings_)](Resolution resolution) {
                 return wave_error(waves, forced, damping, duration, resolution);
             }});
    }

    // By the end, the layer at a wall is √(DT) thick, and a steady layer fills the domain. The flux
    // through the wall goes as the root of the diffusivity.
    void add_wall_layer(Carried carried) {
        const bool forced = carried == Carried::momentum &&
                            settings_.model.has_transverse_force() &&
                            std::ranges::any_of(settings_.space.boundary, is_diffuse_wall);
        if (!forced && !walls_drive(settings_, initial_, carried)) return;
        const Damping damping(settings_, gas_, carried);
        if (is_channel() && spans_channel(settings_, initial_, carried)) return;
        const double k = 1 / (settings_.follows_time()
                                  ? std::sqrt(damping.diffusivity() * settings_.time.duration())
                                  : length(settings_.space.axis));
        features_.push_back(
            {"the flux through the layer at the wall", carried, [=](Resolution resolution) {
                 return std::sqrt(1 + damping.of_scheme(k, resolution) / damping.of_gas(k)) - 1;
             }});
    }

    // Ends that hold the two sides of a shock, in a domain that is small enough to be about its
    // inside. Taylor's profile is tanh(kx) with k = Δu / (3D), where D is the diffusivity of sound.
    void add_shock() {
        constexpr double most_thicknesses = 100;
        const auto& [left, right] = settings_.space.boundary;
        if (left.type != BoundaryType::inflow || right.type != BoundaryType::inflow ||
            left.changes() || right.changes())
            return;
        const auto fluxes = [](const Primitive& gas) {
            const double u = gas.velocity[0];
            return Vector3{gas.density * u, gas.density * (u * u + gas.temperature),
                           u * u + 5 * gas.temperature};
        };
        for (int n = 0; n < 3; ++n) {
            if (!(std::abs(fluxes(left.gas)[n] / fluxes(right.gas)[n] - 1) < 0.02)) return;
        }
        const double speed = 0.5 * (left.gas.velocity[0] + right.gas.velocity[0]);
        const Primitive middle{fluxes(left.gas)[0] / speed,
                               {speed, 0, 0},
                               0.5 * (left.gas.temperature + right.gas.temperature)};
        const Damping damping(settings_, middle, Carried::momentum);
        const double sound =
            (2 * damping.diffusivity() + diffusivity(settings_.model, middle, Carried::heat)) / 3;
        const double k = std::abs(left.gas.velocity[0] - right.gas.velocity[0]) / (3 * sound);
        if (k == 0 || k * length(settings_.space.axis) > 2 * most_thicknesses) return;
        std::vector<double> densities;
        for (const Moments& cell : initial_) densities.push_back(cell.mass);
        const double coarseness = cut_.coarseness(densities);  // where the shock starts
        features_.push_back(
            {"the thickness of the shock", Carried::momentum, [=](Resolution resolution) {
                 return damping.of_scheme(k, resolution, coarseness) / (sound * k * k);
             }});
    }

    // A channel has a check of its own.
    [[nodiscard]] bool is_channel() const {
        const auto& ends = settings_.space.boundary;
        return std::ranges::any_of(ends, is_diffuse_wall) && std::ranges::all_of(ends, is_closed);
    }

    const Cut& cut_;
    const Settings& settings_;
    std::span<const Moments> initial_;
    Primitive gas_;
    Variation variation_;
    std::vector<Feature> features_;
};

}  // namespace

std::optional<std::string> check_dissipation(const Cut& cut) {
    const Settings& settings = cut.settings;
    const ModelSettings& model = settings.model;
    if (!settings.has_kinetic_solver() || model.is_diffusive() ||
        model.collisions == CollisionKind::none)
        return std::nullopt;
    const Features features(cut);
    if (features.all().empty()) return std::nullopt;
    const auto worst = [&](Resolution resolution) -> const Feature& {
        return *std::ranges::max_element(
            features.all(), {}, [&](const Feature& feature) { return feature.error(resolution); });
    };
    const auto error = [&](Resolution resolution) { return worst(resolution).error(resolution); };

    const Resolution resolution = resolution_of(settings);
    if (!(error(resolution) > tolerated_error)) return std::nullopt;
    const Feature& feature = worst(resolution);
    return fmt::format(
        "{}: {} will be {} off, since the scheme's own {} rivals the gas's, at order {} on {} "
        "cells. {}",
        settings.source.locate("space.cells"), feature.name, percent(error(resolution)),
        coefficient_name(feature.carried), resolution.order, cut.line_cells,
        set_keys(changes(cut, resolution, refine(resolution, error, advised_error))));
}

}  // namespace parakin::advice
