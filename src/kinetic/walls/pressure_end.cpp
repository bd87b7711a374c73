#include "kinetic/walls/pressure_end.hpp"

#include <algorithm>

#include "gas/gas.hpp"

namespace parakin::kinetic {

PressureEnd::PressureEnd(const Site& site)
    : Wall(site),
      normal_(site.normal),
      projector_(site.layout),
      emitted_(site.maxwellian, site.layout, {1, {}, site.gas.temperature}),
      sent_(site.layout.slab_size()) {}

void PressureEnd::emit(const Primitive& gas, double* face) {
    constexpr double most_compression = 4;
    const Primitive inside = primitive(projector_.project(face));
    Vector3 u = is_physical(inside) ? inside.velocity : Vector3{};
    const double too_fast =
        std::max(0.0, normal_.x * u[0] + normal_.y * u[1] - Gas::sound_speed(gas.temperature));
    u = {u[0] - too_fast * normal_.x, u[1] - too_fast * normal_.y, u[2]};
    emitted_.become({1, u, gas.temperature});
    if (!emitted_.exists()) emitted_.become({1, {}, gas.temperature});

    leaving.combine({1, emitted_.data()}, {0, emitted_.data()}, sent_.data());
    leaving.combine({0, face}, {0, face}, face);
    const double lack = Gas::pressure(gas) - pressure_of(face);
    const double density =
        lack > 0 ? std::min(lack / pressure_of(sent_.data()), most_compression * gas.density) : 0;
    leaving.combine({density, sent_.data()}, {0, face}, face);
}

double PressureEnd::pressure_of(const double* slab) {
    const Moments moments = projector_.project(slab);
    const Vector3& u = emitted_.gas().velocity;
    return (moments.energy - dot(u, moments.momentum) + 0.5 * dot(u, u) * moments.mass) / Gas::cv;
}

}  // namespace parakin::kinetic
