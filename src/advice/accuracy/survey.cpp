#include "advice/accuracy/survey.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "setup/end_values.hpp"
#include "setup/model.hpp"
#include "setup/space.hpp"

namespace parakin::advice {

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

Variation variation_of_gas(const grid::Grid& whole, std::span<const Moments> cells) {
    Variation variation;
    variation.add(setup::GasCells(whole)(cells));
    return variation;
}

Variation variation_of_ends(const setup::Case& run, double density) {
    Variation variation;
    const auto ends = run.settings.space.ends();
    for (int number = 0; number < std::ssize(ends); ++number) {
        if (ends[number].get().type == BoundaryType::vacuum) variation.add(Primitive{});
        for (const int a : setup::axes_of_end(run.settings.space, number)) {
            if (is_closed(ends[number])) variation.velocity[a].add(0);
        }
    }
    for (const auto& [face, time, gas] : setup::EndValues(run.settings, run.grid()).emissions()) {
        const BoundarySettings& end = ends[face.end];
        if (end.absorbed() > 0) variation.add(gas);
        if (end.type == BoundaryType::diffuse && end.accommodation > 0)
            variation.add({density, gas.velocity, gas.temperature});
    }
    return variation;
}

double largest_force(const Settings& settings, const grid::Grid& grid) {
    const auto& force = settings.model.force;
    const int spread = std::clamp(250'000 / settings.space.cells(), 3, 61);  // bounds the work
    const int times = std::ranges::any_of(force, std::mem_fn(&Formula::uses_time)) ? spread : 1;
    double largest = 0;
    for (int n = 0; n < times; ++n) {
        const double time = settings.time.start + settings.time.duration() * (n + 0.5) / times;
        for (int i = 0; i < settings.space.cells(); ++i) {
            if (!grid.is_solved(i)) continue;
            const Variables at = grid.centre(i, time);
            const Vector3 value{force[0](at), force[1](at), force[2](at)};
            largest = std::max(largest, std::sqrt(dot(value, value)));
        }
    }
    return largest;
}

}  // namespace parakin::advice
