#include "parakin/kinetic/boundary.hpp"

#include <algorithm>

namespace parakin::kinetic {

void Copying::fill(const Inward& f, velocity::Distribution ghosts) {
    for (int g = 0; g < ghosts.cells(); ++g)
        std::copy_n(f[periodic_ ? -1 - g : 0], slab_size_, ghosts[g]);
}

void Mirror::fill(const Inward& f, velocity::Distribution ghosts) {
    for (int g = 0; g < ghosts.cells(); ++g) reflect(layout_, f[g], ghosts[g]);
}

void reflect(const velocity::Layout& layout, const double* slab, double* out) {
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        const int from = nodes.position(nodes.axis.cells - 1 - j);
        const int to = nodes.position(j);
        for (std::ptrdiff_t row = 0; row < layout.slab_size(); row += layout.width())
            out[row + to] = slab[row + from];
    }
}

}  // namespace parakin::kinetic
