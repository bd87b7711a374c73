#include "kinetic/boltzmann/fourier_axis.hpp"

#include <cmath>
#include <numbers>

namespace parakin::kinetic {

FourierAxis::FourierAxis(const velocity::Layout& layout, int axis)
    : terms((layout.nodes(axis).axis.cells + 1) / 2), parts(layout.is_folded(axis) ? 1 : 2) {
    const velocity::Nodes& nodes = layout.nodes(axis);
    const int count = nodes.axis.cells;
    const auto entry = [axis](Matrix& matrix, int to, int from) -> double& {
        return axis == 0 ? matrix(from, to) : matrix(to, from);
    };
    analysis = Matrix(nodes.padded, nodes.padded);
    synthesis = Matrix(nodes.padded, nodes.padded);
    for (int part = 0; part < parts; ++part) {
        for (Matrix& half : halves[part]) half = Matrix(terms, terms);
        for (int k = 0; k < terms; ++k) {
            for (int node = 0; node < layout.stored(axis); ++node) {
                const double angle = std::numbers::pi * k * (2 * node + 1 - count) / count;
                const double value = part == 0 ? std::cos(angle) : std::sin(angle);
                const int mode = part * terms + k;
                entry(analysis, mode, nodes.position(node)) =
                    value * (k == 0 ? 1 : 2) * layout.multiplicity(axis, node) / count;
                entry(synthesis, nodes.position(node), mode) = value;
                if (node >= terms) continue;
                entry(halves[part][0], node, k) = value;
                entry(halves[part][1], node, k) = part == 0 ? std::sin(angle) : -std::cos(angle);
            }
        }
    }
}

}  // namespace parakin::kinetic
