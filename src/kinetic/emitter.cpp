#include "parakin/kinetic/emitter.hpp"

#include <algorithm>
#include <cmath>

#include "parakin/core/error.hpp"
#include "parakin/velocity/combine.hpp"
#include "parakin/velocity/separable.hpp"

namespace parakin::kinetic {

using velocity::combine;

Buffer emitted_slab(const Settings& settings, const velocity::Layout& layout,
                    const Primitive& gas) {
    velocity::Maxwellian maxwellian(layout, settings.kinetic.maxwellian);
    if (!maxwellian.fit(gas))
        throw InputError("the velocity grid cannot represent the gas at a boundary");
    velocity::Separable term(layout);
    term.add(maxwellian, 1);
    Buffer slab(layout.slab_size());
    term.blend(0, nullptr, slab.data());
    return slab;
}

double one_way_flux(const velocity::Layout& layout, const double* marginal, int sign) {
    double flux = 0;
    for (int j = 0; j < layout.width(); ++j)
        flux += std::max(sign * layout.nodes(0).centre[j], 0.0) * marginal[j];
    return flux;
}

void copy_one_way(const velocity::Layout& layout, const double* slab, int sign, double* out) {
    const double* vx = layout.nodes(0).centre.data();
    for (std::ptrdiff_t row = 0; row < layout.slab_size(); row += layout.width()) {
        for (std::ptrdiff_t j = 0; j < layout.width(); ++j) {
            if (sign * vx[j] > 0) out[row + j] = slab[row + j];
        }
    }
}

Emitter::Emitter(const Settings& settings, const velocity::Layout& layout, int side)
    : layout_(layout),
      end_(settings.space.boundary[side]),
      inward_(side == 0 ? 1 : -1),
      sums_(velocity::basic_sums * layout.width()),
      emitted_(emitted_slab(settings, layout, end_.gas)),
      face_(layout.slab_size()),
      returned_(layout.slab_size()) {
    emitted_flux_ = mass_flux(emitted_.data(), true);
}

// At order 2 the slopes at the end are one-sided: the face is extrapolated from the two nearest
// cells, and the ghosts go on along the line from the nearest cell through the face.
void Emitter::fill(const Inward& f, velocity::Distribution ghosts) {
    const std::ptrdiff_t size = layout_.slab_size();
    const bool sloped = ghosts.cells() > 1;
    double* face = face_.data();
    combine(size, {sloped ? 1.5 : 1, f[0]}, {sloped ? -0.5 : 0, f[1]}, face);

    const double* entering = emitted_.data();
    if (end_.type == BoundaryType::diffuse) {
        const double alpha = end_.accommodation;
        if (alpha < 1) reflect(layout_, face, returned_.data());
        const double density = mass_flux(face, false) / emitted_flux_;
        combine(size, {alpha * density, entering}, {1 - alpha, alpha < 1 ? returned_.data() : face},
                returned_.data());
        entering = returned_.data();
    }
    copy_one_way(layout_, entering, inward_, face);
    for (int g = 0; g < ghosts.cells(); ++g) {
        const double beyond = sloped ? 2 * g + 1 : 0;  // in half cells
        combine(size, {1 + beyond, face}, {-beyond, f[0]}, ghosts[g]);
    }
}

double Emitter::mass_flux(const double* slab, bool entering) {
    const double* marginal = layout_.reduce(slab, velocity::basic_sums, sums_.data());
    return one_way_flux(layout_, marginal, entering ? inward_ : -inward_);
}

}  // namespace parakin::kinetic
