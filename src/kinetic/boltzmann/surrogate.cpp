#include "kinetic/boltzmann/surrogate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "velocity/product.hpp"

namespace parakin::kinetic {

using velocity::multiply;

Surrogate::Surrogate(Gas gas, std::shared_ptr<const SurrogateTables> tables,
                     const velocity::Layout& layout)
    : gas_(std::move(gas)),
      tables_(std::move(tables)),
      layout_(layout),
      equilibrium_(layout),
      modes_(layout.nodes(0)),
      frame_(layout.weights().size() * layout.weights().size()) {
    for (Buffer& slab : slabs_) slab = Buffer(layout.slab_size());
    for (Buffer& each : amplitudes_)
        each = Buffer(layout.weights().size() * velocity::Modes::stride);
}

double Surrogate::evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                           double* out) {
    const Primitive& gas = maxwellian.state();
    const double speed = std::sqrt(gas.temperature);
    const int rows = layout_.rows();
    const auto size = std::ssize(amplitudes_[0].span());
    double* excess = slabs_[0].data();
    double* change = slabs_[1].data();

    equilibrium_.clear();
    equilibrium_.add(maxwellian, -1);
    equilibrium_.blend(1, slab, out);
    change_frame(1, speed, {0, -gas.velocity[1] / speed, -gas.velocity[2] / speed}, out, excess);

    modes_.fit(maxwellian);
    modes_.analyse(rows, excess, amplitudes_[0].data());
    multiply({1, size, size}, {amplitudes_[0].data(), size}, {tables_->gain(), size},
             {amplitudes_[1].data(), size});
    modes_.synthesise(rows, amplitudes_[1].data(), change);
    // The penalised step damps only frequencies below twice the one that is reported.
    const double rate = gas_.rate(gas.density, gas.temperature);
    const double largest =
        std::max(gas.density * tables_->largest_frequency(gas.temperature), 1.8 * rate);
    tables_->subtract_loss(layout_, gas, 1.5 * largest / rate, excess, change);
    change_frame(rate, 1 / speed, gas.velocity, change, out);
    return largest;
}

// Weights in vy² + vz² go with a gas that does not move across x, and only scale.
void Surrogate::change_frame(double factor, double unit, const Vector3& shift, const double* from,
                             double* to) {
    using Powers = std::array<std::array<double, 5>, 5>;  // of vᵏ in (v / unit + shift)ⁿ
    const auto expand = [step = 1 / unit](double by) {
        Powers powers{{{1}}};
        for (std::size_t n = 1; n < powers.size(); ++n) {
            for (std::size_t k = 0; k <= n; ++k)
                powers[n][k] = by * powers[n - 1][k] + (k > 0 ? step * powers[n - 1][k - 1] : 0);
        }
        return powers;
    };
    const Powers y = expand(shift[1]), z = expand(shift[2]);
    double* entry = frame_.data();
    for (const velocity::Weight row : layout_.weights()) {
        const int radial = 2 * row.r2;
        for (const velocity::Weight column : layout_.weights()) {
            *entry++ = row.r2 == column.r2
                           ? factor * y[row.y][column.y] * z[row.z][column.z] * y[radial][radial]
                           : 0;
        }
    }
    const std::ptrdiff_t rows = layout_.rows(), width = layout_.width();
    multiply({rows, rows, width}, {frame_.data(), rows}, {from, width}, {to, width});
}

}  // namespace parakin::kinetic
