#include "coupling/steady/isolation.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "fluid/flux.hpp"
#include "gas/conserved.hpp"

namespace parakin::coupling {
namespace {

// Integrates the force from cell to cell. Where two paths meet, they must agree but for the error
// of the trapezoidal rule.
std::optional<std::vector<double>> find_potential(const grid::Grid& grid,
                                                  const grid::Chamber& chamber,
                                                  std::span<const Vector3> forces) {
    constexpr double allowed = 0.02;
    std::unordered_map<int, double> known{{chamber.cells.front(), 0.0}};
    std::vector<double> potential;
    double mismatch = 0;
    for (const int cell : chamber.cells) {
        if (forces[cell][2] != 0 || (grid.dimensions() == 1 && forces[cell][1] != 0))
            return std::nullopt;
        potential.push_back(known.at(cell));
        for (const auto& [face, next, way] : grid::adjacencies(grid, cell)) {
            if (face.is_end()) continue;
            double there = potential.back();
            for (int a = 0; a < 2; ++a) there -= 0.5 * way[a] * (forces[cell][a] + forces[next][a]);
            mismatch =
                std::max(mismatch, std::abs(known.try_emplace(next, there).first->second - there));
        }
    }
    const auto [lowest, highest] = std::ranges::minmax(potential);
    if (mismatch > allowed * (highest - lowest)) return std::nullopt;
    return potential;
}

// The mass flow, if all inflows lie across one axis, and hold two gases with the same fluxes.
double find_shock_flow(const grid::Grid& grid, const grid::Chamber& chamber, double time) {
    std::array<std::optional<Primitive>, 2> gases;
    std::optional<int> axis;
    for (const grid::Face& face : chamber.ends) {
        const BoundaryType type = grid.end(face.end).type;
        if (type == BoundaryType::specular && face.body == 0) continue;
        const Primitive gas = turned(grid.gas_at(face, time), face.axis);
        if (type != BoundaryType::inflow || axis.value_or(face.axis) != face.axis ||
            gases[face.side].value_or(gas) != gas)
            return 0;
        axis = face.axis;
        gases[face.side] = gas;
    }
    if (!axis || !gases[0] || !gases[1]) return 0;
    const auto agree = [](double a, double b) {
        return std::abs(a - b) < shock_mismatch * std::abs(a);
    };
    const Moments lower = fluid::euler_flux(*gases[0]), upper = fluid::euler_flux(*gases[1]);
    if (agree(gases[0]->density, gases[1]->density) || !agree(lower.mass, upper.mass) ||
        !agree(lower.momentum[0], upper.momentum[0]) || !agree(lower.energy, upper.energy))
        return 0;
    return std::abs(lower.mass) * grid.axis(1 - *axis).length();
}

// Whether gas leaves through some end, and none comes in.
bool runs_empty(const grid::Grid& grid, const grid::Chamber& chamber, double time) {
    bool leaks = false;
    for (const grid::Face& face : chamber.ends) {
        const grid::End& end = grid.end(face.end);
        if (end.type == BoundaryType::outflow ||
            (end.absorbed > 0 && grid.gas_at(face, time).density > 0))
            return false;
        leaks = leaks || end.absorbed > 0 || end.type == BoundaryType::vacuum;
    }
    return leaks;
}

// Whether one uniform gas, or a vacuum, is at rest with all ends.
bool ends_agree(const grid::Grid& grid, const grid::Chamber& chamber, double time) {
    std::optional<Vector3> velocity;
    std::optional<double> density, temperature;
    const auto differs = [](auto& known, const auto& value) {
        return std::exchange(known, value).value_or(value) != value;
    };
    for (const grid::Face& face : chamber.ends) {
        const grid::End& end = grid.end(face.end);
        const Primitive gas = end.emits ? grid.gas_at(face, time) : Primitive{};
        const bool is_open = end.absorbed > 0 || end.type == BoundaryType::vacuum;
        if ((is_open && differs(density, gas.density)) ||
            (end.emits && differs(velocity, gas.velocity)) ||
            (end.emits && !end.is_adiabatic && differs(temperature, gas.temperature)))
            return false;
    }
    const Vector3 u = velocity.value_or(Vector3{});
    return std::ranges::none_of(chamber.ends, [&](const grid::Face& face) {
        const grid::End& end = grid.end(face.end);
        return (end.is_wall || end.type == BoundaryType::specular) &&
               dot(face.normal, {u[0], u[1]}) != 0;
    });
}

}  // namespace

Isolation::Isolation(const grid::Grid& whole, grid::Chamber gas, std::span<const Vector3> forces,
                     double time)
    : chamber(std::move(gas)) {
    for (const grid::Face& face : chamber.ends) {
        const grid::End& end = whole.end(face.end);
        const auto [diffuse, thermal] = whole.accommodation_at(face);
        const bool is_closed =
            end.type == BoundaryType::specular || (end.is_wall && end.absorbed == 0);
        const bool is_mirror = is_closed && (!end.emits || diffuse == 0);
        const bool is_insulated = is_mirror || (is_closed && thermal == 0);
        const bool does_work = !is_mirror && whole.gas_at(face, time).velocity != Vector3{};
        keeps_mass = keeps_mass && is_closed;
        keeps_energy = keeps_energy && is_insulated && !does_work;
        only_mirrors = only_mirrors && is_mirror;
        for (int a = 0; a < 2; ++a) keeps_momentum[a] = keeps_momentum[a] && face.normal[a] == 0;
        has_sink = has_sink || !(is_insulated || end.type == BoundaryType::outflow);
        is_stirred = is_stirred || does_work;
    }
    for (int a = 0; a < 3; ++a) {
        const bool pushes =
            std::ranges::any_of(chamber.cells, [&](int cell) { return forces[cell][a] != 0; });
        is_forced = is_forced || pushes;
        keeps_momentum[a] = keeps_momentum[a] && only_mirrors && !pushes;
    }
    is_driven =
        !runs_empty(whole, chamber, time) && (is_forced || !ends_agree(whole, chamber, time));
    if (!is_forced) shock_flow = find_shock_flow(whole, chamber, time);
    if (keeps_energy) potential = find_potential(whole, chamber, forces);
}

std::vector<Isolation> find_isolations(const grid::Grid& whole, std::span<const Vector3> forces,
                                       double time) {
    std::vector<Isolation> all;
    for (grid::Chamber& chamber : grid::find_chambers(whole))
        all.emplace_back(whole, std::move(chamber), forces, time);
    return all;
}

}  // namespace parakin::coupling
