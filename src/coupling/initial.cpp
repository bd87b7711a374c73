#include "parakin/coupling/initial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "parakin/core/error.hpp"
#include "parakin/coupling/resolution.hpp"
#include "parakin/field/poisson.hpp"
#include "parakin/velocity/separable.hpp"

namespace parakin::coupling {
namespace {

using velocity::Layout;

// The parts that are given by their values at every velocity.
class Tabulated {
public:
    explicit Tabulated(const Settings& settings) : settings_(settings) {
        const auto& parts = settings.initial;
        if (std::all_of(parts.begin(), parts.end(), std::mem_fn(&InitialPart::is_maxwellian)))
            return;
        full_.emplace(Layout::full(settings.velocity.axes));
        slab_ = Buffer(full_->slab_size());
        sums_ = Buffer(velocity::all_sums * full_->width());
        values_.resize(static_cast<std::size_t>(full_->rows()) * full_->nodes(0).axis.cells);
    }

    // Their sum in one cell, in the given layout; null if there are none.
    const double* slab(int cell, const Layout& layout) {
        if (!full_) return nullptr;
        std::fill_n(slab_.data(), slab_.size(), 0.0);
        for (std::size_t index = 0; index < settings_.initial.size(); ++index) {
            if (!settings_.initial[index].is_maxwellian()) add(index, cell);
        }
        return layout.is_full() ? slab_.data()
                                : full_->reduce(slab_.data(), layout.rows(), sums_.data());
    }

private:
    void add(std::size_t index, int cell) {
        const InitialPart& part = settings_.initial[index];
        if (part.distribution) {
            evaluate(*part.distribution, fmt::format("initial.{}.distribution", index),
                     settings_.space.axis.centre(cell));
        } else {
            part.read_saved(cell, values_);
        }
        const velocity::Nodes& nodes = full_->nodes(0);
        const double* value = values_.data();
        for (int j = 0; j < nodes.axis.cells; ++j) {
            double* column = slab_.data() + nodes.position(j);
            for (int row = 0; row < full_->rows(); ++row) column[row * full_->width()] += *value++;
        }
    }

    void evaluate(const Formula& formula, const std::string& key, double x) {
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        double* value = values_.data();
        for (int j = 0; j < vx.cells; ++j) {
            for (int row = 0; row < full_->rows(); ++row, ++value) {
                const Variables at{.x = x,
                                   .vx = vx.centre(j),
                                   .vy = vy.centre(row / vz.cells),
                                   .vz = vz.centre(row % vz.cells)};
                *value = formula(at);
                if (std::isfinite(*value) && *value >= 0) continue;
                throw InputError(fmt::format(
                    "{}: must be finite and >= 0, but is {:g} at x = {:g}, v = ({:g}, {:g}, {:g})",
                    settings_.source.locate(key), *value, x, at.vx, at.vy, at.vz));
            }
        }
    }

    const Settings& settings_;
    std::optional<Layout> full_;
    Buffer slab_;
    Buffer sums_;
    std::vector<double> values_;
};

}  // namespace

void fill_initial(const Settings& settings, const Layout& layout, velocity::Distribution f) {
    velocity::Maxwellian maxwellian(layout, settings.kinetic.maxwellian);
    velocity::Separable term(layout);
    Tabulated tabulated(settings);
    for (int cell = 0; cell < f.cells(); ++cell) {
        const double x = settings.space.axis.centre(cell);
        const double* so_far = tabulated.slab(cell, layout);
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(x);
            if (!part.is_maxwellian() || state.density == 0) continue;
            if (!maxwellian.fit(state)) {
                ResolutionCheck check(settings);
                check.add(state, 0, x);
                throw InputError(check.complaint().value_or(
                    fmt::format("the initial data has no Maxwellian at x = {:g}", x)));
            }
            term.clear();
            term.add(maxwellian, 1);
            term.blend(1, std::exchange(so_far, f[cell]), f[cell]);
        }
        term.clear();
        if (so_far != f[cell]) term.blend(1, so_far, f[cell]);
    }
}

std::vector<Moments> initial_moments(const Settings& settings) {
    const Layout layout = Layout::reduced(settings.velocity.axes);
    velocity::Projector projector(layout);
    Tabulated tabulated(settings);
    std::vector<Moments> cells(settings.space.axis.cells);
    for (int i = 0; i < settings.space.axis.cells; ++i) {
        if (const double* slab = tabulated.slab(i, layout)) cells[i] = projector.project(slab);
        for (const InitialPart& part : settings.initial) {
            if (part.is_maxwellian())
                cells[i] = cells[i] + conserved(part.state(settings.space.axis.centre(i)));
        }
    }
    return cells;
}

void check_initial(const Settings& settings) {
    const std::vector<Moments> cells = initial_moments(settings);
    if (settings.model.poisson.enabled)
        field::Poisson(settings).require_neutral(cells, settings.source);
    for (int i = 0; i < settings.space.axis.cells; ++i) {
        const Primitive state = primitive(cells[i]);
        if (is_physical(state)) continue;
        throw InputError(fmt::format(
            "{}: has the density {:g} and the temperature {:g} at x = {:g}; both must be > 0",
            settings.source.locate("initial"), state.density, state.temperature,
            settings.space.axis.centre(i)));
    }
}

}  // namespace parakin::coupling
