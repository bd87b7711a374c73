#include "advice/accuracy/measured/cell_means.hpp"

#include <cmath>
#include <functional>
#include <memory>

#include "advice/accuracy/measured/coarsening.hpp"
#include "setup/ends.hpp"

namespace parakin::advice {
namespace {

// The parts that the run's faces cut from each cell of the companion.
class Parts {
public:
    Parts(const setup::Case& run, const SpaceSettings& space) : grid_(run.grid()) {
        for (int a = 0; a < space.dimensions(); ++a) {
            axes_.push_back(setup::space_axis(space, a));
            overlaps_.push_back(overlaps(run.settings.space.faces(a), space.faces(a)));
        }
    }

    // The mean over the cell at a place, or over its side across the axis `kept`. A formula need
    // not hold in a body, so near one it is taken at the place itself.
    [[nodiscard]] double mean(const Formula& formula, const Formula& weight, const Variables& place,
                              std::optional<int> kept) const {
        double sum = 0, total = 0;
        for (const Overlap& y : along(1, place.y, kept)) {
            for (const Overlap& x : along(0, place.x, kept)) {
                if (!grid_.is_whole(grid_.number({x.cell, y.cell}))) return formula(place);
                const Variables middle{.x = x.middle, .t = place.t, .y = y.middle};
                const double share = x.length * y.length * weight(middle);
                if (is_vacuum(share)) continue;
                sum += share * formula(middle);
                total += share;
            }
        }
        return std::isfinite(sum / total) ? sum / total : formula(place);
    }

private:
    [[nodiscard]] std::vector<Overlap> along(int a, double place, std::optional<int> kept) const {
        if (a == kept || a >= std::ssize(axes_)) return {{grid_.axis(a).cell_at(place), place, 1}};
        return overlaps_[a][axes_[a].cell_at(place)];
    }

    grid::Grid grid_;  // the run's
    std::vector<grid::SpaceAxis> axes_;
    std::vector<std::vector<std::vector<Overlap>>> overlaps_;
};

class Averager {
public:
    Averager(const setup::Case& run, const SpaceSettings& space)
        : parts_(std::make_shared<const Parts>(run, space)) {}

    void operator()(Formula& formula, const Formula& weight = 1,
                    std::optional<int> kept = {}) const {
        if (formula.is_constant() || !formula.uses_place()) return;
        const auto mean = [=, parts = parts_](const Variables& place) {
            return parts->mean(formula, weight, place, kept);
        };
        Formula::BoundsFunction bounds;
        if (formula.has_bounds()) bounds = std::bind_front(&Formula::bounds, formula);
        formula = Formula(formula.text(), mean, bounds, formula.uses_time(), true);
    }

    void operator()(BoundarySettings& side, int across) const {
        const Formula weight = side.absorbed() > 0 ? side.timed.density.value_or(1) : 1;
        TimedGas& gas = side.timed;
        auto& [ux, uy, uz] = gas.velocity;
        for (auto* formula : {&ux, &uy, &uz, &gas.temperature}) {
            if (*formula) (*this)(**formula, weight, across);
        }
        for (auto* formula : {&gas.density, &gas.pressure, &side.varying_accommodation,
                              &side.varying_thermal_accommodation}) {
            if (*formula) (*this)(**formula, 1, across);
        }
    }

private:
    std::shared_ptr<const Parts> parts_;
};

}  // namespace

void take_cell_means(const setup::Case& run, Settings& companion) {
    SpaceSettings& space = companion.space;
    const Averager average(run, space);
    for (InitialPart& part : companion.initial) {
        if (!part.is_maxwellian()) continue;
        for (Formula& component : part.velocity) average(component, part.density);
        average(part.temperature, part.density);
        average(part.density);
    }
    // A force in t is evaluated in every step, where the mean would cost as much as the run.
    for (Formula& component : companion.model.force) {
        if (!component.uses_time()) average(component);
    }
    if (auto& background = companion.model.poisson.background) average(*background);
    // A side in parts has the true edges of those parts on any cells.
    for (int side = 0; space.y && side < 4; ++side) {
        if (space.earlier_parts.at(side).empty()) average(space.side(side), side / 2);
    }
}

}  // namespace parakin::advice
