#include "advice/accuracy/survey.hpp"

#include "setup/end_values.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include "setup/model.hpp"

namespace parakin::advice {
namespace {

double span_of(const Variation& variation, const Primitive& gas, Carried carried) {
    return carried == Carried::momentum ? variation.shear(gas) : variation.heat(gas);
}

}  // namespace

void Variation::add(const Primitive& state) {
    density.add(state.density);
    pressure.add(Gas::pressure(state));
    if (is_vacuum(state.density)) return;
    for (int a = 0; a < 3; ++a) velocity[a].add(state.velocity[a]);
    temperature.add(state.temperature);
}

void Variation::add(std::span<const Moments> cells) {
    for (const Moments& cell : cells) add(primitive(cell));
}

double Variation::largest() const {
    return std::max({density.span(), velocity[0].span(), velocity[1].span(), velocity[2].span(),
                     temperature.span()});
}

double Variation::sound(const Primitive& gas) const {
    return std::max(velocity[0].span() / std::sqrt(gas.temperature),
                    pressure.span() / (Gas::adiabatic_index * Gas::pressure(gas)));
}

double Variation::shear(const Primitive& gas) const {
    return std::hypot(velocity[1].span(), velocity[2].span()) / std::sqrt(gas.temperature);
}

double Variation::heat(const Primitive& gas) const { return temperature.span() / gas.temperature; }

Primitive mean_state(std::span<const Moments> cells, std::span<const double> volumes) {
    Moments total;
    double pressure = 0, all_volume = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const double volume = volumes.empty() ? 1 : volumes[i];
        total = total + volume * cells[i];
        pressure += volume * Gas::pressure(primitive(cells[i]));
        all_volume += volume;
    }
    return {total.mass / all_volume, primitive(total).velocity, pressure / total.mass};
}

bool outlasts_sound(const Settings& settings, const Primitive& gas) {
    return setup::flow_duration(settings) * Gas::sound_speed(gas.temperature) >
           2 * length(settings.space.axis);
}

double diffusivity(const ModelSettings& model, const Primitive& gas, Carried carried) {
    const auto [viscosity, conductivity] = setup::gas_of(model).transport(gas);
    return (carried == Carried::momentum ? viscosity : conductivity / Gas::cp) / gas.density;
}

const char* coefficient_name(Carried carried) {
    return carried == Carried::momentum ? "viscosity" : "conductivity";
}

bool spans_channel(const Settings& settings, std::span<const Moments> initial, Carried carried) {
    if (settings.model.collisions == CollisionKind::none) return true;
    const double spread =
        diffusivity(settings.model, mean_state(initial), carried) * setup::flow_duration(settings);
    return std::sqrt(spread) > 0.25 * length(settings.space.axis);
}

bool has_steady_drive(const Settings& settings) {
    const auto& [left, right] = settings.space.boundary;
    return settings.model.has_transverse_force() || setup::has_driven_end(settings) ||
           (is_diffuse_wall(left) && is_diffuse_wall(right) && left.gas != right.gas);
}

bool walls_drive(const Settings& settings, std::span<const Moments> initial, Carried carried) {
    const Primitive gas = mean_state(initial);
    Variation inside;
    inside.add(initial);
    Variation walls;
    Variation all = inside;
    for (const BoundarySettings& end : settings.space.boundary) {
        if (!is_diffuse_wall(end)) continue;
        for (const Primitive& emitted : setup::sample_gases(settings, end)) {
            walls.add(emitted);
            all.add(emitted);
        }
    }
    if (std::ranges::none_of(settings.space.boundary, is_diffuse_wall)) return false;

    const double drive = span_of(all, gas, carried);
    const double sound =
        std::max(inside.sound(gas), std::abs(gas.velocity[0]) / std::sqrt(gas.temperature));
    if (sound > 0.3 * drive && !outlasts_sound(settings, gas)) return false;
    if (span_of(walls, gas, carried) > 0) return true;
    // A driven flow forgets how it began. The bound is above the quadrature of a formula in v.
    return drive > 1e-5 && !has_steady_drive(settings);
}

std::vector<std::vector<Vector3>> sample_force(const Settings& settings, const grid::Grid* grid) {
    const auto& force = settings.model.force;
    const int spread = std::clamp(250'000 / settings.space.cells(), 3, 61);  // bounds the memory
    const int times = std::ranges::any_of(force, std::mem_fn(&Formula::uses_time)) ? spread : 1;
    std::vector<std::vector<Vector3>> samples(times);
    for (int n = 0; n < times; ++n) {
        const double time = settings.time.start + settings.time.duration() * (n + 0.5) / times;
        for (int i = 0; i < settings.space.cells(); ++i) {
            if (grid != nullptr && !grid->is_solved(i)) continue;
            const Variables at =
                grid != nullptr ? grid->centre(i, time) : settings.space.centre(i, time);
            samples[n].push_back({force[0](at), force[1](at), force[2](at)});
        }
    }
    return samples;
}

}  // namespace parakin::advice
