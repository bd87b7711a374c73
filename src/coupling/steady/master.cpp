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

void require_collision_rates(std::span<const CellReport> reports) {
    for (const CellReport& report : reports) {
        if (report.frequency >= 0 && std::isfinite(report.frequency)) continue;
        const Primitive gas = primitive(report.before.conserved());
        throw RunError(fmt::format("model.collision_rate is no number ≥ 0 at ρ = {:g} and θ = {:g}",
                                   gas.density, gas.temperature));
    }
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
    if (std::isinf(best_)) require_collision_rates(reports);  // there is nothing to go back to
    const Snapshot now(grid_, reports, forces_);
    if (!as_vector(now.residual).allFinite()) return go_back();
    variation_.measure(now);
    const Variation& variation = variation_;

    const GradField correction = find_correction(now, variation);
    const GradField update = variation.scaled(
        as_field(as_vector(now.swept) + as_vector(correction) - as_vector(now.before)));
    Verdict verdict{judge(mean_norm(update))};
    if (verdict.course == Verdict::Course::go_back) return go_back();
    if (verdict.course == Verdict::Course::keep_and_go_on) {
        crossing_rate_ = now.crossing_rate;
        best_variation_ = variation.largest();
    }

    const GradField image = limit(now, correction, corrections);
    const GradField taken =
        linearisation_->variation().scaled(as_field(as_vector(image) - as_vector(now.before)));
    anderson_.add(as_vector(image), as_vector(taken));
    const GradField shift = as_field(anderson_.shift());
    double part = 1;
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        if (now.is_dense(cell))
            part = std::min(part, safe_part(image[cell].conserved(), shift[cell].conserved()));
    }
    std::ranges::copy((part * anderson_.weights()).eval(), verdict.weights.begin());

    verdict.error =
        estimate_.add(now, variation, update, variation.scaled(shift), linearisation_->damping());
    if (TUNE(V, 0) > 0)
        printf("  size %.2e err %.2e drift %.3f %s and %.2g damp %.2g var %.2g\n", last_size_,
               verdict.error, linearisation_->drift(now, variation), sizes_.size() == 1 ? "F" : " ",
               part, linearisation_->damping(), variation.largest());
    if (TUNE(V, 0) > 2) {
        Eigen::Index at;
        as_vector(update).cwiseAbs().maxCoeff(&at);
        int c = at / 13, k = at % 13;
        auto g = now.gases[c].state;
        printf(
            "     cell %d,%d k %d rho %.2e u %.2f th %.2f nu %.2g | sweep %.2e corr %.2e applied "
            "%.2e\n",
            grid_.index(c)[0], grid_.index(c)[1], k, g.density, g.velocity[0], g.temperature,
            now.gases[c].frequency, now.swept[c][k] - now.before[c][k], correction[c][k],
            corrections[c].change[k]);
    }  // TUNE
    pseudo_time_.follow(mean_norm(variation.scaled(correction)));
    if (retreats_ > 0) verdict.damping = TUNE(SD, 1) * crossing_rate_ * linearisation_->damping();
    return verdict;
}

// Factors cost many iterations, so they serve as long as the iteration converges well. In a dense
// gas a small drift of u already changes the balance between convection and diffusion.
bool Master::is_stale(const Snapshot& now, const Variation& variation) const {
    if (!linearisation_) return true;
    const double wanted = pseudo_time_.damping(), factored = linearisation_->damping();
    if (wanted < 0.2 * factored || wanted > 2 * factored) return true;
    const double drift = linearisation_->drift(now, variation);
    if (drift > (contraction_ < TUNE(FAST, 0.3) ? TUNE(MOVED2, 0.4) : TUNE(MOVED, 0.15)))
        return true;
    const bool is_slow = sizes_.size() > 2 && sizes_.back() > TUNE(SLOW, 0.25) * sizes_.end()[-3];
    return is_slow && drift > sizes_.back() && drift * now.thickness > TUNE(PECLET, 2);
}

void Master::linearise(const Snapshot& now, const Variation& variation) {
    linearisation_.reset();  // two sets of factors might not fit
    linearisation_.emplace(model_, grid_, now, variation, pseudo_time_.damping());
    invariants_.respond(*linearisation_, now.swept);
    anderson_.restart();
    estimate_.restart();
    sizes_.clear();
}

GradField Master::find_correction(const Snapshot& now, const Variation& variation) {
    constexpr int most_tries = 4;
    if (is_stale(now, variation)) linearise(now, variation);
    for (int tries = 1;; ++tries) {
        GradField correction = linearisation_->solve(now.residual);
        invariants_.amend(now.swept, correction);
        correction = linearisation_->trusted(std::move(correction));
        if (tries == most_tries || pseudo_time_.accepts(mean_norm(variation.scaled(correction))))
            return correction;
        if (TUNE(V, 0) > 0) printf("  reject %g\n", mean_norm(variation.scaled(correction)));
        linearise(now, variation);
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
    const std::vector<double> growth = invariants_.lack_of_mass(image);
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        corrections[cell] = {(1 + growth[cell]) * corrections[cell].change, growth[cell]};
        image[cell] = (1 + growth[cell]) * image[cell];
    }
    return image;
}

// While a shock travels to its place in pseudo-time, the updates need not fall. So a damped
// iteration gets more patience.
Verdict::Course Master::judge(double size) {
    constexpr double blown_up = 100, patience = 15, patience_if_damped = 60;
    contraction_ = last_size_ > 0 ? size / last_size_ : 0;
    last_size_ = size;
    sizes_.push_back(size);

    const double damping = linearisation_->damping(), undamped = size * (1 + damping);
    stalled_ =
        undamped < recent_best_ ? 0 : stalled_ + 1 / (damping > 0 ? patience_if_damped : patience);
    if (stalled_ > 1 || !(undamped <= blown_up * recent_best_) || std::isinf(undamped))
        return Verdict::Course::go_back;
    recent_best_ = std::min(recent_best_, undamped);
    if (undamped > best_) return Verdict::Course::go_on;
    best_ = undamped;
    return Verdict::Course::keep_and_go_on;
}

Verdict Master::go_back() {
    if (TUNE(V, 0) > 0) printf("  back\n");
    linearisation_.reset();
    pseudo_time_.distrust(best_variation_);
    recent_best_ = HUGE_VAL;
    ++retreats_;
    return {.course = Verdict::Course::go_back, .damping = crossing_rate_ * pseudo_time_.damping()};
}

}  // namespace parakin::coupling
