#include "coupling/steady/master.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parakin/core/error.hpp"

namespace parakin::coupling {
namespace {

// The change is halved until ρ and θ keep half their values.
double safe_part(const Moments& cell, const Moments& change) {
    constexpr int most_halvings = 20;
    const Primitive from = primitive(cell);
    for (int halvings = 0; halvings < most_halvings && is_physical(from); ++halvings) {
        const double part = std::ldexp(1.0, -halvings);
        const Primitive to = primitive(cell + part * change);
        if (2 * to.density > from.density && 2 * to.temperature > from.temperature) return part;
    }
    return 0;
}

}  // namespace

Master::Master(MomentModel model, grid::Grid whole, std::vector<Vector3> forces,
               const GradField& initial)
    : model_(std::move(model)),
      grid_(std::move(whole)),
      forces_(std::move(forces)),
      chambers_(find_isolations(grid_, forces_, model_.time)),
      invariants_(model_, grid_, chambers_, initial),
      variation_(chambers_) {}

Verdict Master::decide(std::span<const CellReport> reports, std::span<CellCorrection> corrections) {
    check_collision_rates(reports);
    const Snapshot now(grid_, reports, forces_);
    if (!as_vector(now.residual).allFinite()) return go_back();
    variation_.measure(now);

    const GradField correction = find_correction(now);
    const GradField update = variation_.scaled(now.swept + correction - now.before);
    Verdict verdict{watch_.judge(mean_norm(update), linearisation_->damping())};
    if (verdict.course == Verdict::Course::go_back) return go_back();
    if (verdict.course == Verdict::Course::keep_and_go_on) {
        crossing_rate_ = now.crossing_rate;
        best_variation_ = variation_.largest();
    }

    const GradField shift = accelerate(now, limit(now, correction, corrections), verdict);
    verdict.error =
        estimate_.add(now, variation_, update, variation_.scaled(shift), linearisation_->damping());
    pseudo_time_.follow(mean_norm(variation_.scaled(correction)));
    // Once the iteration has gone astray, the sweeps are damped too.
    if (watch_.has_gone_back()) verdict.damping = crossing_rate_ * linearisation_->damping();
    return verdict;
}

// An iterate may stray to a gas that the formula does not serve, and the iteration then goes back.
// If that keeps happening, the steady flow has such a gas.
void Master::check_collision_rates(std::span<const CellReport> reports) {
    constexpr int most_strays = 4;
    const auto undefined = std::ranges::find_if(reports, [](const CellReport& report) {
        return !(report.frequency >= 0 && std::isfinite(report.frequency));
    });
    if (undefined == reports.end() || ++undefined_rates_ <= most_strays) return;
    const Primitive gas = primitive(undefined->before.conserved());
    throw RunError(fmt::format("model.collision_rate is no number ≥ 0 at ρ = {:g} and θ = {:g}",
                               gas.density, gas.temperature));
}

// Factors cost many iterations, so they serve as long as the iteration converges well. In a dense
// gas a small drift of u already changes the balance between convection and diffusion.
bool Master::is_stale(const Snapshot& now) const {
    constexpr double most_drift = 0.15, most_drift_if_quick = 0.4, quick_contraction = 0.3,
                     most_peclet = 2;
    if (!linearisation_) return true;
    const double wanted = pseudo_time_.damping(), factored = linearisation_->damping();
    if (wanted < 0.2 * factored || wanted > 2 * factored) return true;
    const double drift = linearisation_->drift(now, variation_);
    if (drift > (watch_.contraction() < quick_contraction ? most_drift_if_quick : most_drift))
        return true;
    return watch_.is_slow() && drift > watch_.last_size() && drift * now.thickness > most_peclet;
}

void Master::linearise(const Snapshot& now) {
    linearisation_.reset();  // two sets of factors might not fit
    linearisation_.emplace(model_, grid_, now, variation_, pseudo_time_.damping());
    invariants_.respond(*linearisation_, now.swept);
    anderson_.restart();
    estimate_.restart();
    watch_.start_stretch();
}

GradField Master::find_correction(const Snapshot& now) {
    constexpr int most_tries = 4;
    if (is_stale(now)) linearise(now);
    for (int tries = 1;; ++tries) {
        GradField correction = linearisation_->solve(now.residual);
        invariants_.amend(now.swept, correction);
        correction = linearisation_->trusted(std::move(correction));
        if (tries == most_tries || pseudo_time_.accepts(mean_norm(variation_.scaled(correction))))
            return correction;
        linearise(now);
    }
}

// The limit changes a chamber's mass, so all of its f then grows or shrinks to make up for that.
GradField Master::limit(const Snapshot& now, const GradField& correction,
                        std::span<CellCorrection> corrections) const {
    GradField image(grid_.cells());
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        corrections[cell].change =
            safe_part(now.swept[cell].conserved(), correction[cell].conserved()) * correction[cell];
        image[cell] = now.swept[cell] + corrections[cell].change;
    }
    const std::vector<double> growth = invariants_.lack_of_mass(image),
                              swept_growth = invariants_.lack_of_mass(now.swept);
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        corrections[cell] = {(1 + growth[cell]) * corrections[cell].change, growth[cell],
                             swept_growth[cell]};
        image[cell] = (1 + growth[cell]) * image[cell];
    }
    return image;
}

// All cells must take the same part of the shift, so the least that any dense cell can.
GradField Master::accelerate(const Snapshot& now, const GradField& image, Verdict& verdict) {
    const GradField update = linearisation_->variation().scaled(image - now.before);
    anderson_.add(as_vector(image), as_vector(update));
    GradField shift = as_field(anderson_.shift());
    double part = 1;
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        if (now.is_dense(cell))
            part = std::min(part, safe_part(image[cell].conserved(), shift[cell].conserved()));
    }
    std::ranges::copy((part * anderson_.weights()).eval(), verdict.weights.begin());
    return shift;
}

Verdict Master::go_back() {
    linearisation_.reset();
    pseudo_time_.distrust(best_variation_);
    watch_.go_back();
    return {.course = Verdict::Course::go_back, .damping = crossing_rate_ * pseudo_time_.damping()};
}

}  // namespace parakin::coupling
