#include "velocity/slanted_mirror.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"

namespace parakin::velocity {
namespace {

// The two nodes round a velocity, with their weights. Beyond the last node f falls to a trace,
// from which step 2 can still tell a Maxwellian.
std::array<std::pair<int, double>, 2> nodes_round(const Axis& axis, double v) {
    const int last = axis.cells - 1;
    if (std::abs(v) >= axis.centre(last)) {
        const double beyond = (std::abs(v) - axis.centre(last)) / axis.width();
        return {{{v < 0 ? 0 : last, std::max(1e-6, 1 - beyond)}, {0, 0}}};
    }
    const int below = std::clamp(node_below(axis, v), 0, last - 1);
    const double part = (v - axis.centre(below)) / (axis.centre(below + 1) - axis.centre(below));
    return {{{below, 1 - part}, {below + 1, part}}};
}

// Step 2, from the interpolations of f and M and the true M. The result keeps the sign of f.
double sharpened(double f, double blurred, double exact) {
    const double ratio = f / blurred;
    if (!(ratio > 0 && ratio < 1e100)) return f;
    const double value = f + 2 * ratio / (1 + ratio * ratio) * (exact - blurred);
    return (value > 0) == (f > 0) ? value : 0;
}

}  // namespace

SlantedMirror::SlantedMirror(const Layout& layout, Normal normal)
    : layout_(layout),
      normal_(normal),
      depth_(layout.stored(2)),
      projector_(layout),
      maxwellian_(layout, MaxwellianKind::conservative),
      term_(layout),
      equilibrium_(layout.slab_size()) {
    const Axis &along_x = layout.nodes(0).axis, &along_y = layout.nodes(1).axis;
    const double unit = std::max(along_x.reach(), along_y.reach());
    for (int j = 0; j < along_y.cells; ++j) {
        for (int i = 0; i < along_x.cells; ++i) {
            const double vx = along_x.centre(i) / unit, vy = along_y.centre(j) / unit;
            const double speed = normal.x * vx + normal.y * vy;
            const Node node{j * depth_ * layout.width() + layout.nodes(0).position(i),
                            std::abs(speed),
                            {1, std::abs(speed), normal.y * vx - normal.x * vy, vx * vx + vy * vy}};
            (speed > 0 ? leaving_ : arriving_).push_back(node);
            if (speed > 0) images_.push_back(image_of(i, j));
        }
    }
    mirrored_.resize(depth_ * leaving_.size());
    masses_.resize(leaving_.size());
    row_arrivals_.resize(depth_);
}

SlantedMirror::Image SlantedMirror::image_of(int i, int j) const {
    const Nodes &along_x = layout_.nodes(0), &along_y = layout_.nodes(1);
    const double vx = along_x.axis.centre(i), vy = along_y.axis.centre(j);
    const double twice = 2 * (normal_.x * vx + normal_.y * vy);
    Image image{};
    int corner = 0;
    for (const auto& [y, of_y] : nodes_round(along_y.axis, vy - twice * normal_.y)) {
        for (const auto& [x, of_x] : nodes_round(along_x.axis, vx - twice * normal_.x)) {
            image.at[corner] = y * depth_ * layout_.width() + along_x.position(x);
            image.weight[corner++] =
                of_x * of_y * layout_.weight(j * depth_, i) / layout_.weight(y * depth_, x);
        }
    }
    return image;
}

void SlantedMirror::reflect(const double* slab, double* out) {
    find_equilibrium(slab);
    interpolate(slab);
    measure_arrivals(slab);
    match_rows(Spread::as_row);
    match_rows(match_fluxes() ? Spread::as_mass : Spread::as_row);
    const double* value = mirrored_.data();
    for (int row = 0; row < depth_; ++row) {
        for (const Node& node : leaving_) out[row * layout_.width() + node.at] = *value++;
    }
}

// The gas's motion across the mirror counts as heat. Without a Maxwellian, M is 0.
void SlantedMirror::find_equilibrium(const double* slab) {
    Moments moments = projector_.project(slab);
    const double across = normal_.x * moments.momentum[0] + normal_.y * moments.momentum[1];
    moments.momentum[0] -= across * normal_.x;
    moments.momentum[1] -= across * normal_.y;
    term_.clear();
    if (const Primitive gas = primitive(moments); is_physical(gas) && maxwellian_.fit(gas))
        term_.add(maxwellian_, 1);
    term_.blend(0, nullptr, equilibrium_.data());
}

void SlantedMirror::interpolate(const double* slab) {
    double* value = mirrored_.data();
    for (int row = 0; row < depth_; ++row) {
        const double *f = slab + row * layout_.width(), *m = &equilibrium_[row * layout_.width()];
        for (std::size_t n = 0; n < leaving_.size(); ++n)
            *value++ = sharpened(images_[n].of(f), images_[n].of(m), m[leaving_[n].at]);
    }
}

double SlantedMirror::over_vz(const double* values, std::ptrdiff_t stride) const {
    double sum = 0;
    for (int row = 0; row < (layout_.is_full() ? depth_ : 1); ++row)
        sum += layout_.area(row) * values[row * stride];
    return sum;
}

// On axes that differ, the discrete M has a trace of shear. The mirror leaves it that, so that a
// gas at rest stays so.
void SlantedMirror::measure_arrivals(const double* slab) {
    const std::ptrdiff_t width = layout_.width();
    arrivals_ = {};
    std::ranges::fill(row_arrivals_, 0.0);
    for (const Node& node : arriving_) {
        const double flux = node.speed * over_vz(slab + node.at, width);
        for (int k = 0; k < 4; ++k) arrivals_[k] += flux * node.carried[k];
        for (int row = 0; row < depth_; ++row)
            row_arrivals_[row] += node.speed * slab[row * width + node.at];
    }
    if (layout_.nodes(0).axis == layout_.nodes(1).axis) return;
    for (const auto& [nodes, sign] : {std::pair{&arriving_, -1}, std::pair{&leaving_, 1}}) {
        for (const Node& node : *nodes)
            arrivals_[2] +=
                sign * node.speed * node.carried[2] * over_vz(&equilibrium_[node.at], width);
    }
}

// The fluxes are linear in the factor, so one step does unless the factor must bend to stay
// positive. A narrow beam may have no image with its fluxes at all.
bool SlantedMirror::match_fluxes() {
    using Vector = Eigen::Vector4d;
    constexpr int most_steps = 6;
    constexpr double bend = 0.5;
    const std::ptrdiff_t count = std::ssize(leaving_);
    if (is_vacuum(arrivals_[0])) return false;
    const double per_mass = 1 / std::abs(arrivals_[0]);
    for (int step = 0; step < most_steps; ++step) {
        Vector lack = per_mass * Vector(arrivals_.data());
        Eigen::Matrix4d effects = 1e-16 * Eigen::Matrix4d::Identity();
        for (std::ptrdiff_t n = 0; n < count; ++n) {
            const Vector carried(leaving_[n].carried.data());
            masses_[n] = over_vz(&mirrored_[n], count);
            const double flux = per_mass * leaving_[n].speed * masses_[n];
            lack -= flux * carried;
            effects += std::abs(flux) * carried * carried.transpose();
        }
        if (lack.lpNorm<1>() < 1e-14) return true;
        Vector factor = effects.ldlt().solve(lack);
        const double spread = std::sqrt(std::abs(factor.dot(lack)));  // of the changes
        if (!std::isfinite(spread)) return false;
        bool is_exact = spread < bend;
        if (!is_exact) factor *= bend / spread;
        for (std::ptrdiff_t n = 0; n < count; ++n) {
            const double change =
                (masses_[n] < 0 ? -1 : 1) * factor.dot(Vector(leaving_[n].carried.data()));
            is_exact = is_exact && change >= -bend;
            const double growth = change >= -bend ? 1 + change : bend * bend / -change;
            for (int row = 0; row < depth_; ++row) mirrored_[row * count + n] *= growth;
        }
        if (is_exact) return true;
    }
    return false;
}

// Each vz, or each sum over vz, leaves as it came. That keeps the mass to round-off, and the
// momentum and the energy along z. The floor serves a beam whose image lies beyond the nodes.
void SlantedMirror::match_rows(Spread spread) {
    const std::ptrdiff_t count = std::ssize(leaving_);
    for (int row = 0; row < depth_; ++row) {
        double* values = &mirrored_[row * count];
        const double* shape = spread == Spread::as_mass ? masses_.data() : values;
        const double floor = 1e-16 * std::abs(row_arrivals_[row]);
        double lack = row_arrivals_[row], of_shape = 0;
        for (std::ptrdiff_t n = 0; n < count; ++n) {
            lack -= leaving_[n].speed * values[n];
            of_shape += leaving_[n].speed * (std::abs(shape[n]) + floor);
        }
        const double part = of_shape > 0 ? lack / of_shape : 0;
        for (std::ptrdiff_t n = 0; n < count; ++n) values[n] += part * (std::abs(shape[n]) + floor);
    }
}

}  // namespace parakin::velocity
