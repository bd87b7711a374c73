#include "parakin/kinetic/end_fluxes.hpp"

namespace parakin::kinetic {

Moments flux_of(const velocity::Layout& layout, double* slab) {
    for (std::ptrdiff_t row = 0; row < layout.slab_size(); row += layout.width()) {
        for (std::ptrdiff_t j = 0; j < layout.width(); ++j)
            slab[row + j] *= layout.nodes(0).centre[j];
    }
    return velocity::Projector(layout).project(slab);
}

EndFluxes::EndFluxes(const Settings& settings, const velocity::Layout& layout,
                     const Transport& transport)
    : layout_(layout),
      transport_(transport),
      boundaries_{make_boundary(settings, layout, 0), make_boundary(settings, layout, 1)},
      ghosts_{velocity::SlabArray(layout.slab_size(), transport.reach()),
              velocity::SlabArray(layout.slab_size(), transport.reach())},
      face_(layout.slab_size()) {}

std::array<Moments, 2> EndFluxes::measure(velocity::ConstDistribution f) {
    for (int side = 0; side < 2; ++side) boundaries_[side]->fill({f, side}, ghosts_[side]);
    std::array<Moments, 2> fluxes;
    for (int side = 0; side < 2; ++side) {
        Neighbourhood slabs;
        for (int offset = -transport_.reach(); offset < transport_.reach(); ++offset) {
            const int cell = side * f.cells() + offset;
            const bool inside = 0 <= cell && cell < f.cells();
            slabs[offset] = inside
                                ? f[cell]
                                : (cell < 0 ? ghosts_[0][-1 - cell] : ghosts_[1][cell - f.cells()]);
        }
        transport_.face(slabs, face_.data());
        fluxes[side] = flux_of(layout_, face_.data());
    }
    return fluxes;
}

}  // namespace parakin::kinetic
