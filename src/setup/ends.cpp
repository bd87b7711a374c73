#include "setup/ends.hpp"

#include <algorithm>

#include "gas/conserved.hpp"
#include "gas/gas.hpp"
#include "kinetic/walls/emitter.hpp"
#include "kinetic/walls/pressure_end.hpp"
#include "setup/end_values.hpp"
#include "setup/geometry.hpp"

namespace parakin::setup {
namespace {

Primitive same(const Primitive& /*gas*/, const Primitive& inside) { return inside; }
Primitive image(const Primitive& /*gas*/, const Primitive& inside) { return mirrored(inside); }
Primitive given(const Primitive& gas, const Primitive& /*inside*/) { return gas; }
Primitive nothing(const Primitive& /*gas*/, const Primitive& /*inside*/) { return {}; }
Primitive returned(const Primitive& gas, const Primitive& inside) {
    return {inside.density, gas.velocity, gas.temperature};
}
// The pressure on the face is the mean of those on its two sides.
Primitive pressed(const Primitive& gas, const Primitive& inside) {
    const double pressure = std::max(0.0, 2 * Gas::pressure(gas) - Gas::pressure(inside));
    Primitive beyond{pressure / gas.temperature, inside.velocity, gas.temperature};
    beyond.velocity[0] = std::min(beyond.velocity[0], Gas::sound_speed(gas.temperature));
    return beyond;
}

template <class Wall>
std::unique_ptr<kinetic::Wall> make(const kinetic::Site& site) {
    return std::make_unique<Wall>(site);
}

// A vacuum sends nothing that could make a jump steep.
constexpr std::array table{
    EndKind{"outflow", false, same, same, make<kinetic::Outflow>},
    EndKind{"periodic", false, same, same, nullptr},
    EndKind{"specular", false, image, image, make<kinetic::Mirror>},
    EndKind{"inflow", true, given, given, make<kinetic::Emitter>},
    EndKind{"diffuse", true, same, returned, make<kinetic::Emitter>},
    EndKind{"vacuum", false, nothing, same, make<kinetic::Vacuum>},
    EndKind{"evaporating", true, same, given, make<kinetic::Emitter>},
    EndKind{"pressure", true, pressed, pressed, make<kinetic::PressureEnd>},
};

const EndKind& kind_of(const BoundarySettings& end) {
    return table.at(static_cast<std::size_t>(end.type));
}

// An adiabatic wall has no temperature, and gets one that the velocity grid holds.
grid::End resolved(BoundarySettings end, const std::array<Axis, 3>& velocities) {
    const bool is_adiabatic = end.adiabatic && end.type == BoundaryType::diffuse;
    if (is_adiabatic) {
        const auto [coldest, hottest] = velocity::temperature_range(velocities, {});
        end.gas.temperature = std::lerp(coldest, hottest, 0.1);
        end.thermal_accommodation = 0;
        end.timed.temperature = end.varying_thermal_accommodation = std::nullopt;
    }
    const auto accommodation = [diffuse = end.varying_accommodation.value_or(end.accommodation),
                                thermal = end.varying_thermal_accommodation.value_or(
                                    end.thermal_accommodation)](grid::Point place) {
        const Variables at{.x = place.x, .y = place.y};
        return grid::Accommodation{diffuse(at), thermal(at)};
    };
    return {
        .type = end.type,
        .emits = emits(end),
        .is_wall = end.is_wall(),
        .is_adiabatic = is_adiabatic,
        .absorbed = end.absorbed(),
        .changes = end.changes(),
        .may_vibrate = end.oscillates(0) || end.oscillates(1),
        .gas = [end](double time, grid::Point place) { return end.gas_at(time, place.x, place.y); },
        .accommodation = accommodation,
        .outside = kind_of(end).outside,
        .entering = kind_of(end).entering};
}

// At order 1, f stays positive up to a Courant number of 1. The step of order 2 is half as long.
grid::DrainLimit drain_limit(const Settings& settings) {
    constexpr double most_leeway = 1.75, margin = 1e-5;
    const auto& [vx, vy, vz] = settings.velocity.axes;
    return {{vx.reach(), vy.reach()},
            std::clamp(settings.kinetic.order / settings.kinetic.cfl, 1 + margin, most_leeway)};
}

}  // namespace

std::span<const EndKind> end_kinds() { return table; }

bool emits(const BoundarySettings& end) { return kind_of(end).emits; }

bool keeps_its_gas(const BoundarySettings& end) {
    return end.type == BoundaryType::specular ||
           (end.is_wall() && end.absorbed() == 0 && !end.moves(0));
}

bool mirrors(const BoundarySettings& end) {
    return end.type == BoundaryType::specular ||
           (end.is_wall() && (end.accommodation < 1 || end.varying_accommodation));
}

grid::SpaceAxis space_axis(const SpaceSettings& space, int a) {
    return {space.along(a), space.periodic(a),
            space.is_graded(a) ? space.faces(a) : std::vector<double>()};
}

grid::Grid make_grid(const Settings& settings) {
    const SpaceSettings& space = settings.space;
    std::vector<grid::SpaceAxis> axes;
    for (int a = 0; a < space.dimensions(); ++a) axes.push_back(space_axis(space, a));
    std::vector<grid::End> ends;
    for (const BoundarySettings& end : space.ends())
        ends.push_back(resolved(end, settings.velocity.axes));
    grid::Geometry geometry = geometry_of(space, axes);
    return {std::move(axes), std::move(ends), std::move(geometry), drain_limit(settings)};
}

grid::EndCheck end_check(const Case& run) {
    if (!has_driven_end(run.settings))
        return [](double /*time*/) { return std::optional<Failure>(); };
    return [values = EndValues(run.settings, run.grid())](double time) {
        return values.failure(time);
    };
}

kinetic::WallFactory wall_factory(const Settings& settings, const grid::Grid& grid) {
    return [grid, maxwellian = settings.kinetic.maxwellian, start = settings.time.start](
               const grid::Face& face, const velocity::Layout& layout) {
        const grid::End& end = grid.end(face.end);
        return table.at(static_cast<std::size_t>(end.type))
            .make({end, kinetic::normal_of(face), layout, maxwellian, grid.gas_at(face, start),
                   grid.accommodation_at(face)});
    };
}

}  // namespace parakin::setup
