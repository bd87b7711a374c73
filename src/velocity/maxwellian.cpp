#include "velocity/maxwellian.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/stretch.hpp"
#include "velocity/gaussian.hpp"

namespace parakin::velocity {
namespace {

using Quadratic = Maxwellian::Quadratic;
using AxisMoments = std::array<Maxwellian::AxisMoments, 3>;

// Below this decrement, Newton's method has all but arrived.
constexpr double safe_decrement = 1e-6;

// The largest exponent at any centre. Subtracting it keeps the exponentials in range.
double peak(const Axis& axis, double u, double linear, double quadratic) {
    const auto at = [&](int j) {
        const double c = axis.centre(std::min(j, axis.cells - 1)) - u;
        return (quadratic * c + linear) * c;
    };
    if (quadratic >= 0) return std::max(at(0), at(axis.cells - 1));
    const int j = node_below(axis, u - 0.5 * linear / quadratic);
    return std::max(at(j), at(j + 1));
}

// The conservative Maxwellian minimises the convex function Φ = Σ log Σ exp(b c + γ c²) − 3θγ of
// (bx, by, bz, γ): its gradient is the error in u and 3θ.
double objective(const AxisMoments& moments, const std::array<Quadratic, 3>& exponents,
                 double temperature) {
    double value = -3 * temperature * exponents[0].quadratic;
    for (int a = 0; a < 3; ++a) value += std::log(moments[a].total) - exponents[a].constant;
    return value;
}

// Newton's step for Φ, whose Hessian is an arrow. Returns the decrement −∇Φ · step, which is about
// the square of the relative change of the Maxwellian.
double newton_step(const AxisMoments& moments, double temperature, std::array<Quadratic, 3>& step) {
    double excess = -3 * temperature;
    double pivot = 0;
    double decrement = 0;
    Vector3 precision{};
    Vector3 covariance{};
    for (int a = 0; a < 3; ++a) {
        const auto& m = moments[a];
        precision[a] = 1 / (m.c2 - m.c1 * m.c1);
        covariance[a] = m.c3 - m.c1 * m.c2;
        excess += m.c2 - covariance[a] * precision[a] * m.c1;
        pivot += m.c4 - m.c2 * m.c2 - covariance[a] * covariance[a] * precision[a];
        decrement += m.c1 * m.c1 * precision[a];
    }
    const double quadratic = -excess / pivot;
    for (int a = 0; a < 3; ++a) {
        const auto& m = moments[a];
        const double linear = -(m.c1 + covariance[a] * quadratic) * precision[a];
        step[a] = {-linear * m.c1 - quadratic * m.c2, linear, quadratic};  // keeps Σ g
    }
    return decrement - excess * quadratic;
}

}  // namespace

TemperatureRange temperature_range(const std::array<Axis, 3>& axes, const Vector3& u) {
    TemperatureRange range;
    for (int a = 0; a < 3; ++a) {
        const Axis& axis = axes[a];
        const double first = axis.centre(0);
        const double last = axis.centre(axis.cells - 1);
        if (!(first < u[a] && u[a] < last)) return {};
        const int below = std::min(node_below(axis, u[a]), axis.cells - 2);
        range.coldest +=
            std::max(0.0, (u[a] - axis.centre(below)) * (axis.centre(below + 1) - u[a])) / 3;
        range.hottest += (u[a] - first) * (last - u[a]) / 3;
    }
    return range;
}

bool maxwellian_exists(const std::array<Axis, 3>& axes, MaxwellianKind kind,
                       const Primitive& state) {
    if (!is_physical(state)) return false;
    if (kind == MaxwellianKind::pointwise) return true;
    const TemperatureRange range = temperature_range(axes, state.velocity);
    return range.coldest < state.temperature && state.temperature < range.hottest;
}

Maxwellian::Maxwellian(const Layout& layout, MaxwellianKind kind) : layout_(layout), kind_(kind) {
    for (int a = 0; a < 3; ++a) factors_[a] = Buffer(layout.nodes(a).padded);
}

bool Maxwellian::fit(const Primitive& state) {
    if (!is_physical(state)) return false;
    state_ = state;
    if (kind_ == MaxwellianKind::conservative) return fit_conservative();
    const Quadratic exponent{0, 0, -0.5 / state.temperature};
    evaluate({exponent, exponent, exponent});
    const double spread = 2 * std::numbers::pi * state.temperature;
    scale_ = state.density / (spread * std::sqrt(spread));
    return std::isfinite(scale_);
}

bool Maxwellian::fit_conservative() {
    constexpr int most_iterations = 100;
    // Below the first, exp(step) is 1 + step to round-off; below the second, 1 + step + step²/2.
    constexpr double small_decrement = 1e-14, near_decrement = 1e-10;

    // Start wide enough to reach several nodes, or the Hessian is singular.
    const double spacing = layout_.spacing_for(state_);
    const Quadratic guess{0, 0, -0.5 / std::max(state_.temperature, 0.25 * spacing * spacing)};
    Exponents exponents{guess, guess, guess};
    evaluate(exponents);

    bool nudged = false;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        Exponents step;
        const double decrement = newton_step(moments_, state_.temperature, step);
        if (std::abs(decrement) < small_decrement) {
            polish(step);
            scale_ = state_.density / (moments_[0].total * moments_[1].total * moments_[2].total);
            return std::isfinite(scale_);
        }
        if (!nudged && std::abs(decrement) < near_decrement) {
            nudge_gaussians(layout_, state_.velocity, step, factors_, moments_);
            nudged = true;
            continue;
        }
        const bool doubtful = iteration == 0 && !(std::abs(decrement) < safe_decrement);
        if (doubtful && !maxwellian_exists(layout_.axes(), kind_, state_)) return false;
        if (!(decrement > 0) || !descend(exponents, step, decrement)) return false;
    }
    return false;
}

