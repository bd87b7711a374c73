#include "setup/ends.hpp"

#include "gas/conserved.hpp"
#include "kinetic/walls/emitter.hpp"
#include "setup/end_values.hpp"
#include "setup/split.hpp"

namespace parakin::setup {
namespace {

Primitive same(const Primitive& /*gas*/, const Primitive& inside) { return inside; }
Primitive image(const Primitive& /*gas*/, const Primitive& inside) { return mirrored(inside); }
Primitive given(const Primitive& gas, const Primitive& /*inside*/) { return gas; }
Primitive nothing(const Primitive& /*gas*/, const Primitive& /*inside*/) { return {}; }
Primitive returned(const Primitive& gas, const Primitive& inside) {
    return {inside.density, gas.velocity, gas.temperature};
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
};

const EndKind& kind_of(const BoundarySettings& end) {
    return table.at(static_cast<std::size_t>(end.type));
}

grid::End resolved(const BoundarySettings& end) {
    return {.type = end.type,
            .emits = emits(end),
            .is_wall = end.is_wall(),
            .absorbed = end.absorbed(),
            .accommodation = end.accommodation,
            .changes = end.changes(),
            .moves = {end.moves(0), end.moves(1), end.moves(2)},
            .gas = [end](double time, double x, double y) { return end.gas_at(time, x, y); },
            .outside = kind_of(end).outside,
            .entering = kind_of(end).entering};
}

}  // namespace

std::span<const EndKind> end_kinds() { return table; }

bool emits(const BoundarySettings& end) { return kind_of(end).emits; }

bool keeps_its_gas(const BoundarySettings& end) {
    return end.type == BoundaryType::specular ||
           (end.is_wall() && end.absorbed() == 0 && !end.moves(0));
}

bool mirrors(const BoundarySettings& end) {
    return end.type == BoundaryType::specular || (end.is_wall() && end.accommodation < 1);
}

grid::SpaceAxis space_axis(const SpaceSettings& space, int a) {
    return {space.along(a), space.periodic(a),
            space.is_graded(a) ? space.faces(a) : std::vector<double>()};
}

grid::Grid make_grid(const SpaceSettings& space, grid::Group& group) {
    std::vector<grid::SpaceAxis> axes;
    for (int a = 0; a < space.dimensions(); ++a) axes.push_back(space_axis(space, a));
    std::vector<grid::End> ends;
    for (const BoundarySettings& end : space.ends()) ends.push_back(resolved(end));
    const grid::Grid whole(std::move(axes), std::move(ends),
                           [&](const Variables& place) { return space.solid_at(place); });
    return whole.shared(group, ranks_along_y(space, group.size()));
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
            .make({end,
                   {face.axis, 1 - 2 * face.side},
                   layout,
                   maxwellian,
                   grid.gas_at(face, start)});
    };
}

}  // namespace parakin::setup
