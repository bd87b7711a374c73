#include "kinetic/walls/emitter.hpp"

#include <algorithm>
#include <cmath>

#include "kinetic/transport/limiter.hpp"
#include "parakin/core/error.hpp"
#include "velocity/combine.hpp"

namespace parakin::kinetic {

using velocity::combine;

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

double one_way_flux(const velocity::Nodes& nodes, const double* marginal, int sign) {
    double flux = 0;
    for (int j = 0; j < nodes.padded; ++j)
        flux += std::max(sign * nodes.centre[j], 0.0) * marginal[j];
    return flux;
}

Emitter::Emitter(const Site& site)
    : layout_(site.layout),
      end_(site.end),
      axis_(site.axis),
      inward_(site.side == 0 ? 1 : -1),
      sums_(axis_ == 0 ? velocity::all_sums * layout_.width() : layout_.nodes(1).padded),
      emitted_(site.maxwellian, layout_, site.gas),
      face_(layout_.slab_size()),
      returned_(layout_.slab_size()) {
    emitted_flux_ = mass_flux(emitted_.data(), true);
}

void Emitter::set_gas(const Primitive& gas) {
    if (gas == emitted_.gas()) return;
    emitted_.become(gas);
    emitted_flux_ = mass_flux(emitted_.data(), true);
}

// The slopes at the end are one-sided. The face is extrapolated from the two nearest cells. The
// ghosts go on along the line from the nearest cell, so far that the limiter finds that face again.
void Emitter::fill(const Inward& f, bool sloped, velocity::Distribution ghosts) {
    const std::ptrdiff_t size = layout_.slab_size();
    double* face = face_.data();
    const auto extrapolate = [&](double part) {
        combine(size, {1 + 0.5 * part, f[0]}, {-0.5 * part, f[1]}, face);
    };
    const double slope = sloped ? usable_slope(f) : 0;
    extrapolate(slope);

    const double* entering = emitted_.data();
    if (const double kept = end_.absorbed; kept < 1) {
        const double alpha = end_.accommodation;
        if (alpha < 1) reflect(layout_, axis_, face, returned_.data());
        const double density = mass_flux(face, false) / emitted_flux_;
        combine(size, {kept + (1 - kept) * alpha * density, entering},
                {(1 - kept) * (1 - alpha), alpha < 1 ? returned_.data() : face}, returned_.data());
        entering = returned_.data();
    }
    if (0 < slope && slope < 1) extrapolate(difference_for_slope(slope));
    copy_one_way(layout_, axis_, entering, inward_, face);
    for (int g = 0; g < ghosts.cells(); ++g) {
        const double beyond = sloped ? 2 * g + 1 : 0;  // in half cells
        combine(size, {1 + beyond, face}, {-beyond, f[0]}, ghosts[g]);
    }
}

// Ahead of a front, the whole slope would send the end a negative gas. The part changes with f
// without a jump, so that a steady flow can settle.
double Emitter::usable_slope(const Inward& f) {
    const auto arriving = [&](const double* slab) {
        const velocity::Nodes& nodes = layout_.nodes(axis_);
        const double* marginal = marginal_of(slab);
        std::array<double, 2> fluxes{};
        for (int j = 0; j < nodes.padded; ++j) {
            const double speed = std::max(-inward_ * nodes.centre[j], 0.0);
            fluxes[0] += speed * marginal[j];
            fluxes[1] += speed * speed * speed * marginal[j];
        }
        return fluxes;
    };
    const std::array nearest = arriving(f[0]), next = arriving(f[1]);
    double part = 1;
    for (std::size_t k = 0; k < nearest.size(); ++k) {
        if (!(nearest[k] > 0)) return 0;
        part = std::min(part, nearest[k] / std::max(next[k] - nearest[k], nearest[k]));
    }
    return part;
}

const double* Emitter::marginal_of(const double* slab) {
    if (axis_ == 0) return layout_.reduce(slab, velocity::basic_sums, sums_.data());
    velocity::marginal_in_vy(layout_, slab, sums_.data());
    return sums_.data();
}

double Emitter::mass_flux(const double* slab, bool entering) {
    const velocity::Nodes& nodes = layout_.nodes(axis_);
    const double* marginal = marginal_of(slab);
    const int sign = entering ? inward_ : -inward_;
    double flux = one_way_flux(nodes, marginal, sign);
    for (int j = 0; end_.is_wall && end_.moves[axis_] && j < nodes.padded; ++j) {
        if (entering == (inward_ * nodes.centre[j] > 0))
            flux -= sign * emitted_.gas().velocity[axis_] * marginal[j];
    }
    return flux;
}

}  // namespace parakin::kinetic
