#include "kinetic/walls/emitter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parakin/core/error.hpp"

namespace parakin::kinetic {
namespace {

Primitive of_unit_density(const Primitive& gas) { return {1, gas.velocity, gas.temperature}; }

}  // namespace

EmittedSlab::EmittedSlab(MaxwellianKind kind, const velocity::Layout& layout, const Primitive& gas)
    : maxwellian_(layout, kind), term_(layout), slab_(layout.slab_size()) {
    become(gas);
    if (!exists()) throw InputError("the velocity grid cannot represent the gas at a boundary");
}

void EmittedSlab::become(const Primitive& gas) {
    if (gas == gas_) return;
    gas_ = gas;
    term_.clear();
    if (!is_vacuum(gas.density)) term_.add(maxwellian_, maxwellian_.fit(gas) ? 1 : std::nan(""));
    term_.blend(0, nullptr, slab_.data());
}

Emitter::Emitter(const Site& site)
    : Wall(site),
      layout_(site.layout),
      normal_(site.normal),
      absorbed_(site.end.absorbed),
      accommodation_(site.accommodation),
      emitted_(site.maxwellian, site.layout, of_unit_density(site.gas)),
      sent_(leaving.sums(emitted_.data())) {
    if (accommodation_.thermal < 1 && absorbed_ < 1)
        tempering_.emplace(Tempering{{site.maxwellian, layout_, emitted_.gas()},
                                     velocity::Projector(layout_),
                                     Buffer(layout_.slab_size())});
}

void Emitter::emit(const Primitive& gas, double* face) {
    if (of_unit_density(gas) != emitted_.gas()) {
        emitted_.become(of_unit_density(gas));
        sent_ = leaving.sums(emitted_.data());
    }
    velocity::Scaled own{absorbed_ * gas.density, emitted_.data()}, returned{0, emitted_.data()};
    if (absorbed_ < 1) {
        if (tempering_) returned.values = temper(*tempering_, face);
        const velocity::HalfSpace::Sums received = arriving.sums(face),
                                        sent = tempering_ ? leaving.sums(returned.values) : sent_;
        const double wall_speed = normal_.x * gas.velocity[0] + normal_.y * gas.velocity[1];
        returned.weight = (1 - absorbed_) * accommodation_.diffuse *
                          (received.flux + wall_speed * received.mass) /
                          (sent.flux - wall_speed * sent.mass);
    }
    if (!tempering_) returned.weight += std::exchange(own.weight, 0);
    const double of_image = (1 - absorbed_) * (1 - accommodation_.diffuse);
    if (of_image > 0) leaving.reflect(face, face);
    leaving.combine(returned, {of_image, face}, face);
    if (own.weight > 0) leaving.combine(own, {1, face}, face);
}

double Emitter::energy_of(const velocity::HalfSpace& half, const double* slab,
                          Tempering& work) const {
    half.combine({1, slab}, {0, slab}, work.spare.data());
    velocity::multiply_by_speed(layout_, normal_, work.spare.data());
    const Moments flux = work.projector.project(work.spare.data());
    std::ranges::fill(work.spare.span(), 0.0);
    const Vector3& u = emitted_.gas().velocity;
    return (flux.energy - dot(u, flux.momentum)) / flux.mass + 0.5 * dot(u, u);
}

// The secant method. But for the error of the sums, a Maxwellian's molecules carry 2θ each. Gas
// that is too cold or too hot for the nodes gets the nearest temperature that they have.
const double* Emitter::temper(Tempering& work, const double* face) const {
    constexpr int most_steps = 10;
    const double brought = energy_of(arriving, face, work);
    if (!(brought > 0 && std::isfinite(brought))) return emitted_.data();
    const double of_wall =
        accommodation_.thermal > 0 ? energy_of(leaving, emitted_.data(), work) : 0;
    const double wanted = std::lerp(brought, of_wall, accommodation_.thermal);

    Primitive gas = emitted_.gas();
    const auto [coldest, hottest] = velocity::temperature_range(layout_.axes(), gas.velocity);
    double known_temperature = 0, known_energy = 0, slope = 2;
    for (int step = 0; step < most_steps; ++step) {
        gas.temperature = std::clamp(known_temperature + (wanted - known_energy) / slope,
                                     1.1 * coldest, std::max(1.1 * coldest, 0.9 * hottest));
        const double change = gas.temperature - known_temperature;
        if (std::abs(change) < 1e-14 * gas.temperature) break;
        work.returned.become(gas);
        const double energy = energy_of(leaving, work.returned.data(), work);
        slope = std::clamp((energy - known_energy) / change, 0.5, 4.0);
        known_temperature = gas.temperature;
        known_energy = energy;
    }
    return work.returned.exists() ? work.returned.data() : emitted_.data();
}

}  // namespace parakin::kinetic
