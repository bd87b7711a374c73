#include "fluid/cut_viscosity.hpp"

#include <algorithm>

namespace parakin::fluid {
namespace {

using grid::Point;

// The three components of u, and θ.
using Diffusing = std::array<double, 4>;
using Gradients = std::array<Point, 4>;

Diffusing diffusing(const Primitive& gas) {
    return {gas.velocity[0], gas.velocity[1], gas.velocity[2], gas.temperature};
}

// Beside a vacuum there are none.
Gradients gradients_in(const grid::CutVolume& volume, std::span<const Moments> cells) {
    Gradients gradients{};
    const Diffusing own = diffusing(primitive(cells[volume.host]));
    for (const auto& [cell, weight] : volume.gradient) {
        const Primitive other = primitive(cells[cell]);
        if (!is_physical(other)) return {};
        for (int k = 0; k < 4; ++k)
            gradients[k] = gradients[k] + (diffusing(other)[k] - own[k]) * weight;
    }
    return gradients;
}

// A side of a face.
struct Holder {
    Moments& moments;
    double volume;
    Primitive gas = primitive(moments);
};

// What `own` gains from `other`, which lies `way` from it.
Moments gain_through(const grid::Face& face, Point way, Gradients gradients, const Holder& own,
                     const Holder& other, const Gas& gas, double dt) {
    const Point outward = -1 * face.normal;
    const double distance = std::max(dot(way, outward), 0.5 * way.length());
    for (int k = 0; k < 4; ++k) {
        const double unseen =
            diffusing(other.gas)[k] - diffusing(own.gas)[k] - dot(gradients[k], way);
        gradients[k] = gradients[k] + unseen / distance * outward;
    }
    const double per_mass =
        1 / (own.volume * own.gas.density) + 1 / (other.volume * other.gas.density);
    // A coefficient times the area and the step, less what the implicit step takes off.
    const auto reach = [&](double first, double second, double capacity) {
        const double whole =
            std::min(0.5 * (first + second), 100 * std::min(first, second)) * face.area * dt;
        return whole / (1 + 2 * whole * per_mass / (capacity * distance));
    };
    const Gas::Transport mine = gas.transport(own.gas), theirs = gas.transport(other.gas);
    const double viscous = reach(mine.viscosity, theirs.viscosity, 1 / Gas::normal_stress_along);
    const double divergence = gradients[0].x + gradients[1].y;

    Moments gain{
        0, {}, reach(mine.conductivity, theirs.conductivity, Gas::cv) * dot(gradients[3], outward)};
    for (int a = 0; a < 3; ++a) {
        double strain = dot(gradients[a], outward);
        if (a < 2)
            strain += outward.x * gradients[0][a] + outward.y * gradients[1][a] +
                      Gas::normal_stress_across * divergence * outward[a];
        gain.momentum[a] = viscous * strain;
        gain.energy += gain.momentum[a] * 0.5 * (own.gas.velocity[a] + other.gas.velocity[a]);
    }
    return gain;
}

}  // namespace

void diffuse_through_cut_faces(const grid::Grid& grid, const Gas& gas, double dt,
                               std::span<Moments> cells) {
    const grid::CutCells& cut = grid.cut();
    std::vector<Gradients> gradients;
    for (const grid::CutVolume& volume : cut.volumes())
        gradients.push_back(gradients_in(volume, cells));
    for (const grid::CutFace& face : cut.faces()) {
        if (!face.face.is_open()) continue;
        const std::optional beyond = cut.volume_in(face.beyond);
        if (beyond && *beyond <= face.volume) continue;  // the other volume has this face too
        const grid::CutVolume& volume = cut.volumes()[face.volume];
        const Holder own{cells[volume.host], volume.size};
        const auto [i, j] = grid.global_index(face.beyond);
        const Holder other{cells[face.beyond], beyond
                                                   ? cut.volumes()[*beyond].size
                                                   : grid.axis(0).width(i) * grid.axis(1).width(j)};
        if (!is_physical(own.gas) || !is_physical(other.gas)) continue;
        Gradients mean = gradients[face.volume];
        for (int k = 0; beyond && k < 4; ++k) mean[k] = 0.5 * (mean[k] + gradients[*beyond][k]);
        const Moments gain =
            gain_through(face.face, face.offset - face.offset_beyond, mean, own, other, gas, dt);
        own.moments = own.moments + 1 / own.volume * gain;
        other.moments = other.moments - 1 / other.volume * gain;
    }
}

}  // namespace parakin::fluid
