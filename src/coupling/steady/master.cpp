#include "coupling/steady/master.hpp"

#include <algorithm>
#include <cmath>

#include "core/tune.hpp"
#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"

namespace parakin::coupling {
namespace {

using velocity::Grad;

Eigen::Map<const Eigen::VectorXd> flat(const GradField& field) {
    return {field.front().values.data(), std::ssize(field) * Grad::count};
}
Eigen::Map<Eigen::VectorXd> flat(GradField& field) {
    return {field.front().values.data(), std::ssize(field) * Grad::count};
}
GradField field_of(const Eigen::VectorXd& values) {
    GradField field(values.size() / Grad::count);
    flat(field) = values;
    return field;
}

bool is_moderate(const Primitive& from, const Primitive& to) {
    const double most = TUNE(MOST, 2);
    const auto near = [&](double a, double b) { return a < most * b && b < TUNE(UP, 1e9) * a; };
    return near(from.density, to.density) && near(from.temperature, to.temperature);
}

double moderate_part(const Moments& cell, const Moments& change) {
    const Primitive from = primitive(cell);
    if (!is_physical(from)) return 0;
    for (double part = 1; part > 1e-6; part *= 0.5) {
        if (is_moderate(from, primitive(cell + part * change))) return part;
    }
    return 0;
}

}  // namespace

Master::Master(MomentModel model, grid::Grid whole, std::vector<Vector3> forces,
               const GradField& initial)
    : model_(std::move(model)),
      grid_(std::move(whole)),
      forces_(std::move(forces)),
      chambers_(grid::find_chambers(grid_)),
      invariants_(model_, grid_, chambers_, forces_, initial),
      anderson_(TUNE(DEPTH, history_depth)),
      trusted_(TUNE(TRUST, 0.2)) {}

Verdict Master::go_back() {
    anderson_.restart();
    solver_.reset();
    ++retreats_;
    since_best_ = 0;
    best_ = HUGE_VAL;
    trusted_ *= 0.3;
    damping_ = std::max(4 * damping_, TUNE(D0, 3));
    if (TUNE(V, 0) > 0) printf("  back\n");
    return {Verdict::Course::go_back};
}

Verdict Master::decide(std::span<const CellReport> reports, std::span<CellCorrection> corrections) {
    ++iteration_;
    const int cells = grid_.cells();
    GradField before(cells), swept(cells), residual(cells);
    std::vector<LocalGas> gases(cells);
    double hottest = 0, densest = 0, opacity = 0;
    for (int cell = 0; cell < cells; ++cell) {
        before[cell] = reports[cell].before;
        swept[cell] = reports[cell].swept;
        residual[cell] = reports[cell].residual;
        const Primitive state = primitive(swept[cell].conserved());
        gases[cell] = {state, is_physical(state) ? reports[cell].frequency : 0, forces_[cell]};
        densest = std::max(densest, state.density);
        opacity = std::max(opacity, gases[cell].opacity());
    }
    if (!flat(swept).allFinite() || !flat(residual).allFinite()) return go_back();
    for (const LocalGas& gas : gases) {
        if (!is_thin(gas.state.density, densest))
            hottest = std::max(hottest,
                               gas.state.temperature + dot(gas.state.velocity, gas.state.velocity));
    }
    const double length =
        std::max(grid_.axis(0).length(), grid_.dimensions() > 1 ? grid_.axis(1).length() : 0);
    const double crossing = std::sqrt(hottest > 0 ? hottest : 1) / length;
    const Variation variation(chambers_, gases, swept);

    std::vector<double> weights(cells);
    for (int cell = 0; cell < cells; ++cell) {
        const Primitive& g = gases[cell].state;
        if (!is_physical(g)) continue;
        double n = 0;
        for (int k = Grad::xx; k < Grad::count; ++k)
            n += std::pow(swept[cell][k] / (g.density * g.temperature), 2) /
                 (Grad::is_heat_flux(k) ? g.temperature : 1);
        const double tau = std::pow(gases[cell].opacity() * length / TUNE(TAU0, 3), 2);
        const double least =
            TUNE(WMIN, 0.5) / (1 + std::pow(variation.largest() / TUNE(N0, 0.3), 2));
        weights[cell] = (tau + least) / (tau + 1 + TUNE(NW, 0) * n);
    }
    double moved = 0;
    if (solver_) {
        const GradField m = variation.scaled(field_of(flat(swept) - flat(linearised_)));
        for (int cell = 0; cell < cells; ++cell)
            for (int k = 0; k <= Grad::energy; ++k)
                moved = std::max(moved, weights[cell] * std::abs(m[cell][k]));
    }
    ++since_factor_;
    bool refactor = !solver_ || moved > TUNE(MOVED, 0.15) || damping_ < 0.2 * factored_damping_ ||
                    damping_ > 2 * factored_damping_;
    GradField correction, update;
    double size = 0, step = 0;
    for (int trial = 0;; ++trial) {
        if (refactor) {
            solver_.reset();
            solver_.emplace(model_, grid_, gases,
                            crossing * (damping_ + TUNE(FLOORD, 1e-4) / (1 + opacity * length)));
            invariants_.respond(*solver_, swept);
            linearised_ = swept;
            factored_damping_ = damping_;
            since_factor_ = 0;
            anderson_.restart();
            gains_.clear();
            units_.emplace(variation);
        }
        correction = solver_->solve(residual);
        for (int cell = 0; cell < cells; ++cell)
            correction[cell] = weights[cell] * correction[cell];
        invariants_.amend(swept, correction);
        update = variation.scaled(field_of(flat(swept) + flat(correction) - flat(before)));
        if (!flat(update).allFinite()) return go_back();
        size = flat(update).norm() / std::sqrt(cells);
        step = flat(variation.scaled(correction)).norm() / std::sqrt(cells);
        if (step < TUNE(REJECT, 3) * trusted_ || trial == 3) break;
        if (TUNE(V, 0) > 0) printf("  reject %g at %g\n", step, damping_);
        damping_ = std::max(TUNE(D0, 3), damping_ * std::min(10.0, step / trusted_));
        refactor = true;
    }

    int limited = 0;
    GradField image(cells);
    for (int cell = 0; cell < cells; ++cell) {
        const double part = moderate_part(swept[cell].conserved(), correction[cell].conserved());
        limited += part < 1 && !is_thin(gases[cell].state.density, densest) ? 1 : 0;
        corrections[cell].change = part * correction[cell];
        image[cell] = swept[cell] + corrections[cell].change;
    }
    const std::vector<double> lack = invariants_.lack_of_mass(image);
    for (int cell = 0; cell < cells; ++cell) {
        corrections[cell].growth = lack[cell];
        corrections[cell].change = (1 + lack[cell]) * corrections[cell].change;
        image[cell] = (1 + lack[cell]) * image[cell];
    }

    anderson_.add(flat(image), flat(units_->scaled(field_of(flat(image) - flat(before)))));
    const GradField shift = field_of(anderson_.shift());
    double part = 1;
    for (int cell = 0; cell < cells; ++cell) {
        if (is_physical(gases[cell].state) && !is_thin(gases[cell].state.density, densest))
            part = std::min(part, moderate_part(image[cell].conserved(), shift[cell].conserved()));
    }

    if (since_factor_ > 0) {
        const double way =
            flat(variation.scaled(field_of(flat(before) - flat(last_before_)))).norm();
        gains_.push_front(way / std::max((flat(update) - flat(last_update_)).norm(), 1e-300));
        if (gains_.size() > 4) gains_.pop_back();
    }
    last_before_ = before;
    last_update_ = update;
    const double gain = gains_.size() < 2 ? 100 : std::max(1.0, std::ranges::max(gains_));
    const double round_off = 1e-14 * (1 + 0.03 * opacity * length);
    const double plain = variation.part(update, round_off);
    const double leap =
        variation.part(field_of(flat(update) + flat(variation.scaled(shift))), round_off);
    Verdict verdict;
    verdict.error = std::min(1.0, plain == 0 ? 0 : std::max(gain * plain, leap));
    if (factored_damping_ > 0)
        verdict.error = std::min(1.0, verdict.error * (1 + factored_damping_ * opacity * length));
    for (int age = 0; age < anderson_.weights().size(); ++age)
        verdict.weights[age] = part * anderson_.weights()[age];
    if (TUNE(V, 0) > 0)
        printf(
            "  %3d size %.2e plain %.2e leap %.2e gain %5.1f moved %.3f %s lim %d and %.2g damp "
            "%.2g\n",
            iteration_, size, plain, leap, gain, moved, refactor ? "F" : " ", limited, part,
            factored_damping_);
    const double badness = size * (1 + factored_damping_);
    if (badness < best_) {
        best_ = badness;
        since_best_ = 0;
        verdict.course = Verdict::Course::keep_and_go_on;
    } else if (++since_best_ > TUNE(PATIENCE, 15) || badness > 100 * best_) {
        return go_back();
    }
    damping_ =
        factored_damping_ > 0 ? damping_ * std::clamp(step / trusted_, TUNE(FALL, 0.3), 2.0) : 0;
    if (damping_ < TUNE(DMIN, 1e-2)) damping_ = 0;
    return verdict;
}

}  // namespace parakin::coupling
