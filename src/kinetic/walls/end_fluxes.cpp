#include "kinetic/walls/end_fluxes.hpp"

namespace parakin::kinetic {

Moments flux_of(const velocity::Layout& layout, double* slab, int axis) {
    for (int row = 0; row < layout.rows(); ++row) {
        const double vy = axis == 1 ? layout.vy_of(row) : 0;
        for (std::ptrdiff_t j = 0; j < layout.width(); ++j)
            slab[row * layout.width() + j] *= axis == 0 ? layout.nodes(0).centre[j] : vy;
    }
    return velocity::Projector(layout).project(slab);
}

EndFluxes::EndFluxes(const grid::Grid& grid, const velocity::Layout& layout,
                     const Transport& transport, const BoundaryFactory& boundary)
    : layout_(layout),
      transport_(transport),
      at_emitter_{emits_at(grid, grid.lines().front().faces[0]),
                  emits_at(grid, grid.lines().front().faces[1])},
      ghosts_(grid, layout, transport.reach(), boundary),
      face_(layout.slab_size()) {}

std::vector<Moments> EndFluxes::measure(velocity::ConstDistribution f, double time) {
    ghosts_.set_time(time);
    ghosts_.start(f);
    for (int side = 0; side < 2; ++side) ghosts_.fill_end(side, f);
    ghosts_.finish();
    std::vector<Moments> fluxes(2);
    for (int side = 0; side < 2; ++side) {
        Neighbourhood slabs;
        for (int offset = -transport_.reach(); offset < transport_.reach(); ++offset)
            slabs[offset] = ghosts_.at(f, side * f.cells() + offset);
        slabs.at_emitter = at_emitter_[side];
        transport_.face(slabs, 0, face_.data());
        fluxes[side] = flux_of(layout_, face_.data());
    }
    return fluxes;
}

}  // namespace parakin::kinetic
