#include "advice/accuracy/measured/quantities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "advice/accuracy/survey.hpp"
#include "gas/conserved.hpp"
#include "grid/lines.hpp"

namespace parakin::advice {
namespace {

using Kind = Quantity::Kind;

template <class Test>
bool all_parts(const SpaceSettings& space, int side, Test test) {
    return test(space.side(side)) && std::ranges::all_of(space.earlier_parts.at(side), test);
}

void add_fields(const Settings& settings, std::vector<Quantity>& all) {
    const auto add = [&](const std::string& name, Kind kind, int axis = 0) {
        all.push_back({name, "/" + name, kind, axis});
    };
    add("density", Kind::density);
    for (int a = 0; a < 3; ++a) add(primitive_names.at(1 + a), Kind::velocity, a);
    add("temperature", Kind::temperature);
    add("pressure", Kind::pressure);
    if (!settings.has_kinetic_solver()) return;
    for (const char* name : {"stress_xx", "stress_xy", "stress_xz"}) add(name, Kind::stress);
    add("heat_flux_x", Kind::heat_flux);
    if (!settings.space.y) return;
    add("stress_yy", Kind::stress);
    add("heat_flux_y", Kind::heat_flux);
}

// In 1D both sides share each dataset.
void add_fluxes(const SpaceSettings& space, int side, std::vector<Quantity>& all) {
    const auto is_mirror = [](const auto& part) { return part.type == BoundaryType::specular; };
    if (all_parts(space, side, is_mirror)) return;
    const auto add = [&](const char* flux, Kind kind, int axis = 0) {
        const std::string name = fmt::format("boundary/{}/{}", grid::side_names.at(side), flux);
        all.push_back(
            {name, space.y ? "/" + name : fmt::format("/boundary/{}", flux), kind, axis, side});
    };
    add(flux_names.front(), Kind::mass_flux);
    for (int a = 0; a < 3; ++a) add(flux_names.at(1 + a), Kind::momentum_flux, a);
    add(flux_names.back(), Kind::energy_flux);
}

void add_loads(int body, std::vector<Quantity>& all) {
    const auto add = [&](const std::string& load, Kind kind, int axis = 0) {
        all.push_back(
            {fmt::format("solids/{}/{}", body + 1, load), "/solids/" + load, kind, axis, body});
    };
    for (int a = 0; a < 3; ++a) add(fmt::format("force_{}", "xyz"[a]), Kind::force, a);
    add("torque", Kind::torque);
    add("heat", Kind::heat);
}

}  // namespace

std::vector<Quantity> quantities_of(const Settings& settings) {
    std::vector<Quantity> all;
    add_fields(settings, all);
    if (!settings.has_kinetic_solver()) return all;
    const SpaceSettings& space = settings.space;
    for (int side = 0; side < 2 * space.dimensions(); ++side) add_fluxes(space, side, all);
    for (int body = 0; body < std::ssize(space.solids); ++body) add_loads(body, all);
    return all;
}

bool is_closed_side(const SpaceSettings& space, int side) {
    return all_parts(space, side, is_closed);
}

}  // namespace parakin::advice
