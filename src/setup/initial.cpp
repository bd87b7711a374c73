#include "setup/initial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"
#include "setup/model.hpp"
#include "setup/resolution.hpp"
#include "setup/space.hpp"
#include "velocity/combine.hpp"
#include "velocity/separable.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::setup {
namespace {

using velocity::Layout;

// Adds values in the order (vx, row) to a slab.
void add_values(const Layout& layout, const double* value, double* slab) {
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        double* column = slab + nodes.position(j);
        for (int row = 0; row < layout.rows(); ++row)
            column[row * layout.width()] += layout.weight(row, j) * *value++;
    }
}

// A state that a run in the reduced layout saved.
class SavedSums {
public:
    SavedSums(const SavedStart& saved, const Layout& full, bool planar)
        : saved_(saved),
          layout_(planar ? Layout::planar(full.axes(), saved.sums == 2)
                         : Layout::reduced(full.axes(), saved.sums)),
          fit_(full, layout_),
          projector_(layout_),
          values_(layout_.slab_size()),
          sums_(layout_.slab_size()),
          spread_(full.slab_size()) {}

    [[nodiscard]] bool suffices_for(const Layout& layout) const {
        if (layout.is_planar() || layout_.is_planar())
            return layout.is_planar() && layout.rows() == layout_.rows();
        return !layout.is_full() && layout.rows() <= layout_.rows();
    }

    const double* sums(int cell) {
        saved_.read(cell, values_.span().first(std::size_t{1} * layout_.rows() *
                                               layout_.nodes(0).axis.cells));
        std::ranges::fill(sums_.span(), 0.0);
        add_values(layout_, values_.data(), sums_.data());
        return sums_.data();
    }

    // An f with the saved sums, in the full layout.
    const double* spread(int cell) {
        const Primitive gas = primitive(projector_.project(sums(cell)));
        fit_.spread(gas, sums_.data(), spread_.data());
        return spread_.data();
    }

private:
    const SavedStart& saved_;
    Layout layout_;
    velocity::TransverseFit fit_;
    velocity::Projector projector_;
    Buffer values_;
    Buffer sums_;
    Buffer spread_;
};

// The parts that are given by their values at every velocity, or by saved sums.
class Tabulated {
public:
    // `layout` is the one in which the parts are wanted, and must outlive this.
    Tabulated(const Case& run, const Layout& layout)
        : settings_(run.settings), starts_(run.saved_starts), layout_(layout) {
        const Settings& settings = run.settings;
        const auto& parts = settings.initial;
        if (std::all_of(parts.begin(), parts.end(), std::mem_fn(&InitialPart::is_maxwellian)))
            return;
        full_.emplace(Layout::full(settings.velocity.axes));
        slab_ = Buffer(full_->slab_size());
        if (!layout.is_full()) sums_ = Buffer(layout.slab_size());
        if (layout.is_planar()) over_vz_.emplace(*full_, layout);
        values_.resize(static_cast<std::size_t>(full_->rows()) * full_->nodes(0).axis.cells);
        for (const auto& [index, saved] : starts_) {
            if (saved.sums > 0) saved_.emplace_back(saved, *full_, settings.space.y.has_value());
        }
    }

    // The sum of the tabulated parts in one cell; null if there are none.
    const double* slab(int cell) {
        const Layout& layout = layout_;
        if (!full_) return nullptr;
        std::fill_n(slab_.data(), slab_.size(), 0.0);
        for (std::size_t index = 0; index < settings_.initial.size(); ++index) {
            const InitialPart& part = settings_.initial[index];
            if (part.distribution || (!part.file.empty() && starts_.at(index).sums == 0))
                add(index, cell);
        }
        weigh_negative_part(cell);
        for (SavedSums& saved : saved_) {
            if (!saved.suffices_for(layout)) add_to(slab_, full_->slab_size(), saved.spread(cell));
        }
        if (!layout.is_full()) {
            if (over_vz_) {
                over_vz_->sum(slab_.data(), sums_.data());
            } else {
                full_->reduce(slab_.data(), layout.rows(), sums_.data());
            }
            for (SavedSums& saved : saved_) {
                if (saved.suffices_for(layout)) add_to(sums_, layout.slab_size(), saved.sums(cell));
            }
            return sums_.data();
        }
        const std::ptrdiff_t width = layout.width();
        for (int row = 0; row < layout.rows(); ++row) {  // a folded layout's rows move forward
            const int whole = full_->row_of(row / layout.stored(2), row % layout.stored(2));
            if (whole != row) std::copy_n(&slab_[whole * width], width, &slab_[row * width]);
        }
        return slab_.data();
    }

