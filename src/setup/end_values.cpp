#include "setup/end_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "setup/ends.hpp"
#include "setup/space.hpp"
#include "velocity/maxwellian.hpp"

namespace parakin::setup {
namespace {

// A wall that stays in place is a linearisation in its speed.
constexpr double fastest_vibration = 0.3;

bool uses_time(const TimedGas& gas) {
    const auto& [ux, uy, uz] = gas.velocity;
    return std::ranges::any_of(
        std::array{&gas.density, &ux, &uy, &uz, &gas.temperature, &gas.pressure},
        [](const auto* formula) { return *formula && (*formula)->uses_time(); });
}

bool has_driven_potential(const Settings& settings, int side) {
    const PoissonSettings& poisson = settings.model.poisson;
    return poisson.enabled && !settings.space.periodic() && poisson.timed_potential[side];
}

}  // namespace

bool is_driven(const Settings& settings, const BoundarySettings& end) {
    return emits(end) && (settings.space.y ? uses_time(end.timed) : end.changes());
}

bool has_driven_end(const Settings& settings) {
    const auto changes = [&](const BoundarySettings& end) { return is_driven(settings, end); };
    return std::ranges::any_of(settings.space.ends(), changes) ||
           has_driven_potential(settings, 0) || has_driven_potential(settings, 1);
}

bool is_driven(const Settings& settings) {
    return has_driven_end(settings) ||
           std::ranges::any_of(settings.model.force, &Formula::uses_time);
}

std::vector<double> sample_times(const Settings& settings) {
    constexpr int count = 400;
    const TimeSettings& time = settings.time;
    std::vector times{time.start};
    if (!has_driven_end(settings)) return times;
    for (int i = 0; i < count; ++i)
        times.push_back(time.start +
                        time.duration() * (i + std::fmod(i * i * std::numbers::phi, 1.0)) / count);
    times.push_back(time.end);
    return times;
}

std::vector<Primitive> sample_gases(const Settings& settings, const BoundarySettings& end) {
    if (!end.changes()) return {end.gas_at(0)};
    std::vector<Primitive> gases;
    for (const double time : sample_times(settings)) gases.push_back(end.gas_at(time));
    return gases;
}

EndValues::EndValues(Settings settings, grid::Grid whole)
    : settings_(std::move(settings)), grid_(std::move(whole)) {
    for (const auto& [face, cell, number] : grid::end_faces(grid_)) {
        if (grid_.end(face.end).emits) faces_.emplace_back(face, cell);
    }
}

std::vector<Emission> EndValues::emissions() const {
    std::vector<Emission> all;
    const std::vector<double> times = sample_times(settings_);
    const std::size_t stride = 1 + times.size() * faces_.size() / 1'000'000;  // bounds the memory
    for (std::size_t n = 0; n < times.size(); ++n) {
        for (std::size_t k = n % stride; k < faces_.size(); k += n == 0 ? 1 : stride) {
            const grid::Face& face = faces_[k].first;
            const grid::End& end = grid_.end(face.end);
            if ((n == 0 || end.changes) && !end.is_adiabatic)
                all.push_back({face, times[n], grid_.gas_at(face, times[n])});
        }
    }
    return all;
}

EndFault EndValues::fault_at(const grid::Face& face, const char* name, const std::string& wanted,
                             double value, std::optional<double> time) const {
    const SpaceSettings& space = settings_.space;
    std::vector<std::string> event;
    if (time) event.push_back(fmt::format("t = {:g}", *time));
    if (space.y) event.push_back(describe_place(space, {.x = face.middle.x, .y = face.middle.y}));
    return {end_key(space, face.end) + "." + name,
            fmt::format("must be {}, but is {:g} at {}", std::isfinite(value) ? wanted : "finite",
                        value, fmt::join(event, ", "))};
}

std::optional<EndFault> EndValues::gas_fault(const grid::Face& face, double time) const {
    const grid::End& end = grid_.end(face.end);
    const auto [density, velocity, temperature] = grid_.gas_at(face, time);
    if (!(temperature > 0 && std::isfinite(temperature)))
        return fault_at(face, "temperature", "> 0", temperature, time);
    if (end.type == BoundaryType::pressure && !(density > 0 && std::isfinite(density)))
        return fault_at(face, "pressure", "> 0", density * temperature, time);
    if (!(density >= 0 && std::isfinite(density)))
        return fault_at(face, "density", ">= 0", density, time);
    for (const double component : velocity) {
        if (!std::isfinite(component)) return fault_at(face, "velocity", "", component, time);
    }
    const double speed = dot(face.normal, {velocity[0], velocity[1]});
    if (!end.is_wall || std::abs(speed) <= 1e-12 * std::hypot(velocity[0], velocity[1]))
        return std::nullopt;
    if (end.absorbed > 0 || grid_.accommodation_at(face) != grid::Accommodation())
        return fault_at(face, "velocity",
                        "0 across the wall, since only a diffuse wall with accommodation 1 and a "
                        "temperature can vibrate",
                        speed, time);
    if (std::abs(speed) <= fastest_vibration * std::sqrt(temperature)) return std::nullopt;
    return fault_at(face, "velocity", "within 0.3 √θ across the wall, as the wall stays in place",
                    face.body == 0 ? velocity[face.axis] : speed, time);
}

std::optional<EndFault> EndValues::accommodation_fault() const {
    for (const auto& [face, cell] : faces_) {
        const auto [diffuse, thermal] = grid_.accommodation_at(face);
        for (const auto& [name, value] :
             {std::pair{"accommodation", diffuse}, std::pair{"thermal_accommodation", thermal}}) {
            if (!(0 <= value && value <= 1)) return fault_at(face, name, "from 0 to 1", value, {});
        }
    }
    return std::nullopt;
}

std::optional<EndFault> EndValues::fault(double time) const {
    for (const auto& [face, cell] : faces_) {
        if (auto fault = grid_.end(face.end).changes ? gas_fault(face, time) : std::nullopt)
            return fault;
    }
    for (int side = 0; side < 2; ++side) {
        const double potential = settings_.model.poisson.potential_at(side, time);
        if (has_driven_potential(settings_, side) && !std::isfinite(potential)) {
            return EndFault{
                "model.poisson.potential",
                fmt::format("must be finite, but is {:g} at t = {:g}", potential, time)};
        }
    }
    return std::nullopt;
}

std::optional<Failure> EndValues::failure(double time) const {
    if (fault(time)) return Failure{time, 0, {}};
    for (const auto& [face, cell] : faces_) {
        if (!settings_.has_kinetic_solver() || !grid_.end(face.end).changes) continue;
        const Primitive gas = grid_.gas_at(face, time);
        if (!velocity::maxwellian_exists(settings_.velocity.axes, settings_.kinetic.maxwellian,
                                         {1, gas.velocity, gas.temperature}))
            return Failure{time, cell, conserved(gas)};
    }
    return std::nullopt;
}

}  // namespace parakin::setup