void Maxwellian::evaluate(const Exponents& exponents) {
    const int first_measured = kind_ == MaxwellianKind::pointwise ? 1 : 0;  // only a fit needs vx
    evaluate_gaussians(layout_, state_.velocity, exponents, first_measured, factors_, moments_);
}

// Takes Newton's step, halved until Φ falls. A short step needs no check, and could not have one:
// the fall would drown in round-off.
bool Maxwellian::descend(Exponents& exponents, const Exponents& step, double decrement) {
    constexpr int most_halvings = 60;
    const bool safe = decrement < safe_decrement;
    const double before = safe ? 0 : objective(moments_, exponents, state_.temperature);
    const Exponents start = exponents;
    double length = 1;
    for (int halving = 0; halving < most_halvings; ++halving, length *= 0.5) {
        for (int a = 0; a < 3; ++a) {
            auto& [constant, linear, quadratic] = exponents[a];
            linear = start[a].linear + length * step[a].linear;
            quadratic = start[a].quadratic + length * step[a].quadratic;
            constant = safe ? start[a].constant + step[a].constant
                            : -peak(layout_.nodes(a).axis, state_.velocity[a], linear, quadratic);
        }
        evaluate(exponents);
        if (safe) return true;
        const double fall = before - objective(moments_, exponents, state_.temperature);
        if (fall >= 0.25 * length * decrement) return true;
    }
    return false;
}

// The last step multiplies by 1 + step in place of exp(step). That is the very linear problem that
// Newton's method solved, so the moments come out exact.
void Maxwellian::polish(const Exponents& step) {
    perturb_gaussians(layout_, state_.velocity, step, factors_);
    for (int a = 0; a < 3; ++a) {
        AxisMoments& m = moments_[a];
        m.c2 += step[a].constant * m.c2 + step[a].linear * m.c3 + step[a].quadratic * m.c4;
        m.c1 = 0;
    }
}

std::array<double, basic_sums> Maxwellian::transverse_sums() const {
    const double total = scale_ * moments_[1].total * moments_[2].total;
    if (total == 0) return {};  // a pointwise Maxwellian that misses every node
    std::array<double, basic_sums> sums{total, 0, 0, 0};
    for (int a = 1; a < 3; ++a) {
        const double u = state_.velocity[a];
        sums[a] = total * (u + moments_[a].c1);
        sums[sum_r2] += total * (u * (u + 2 * moments_[a].c1) + moments_[a].c2);
    }
    return sums;
}

}  // namespace parakin::velocity
