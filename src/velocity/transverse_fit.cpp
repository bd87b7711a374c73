#include "velocity/transverse_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"
#include "velocity/combine.hpp"
#include "velocity/product.hpp"

namespace parakin::velocity {

TransverseFit::TransverseFit(const Layout& full, const Layout& sums)
    : full_(full),
      sums_(sums),
      planes_(sums.planes()),
      nodes_(full.rows() / planes_),
      count_(sums.rows() / planes_),
      weights_(count_ * nodes_),
      shares_(count_ * nodes_),
      areas_(nodes_),
      gaussian_(nodes_),
      orthogonal_(count_ * nodes_),
      duals_(count_ * nodes_) {
    for (int node = 0; node < nodes_; ++node) {
        const double vy = full.nodes(1).centre[node / full.stored(2)];
        const double vz = full.nodes(2).centre[node % full.stored(2)];
        areas_[node] = full.area(node) / (sums.is_planar() ? full.nodes(1).spacing : 1);
        for (std::ptrdiff_t s = 0, k = node; s < count_; ++s, k += nodes_) {
            weights_[k] = sums.weights()[s].from(
                [&](int y, int z) { return std::pow(vy, y) * std::pow(vz, z); });
            shares_[k] = weights_[k] * areas_[node];
        }
    }
}

void TransverseFit::sum(const double* slab, double* sums) const {
    const std::ptrdiff_t width = full_.width();
    for (std::ptrdiff_t plane = 0; plane < planes_; ++plane) {
        multiply({count_, nodes_, width}, {shares_.data(), nodes_},
                 {slab + plane * nodes_ * width, width}, {sums + plane * count_ * width, width});
    }
}

// The Gaussian is no narrower than the grid can show, so that it covers enough nodes.
void TransverseFit::sample_gaussian(const Primitive& gas) {
    const auto width = [&](int a) {
        return width_for_gas(full_.nodes(a).axis, gas.velocity[a], gas.temperature);
    };
    const double spacing = std::max(width(1), width(2));
    const double variance = std::max(gas.temperature, 0.5 * spacing * spacing);
    const auto factor = [&](int axis, int node) {
        const double c = full_.nodes(axis).centre[node] - gas.velocity[axis];
        return full_.nodes(axis).weight[node] * std::exp(-0.5 * c * c / variance);
    };
    const int nz = full_.stored(2);
    for (int z = 0; z < nz; ++z) gaussian_[z] = factor(2, z);
    for (int y = full_.stored(1) - 1; y >= 0 && !sums_.is_planar(); --y) {
        const double along_y = factor(1, y);
        for (int z = 0; z < nz; ++z) gaussian_[y * nz + z] = along_y * gaussian_[z];
    }
}

// Gram-Schmidt on the weights, with the same steps on the sums. A weight that the nodes cannot
// tell from the lower ones drops out.
void TransverseFit::spread(const Primitive& gas, double* sums, double* slab) {
    constexpr double round_off = 1e-20;
    const std::ptrdiff_t width = full_.width();
    // A cell that is no gas holds only the tails of others, for which the widest Gaussian does.
    sample_gaussian(is_physical(gas) ? gas : Primitive{0, {}, HUGE_VAL});
    const auto product = [&](const double* a, const double* b) {
        double total = 0;
        for (std::ptrdiff_t k = 0; k < nodes_; ++k) total += areas_[k] * gaussian_[k] * a[k] * b[k];
        return total;
    };
    std::ranges::copy(weights_.span(), orthogonal_.data());
    for (std::ptrdiff_t s = 0; s < count_; ++s) {
        const double* own = &orthogonal_[s * nodes_];
        const double norm = product(own, own);
        const bool counts =
            norm > round_off * product(&weights_[s * nodes_], &weights_[s * nodes_]);
        const double scale = counts ? 1 / norm : 0;
        for (std::ptrdiff_t k = 0; k < nodes_; ++k)
            duals_[k * count_ + s] = scale * gaussian_[k] * own[k];
        for (std::ptrdiff_t later = s + 1; later < count_; ++later) {
            double* other = &orthogonal_[later * nodes_];
            const double overlap = scale * product(own, other);
            for (std::ptrdiff_t k = 0; k < nodes_; ++k) other[k] -= overlap * own[k];
            for (double* rows = sums; rows < sums + sums_.slab_size(); rows += count_ * width)
                combine(width, {1, rows + later * width}, {-overlap, rows + s * width},
                        rows + later * width);
        }
    }
    for (std::ptrdiff_t plane = 0; plane < planes_; ++plane) {
        multiply({nodes_, count_, width}, {duals_.data(), count_},
                 {sums + plane * count_ * width, width}, {slab + plane * nodes_ * width, width});
    }
}

}  // namespace parakin::velocity
