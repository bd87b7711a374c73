#include "kinetic/walls/emitter.hpp"

#include <cmath>

#include "parakin/core/error.hpp"

namespace parakin::kinetic {

EmittedSlab::EmittedSlab(MaxwellianKind kind, const velocity::Layout& layout, const Primitive& gas)
    : maxwellian_(layout, kind), term_(layout), slab_(layout.slab_size()) {
    become(gas);
    if (std::isnan(slab_[0]))
        throw InputError("the velocity grid cannot represent the gas at a boundary");
}

void EmittedSlab::become(const Primitive& gas) {
    if (gas == gas_) return;
    gas_ = gas;
    term_.clear();
    term_.add(maxwellian_, maxwellian_.fit(gas) ? 1 : std::nan(""));
    term_.blend(0, nullptr, slab_.data());
}

Emitter::Emitter(const Site& site)
    : Wall(site),
      normal_(site.normal),
      absorbed_(site.end.absorbed),
      accommodation_(site.end.accommodation),
      emitted_(site.maxwellian, site.layout, site.gas),
      sent_(leaving.sums(emitted_.data())) {}

void Emitter::emit(const Primitive& gas, double* face) {
    if (gas != emitted_.gas()) {
        emitted_.become(gas);
        sent_ = leaving.sums(emitted_.data());
    }
    double of_maxwellian = absorbed_;
    if (absorbed_ < 1) {
        const double wall_speed = normal_.sign * gas.velocity[normal_.axis];  // towards the gas
        const velocity::HalfSpace::Sums received = arriving.sums(face);
        const double density =
            (received.flux + wall_speed * received.mass) / (sent_.flux - wall_speed * sent_.mass);
        of_maxwellian += (1 - absorbed_) * accommodation_ * density;
    }
    const double of_image = (1 - absorbed_) * (1 - accommodation_);
    if (of_image > 0) leaving.reflect(face, face);
    leaving.combine({of_maxwellian, emitted_.data()}, {of_image, face}, face);
}

}  // namespace parakin::kinetic
