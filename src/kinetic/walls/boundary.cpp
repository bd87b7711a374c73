#include "kinetic/walls/boundary.hpp"

#include <algorithm>

namespace parakin::kinetic {

void Copying::fill(const Inward& f, bool /*sloped*/, velocity::Distribution ghosts) {
    for (int g = 0; g < ghosts.cells(); ++g)
        std::copy_n(f[periodic_ ? -1 - g : 0], slab_size_, ghosts[g]);
}

void Mirror::fill(const Inward& f, bool /*sloped*/, velocity::Distribution ghosts) {
    for (int g = 0; g < ghosts.cells(); ++g) reflect(layout_, axis_, f[g], ghosts[g]);
}

void Vacuum::fill(const Inward& f, bool /*sloped*/, velocity::Distribution ghosts) {
    for (int g = 0; g < ghosts.cells(); ++g) {
        std::fill_n(ghosts[g], layout_.slab_size(), 0.0);
        copy_one_way(layout_, axis_, f[0], outward_, ghosts[g]);
    }
}

void copy_one_way(const velocity::Layout& layout, int axis, const double* slab, int sign,
                  double* out) {
    const double* vx = layout.nodes(0).centre.data();
    const std::ptrdiff_t width = layout.width();
    for (int row = 0; row < layout.rows(); ++row, slab += width, out += width) {
        if (axis == 1 && sign * layout.vy_of(row) > 0) std::copy_n(slab, width, out);
        for (std::ptrdiff_t j = 0; axis == 0 && j < width; ++j) {
            const double given = slab[j], kept = out[j];
            out[j] = sign * vx[j] > 0 ? given : kept;
        }
    }
}

void reflect(const velocity::Layout& layout, int axis, const double* slab, double* out) {
    if (axis == 1) {
        const std::ptrdiff_t plane = layout.slab_size() / layout.planes();
        for (std::ptrdiff_t at = 0; at < layout.slab_size(); at += plane)
            std::copy_n(slab + at, plane, out + layout.slab_size() - plane - at);
        return;
    }
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        const int from = nodes.position(nodes.axis.cells - 1 - j);
        const int to = nodes.position(j);
        for (std::ptrdiff_t row = 0; row < layout.slab_size(); row += layout.width())
            out[row + to] = slab[row + from];
    }
}

}  // namespace parakin::kinetic
