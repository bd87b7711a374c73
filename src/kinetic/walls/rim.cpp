#include "kinetic/walls/rim.hpp"

#include <algorithm>

namespace parakin::kinetic {

// From each face it goes outwards, cell by cell, until it is deep enough or meets an end.
Rim::Rim(const grid::Grid& grid, const velocity::Layout& layout, const Halo& halo,
         const grid::Box& tile, int depth, const BoundaryFactory& boundary)
    : halo_(halo),
      depth_(depth),
      slab_size_(layout.slab_size()),
      lines_(grid.lines_in(tile)),
      slabs_(slab_size_, 0),
      beyond_(lines_.size()) {
    int slots = 0;
    for (int n = 0; n < 2 * std::ssize(lines_); ++n) {
        const int line = n / 2, side = n % 2, axis = lines_[line].axis;
        grid::Index cell = grid.index(lines_[line].outermost(side));
        for (int distance = 0; distance < depth; ++distance) {
            const grid::Face face = grid.face(cell, axis, side);
            if (!face.is_end()) cell[axis] += 2 * side - 1;
            Source& source = sources_.emplace_back(Source{line, side, distance, cell, face, slots});
            if (!face.is_end()) {
                slots += halo.is_own(cell, axis) ? 1 : 0;
                continue;
            }
            auto& shared = boundaries_[{face.end, axis, side}];
            if (!shared) shared = boundary(face, layout);
            source.boundary = shared.get();
            source.lone = grid.face(cell, axis, 1 - side).is_end();
            slots += depth - distance;
            break;
        }
    }
    slabs_ = velocity::SlabArray(slab_size_, slots);
}

void Rim::set_time(const grid::Grid& grid, double time) {
    for (Source& source : sources_) {
        if (source.boundary != nullptr) source.gas = grid.gas_at(source.face, time);
    }
}

// A lone cell has no slope towards an end. But a mirror beside it shows the ghost on its other
// side, and only so keeps the mass.
void Rim::fill(velocity::ConstDistribution f) {
    for (const Source& source : sources_) {
        const int axis = source.face.axis;
        const double* slab = halo_.at(f, source.cell, axis);
        if (source.boundary != nullptr) {
            grid::Index next = source.cell;
            const bool sloped = !source.lone && depth_ > 1;
            if (sloped) next[axis] -= 2 * source.side - 1;
            make_ghosts(f, source, halo_.at(f, next, axis), sloped);
            continue;
        }
        if (halo_.is_own(source.cell, axis)) {
            std::copy_n(slab, slab_size_, slabs_[source.slot]);
            slab = slabs_[source.slot];
        }
        beyond_[source.line][source.side][source.distance] = slab;
    }
    for (const Source& source : sources_) {
        if (source.lone) make_ghosts(f, source, beyond_[source.line][1 - source.side][0], false);
    }
}

void Rim::make_ghosts(velocity::ConstDistribution f, const Source& source, const double* next,
                      bool sloped) {
    const velocity::Distribution ghosts = slabs_.part(source.slot, depth_ - source.distance);
    source.boundary->set_gas(source.gas);
    source.boundary->fill({halo_.at(f, source.cell, source.face.axis), next}, sloped, ghosts);
    for (int g = 0; g < ghosts.cells(); ++g)
        beyond_[source.line][source.side][source.distance + g] = ghosts[g];
}

}  // namespace parakin::kinetic