    // The cell, among those evaluated so far, whose negative values weigh most against its positive
    // ones, and their ratio.
    [[nodiscard]] std::pair<int, double> most_negative(double densest) const {
        std::pair<int, double> worst{0, 0};
        for (const auto& [cell, positive, negative] : negative_parts_) {
            if (!is_thin(negative, densest) && negative > worst.second * positive)
                worst = {cell, negative / positive};
        }
        return worst;
    }

private:
    struct Masses {
        int cell;
        double positive = 0;
        double negative = 0;
    };

    static void add_to(Buffer& total, std::ptrdiff_t size, const double* values) {
        velocity::combine(size, {1, total.data()}, {1, values}, total.data());
    }

    void weigh_negative_part(int cell) {
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        const double volume = vx.width() * vy.width() * vz.width();
        Masses masses{cell};
        for (const double value : slab_.span())
            (value < 0 ? masses.negative : masses.positive) += volume * std::abs(value);
        if (masses.negative > 0) negative_parts_.push_back(masses);
    }

    void add(std::size_t index, int cell) {
        const InitialPart& part = settings_.initial[index];
        if (part.distribution) {
            evaluate(*part.distribution, fmt::format("initial.{}.distribution", index),
                     settings_.space.centre(cell));
        } else {
            starts_.at(index).read(cell, values_);
        }
        add_values(*full_, values_.data(), slab_.data());
    }

    void evaluate(const Formula& formula, const std::string& key, Variables at) {
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        double* value = values_.data();
        for (int j = 0; j < vx.cells; ++j) {
            for (int row = 0; row < full_->rows(); ++row, ++value) {
                at.vx = vx.centre(j);
                at.vy = vy.centre(row / vz.cells);
                at.vz = vz.centre(row % vz.cells);
                *value = formula(at);
                if (std::isfinite(*value)) continue;
                throw InputError(
                    fmt::format("{}: must be finite, but is {:g} at {}, v = ({:g}, {:g}, {:g})",
                                settings_.source.locate(key), *value,
                                describe_place(settings_.space, at), at.vx, at.vy, at.vz));
            }
        }
    }

    const Settings& settings_;
    const SavedStarts& starts_;
    const Layout& layout_;
    std::optional<Layout> full_;
    std::optional<velocity::TransverseFit> over_vz_;
    Buffer slab_;
    Buffer sums_;
    std::vector<double> values_;
    std::deque<SavedSums> saved_;
    std::vector<Masses> negative_parts_;
};

// `tabulated` must have been made for `layout`.
std::vector<Moments> moments_of(const Settings& settings, const Layout& layout,
                                Tabulated& tabulated) {
    velocity::Projector projector(layout);
    std::vector<Moments> cells(settings.space.cells());
    for (int i = 0; i < std::ssize(cells); ++i) {
        const Variables place = settings.space.centre(i);
        if (settings.space.solid_at(place) != 0) continue;
        if (const double* slab = tabulated.slab(i)) cells[i] = projector.project(slab);
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(place.x, place.y);
            if (part.is_maxwellian() && !is_vacuum(state.density))
                cells[i] = cells[i] + conserved(state);
        }
    }
    return cells;
}

}  // namespace

void fill_initial(const Case& run, const Layout& layout, velocity::Distribution f,
                  const std::function<int(int)>& global) {
    const Settings& settings = run.settings;
    velocity::Maxwellian maxwellian(layout, settings.kinetic.maxwellian);
    velocity::Separable term(layout);
    Tabulated tabulated(run, layout);
    for (int cell = 0; cell < f.cells(); ++cell) {
        const Variables place = settings.space.centre(global(cell), settings.time.start);
        if (settings.space.solid_at(place) != 0) {
            std::fill_n(f[cell], layout.slab_size(), 0.0);
            continue;
        }
        const double* so_far = tabulated.slab(global(cell));
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(place.x, place.y);
            if (!part.is_maxwellian() || is_vacuum(state.density)) continue;
            if (!maxwellian.fit(state)) {
                ResolutionCheck check(settings);
                check.add(state, place);
                throw InputError(
                    check.complaint().value_or("the initial data has no Maxwellian at " +
                                               describe_place(settings.space, place)));
            }
            term.clear();
            term.add(maxwellian, 1);
            term.blend(1, std::exchange(so_far, f[cell]), f[cell]);
        }
        term.clear();
        if (so_far != f[cell]) term.blend(1, so_far, f[cell]);
    }
}

std::vector<Moments> initial_moments(const Case& run) {
    const Layout layout = Layout::reduced(run.settings.velocity.axes);
    Tabulated tabulated(run, layout);
    return moments_of(run.settings, layout, tabulated);
}

bool has_saved_start(const Settings& settings) {
    return std::ranges::any_of(settings.initial,
                               [](const InitialPart& part) { return !part.file.empty(); });
}

// Streams that differ along one axis leave the other axes as cold as they are themselves. A formula
// in v is costly, so a few cells stand for all.
double hottest_initial_stream(const Case& run) {
    const Settings& settings = run.settings;
    constexpr int samples = 16;
    if (has_saved_start(settings)) return HUGE_VAL;
    const Layout layout = Layout::reduced(settings.velocity.axes);
    Tabulated tabulated(run, layout);
    velocity::Projector projector(layout);
    double hottest = 0;
    for (int cell = 0; cell < settings.space.cells(); ++cell) {
        const Variables place = settings.space.centre(cell);
        if (settings.space.solid_at(place) != 0) continue;
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(place.x, place.y);
            if (part.is_maxwellian() && !is_vacuum(state.density))
                hottest = std::max(hottest, state.temperature);
        }
        const bool is_sample = cell % (1 + settings.space.cells() / samples) == 0;
        const double* slab = is_sample ? tabulated.slab(cell) : nullptr;
        if (slab == nullptr) continue;
        const Primitive state = primitive(projector.project(slab));
        if (!is_physical(state)) continue;
        const double excess_x = projector.non_equilibrium(state).stress[0][0] / state.density;
        hottest = std::max(hottest, state.temperature + std::min(excess_x, -excess_x / 2));
    }
    return hottest > 0 ? hottest : HUGE_VAL;
}

CheckedInitial check_initial(const Case& run) {
    const Settings& settings = run.settings;
    constexpr double notable_part = 0.02;  // of negative mass, as in Grad's f with q ≈ ρθ^(3/2)
    constexpr double largest_part = 0.2;
    const std::string key = settings.source.locate("initial");
    const auto place = [&](int cell) {
        return describe_place(settings.space, settings.space.centre(cell));
    };
    const Layout layout = Layout::reduced(settings.velocity.axes);
    Tabulated tabulated(run, layout);
    std::vector<Moments> cells = moments_of(settings, layout, tabulated);
    const double densest = largest_density(cells);

    const auto [worst, part] = tabulated.most_negative(densest);
    const std::string negative =
        fmt::format("{}: f is negative in places, and at {} those weigh {:.2g}% of the rest", key,
                    place(worst), 100 * part);
    if (part > largest_part) throw InputError(negative + "; only its far tails may be");

    const auto feeds = [](const BoundarySettings& end) { return end.absorbed() > 0; };
    for (int i = 0; i < std::ssize(cells); ++i) {
        const Primitive state = primitive(cells[i]);
        if (is_gas_or_vacuum(state) || is_thin(state.density, densest)) continue;
        throw InputError(
            fmt::format("{}: has the density {:g} and the temperature {:g} at {}; both must be > 0",
                        key, state.density, state.temperature, place(i)));
    }
    if (densest == 0 && std::ranges::none_of(settings.space.ends(), feeds))
        throw InputError(key +
                         ": has no gas, and no end is an inflow or evaporates; the density must be "
                         "> 0 somewhere");
    if (const auto poisson = make_poisson(run))
        poisson->require_neutral(cells, settings.source.locate("model.poisson.background"));
    if (part <= notable_part) return {std::move(cells), std::nullopt};
    return {std::move(cells),
            negative + "; the run conserves the moments, but it is that of no real gas"};
}

}  // namespace parakin::setup
