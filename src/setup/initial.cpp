#include "setup/initial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"
#include "setup/model.hpp"
#include "setup/resolution.hpp"
#include "setup/saved_part.hpp"
#include "setup/space.hpp"
#include "velocity/combine.hpp"
#include "velocity/separable.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::setup {
namespace {

using velocity::Layout;

// The parts that are given by their values at every velocity, or by a file.
class Tabulated {
public:
    // `layout` is the one in which the parts are wanted, and must outlive this.
    Tabulated(const Case& run, const Layout& layout)
        : settings_(run.settings), grid_(run.grid()), layout_(layout) {
        const Settings& settings = run.settings;
        const auto& parts = settings.initial;
        if (std::all_of(parts.begin(), parts.end(), std::mem_fn(&InitialPart::is_maxwellian)))
            return;
        full_.emplace(Layout::full(settings.velocity.axes));
        slab_ = Buffer(full_->slab_size());
        if (!layout.is_full()) sums_ = Buffer(layout.slab_size());
        if (layout.is_planar() || layout.is_quartic()) transverse_fit_.emplace(*full_, layout);
        values_.resize(static_cast<std::size_t>(full_->rows()) * full_->nodes(0).axis.cells);
        for (const auto& [index, start] : run.saved_starts)
            saved_.try_emplace(index, run, index, *full_);
        needs_full_ = std::ranges::any_of(parts, [](auto& part) { return !!part.distribution; });
        for (const auto& [index, saved] : saved_)
            needs_full_ = needs_full_ || !saved.has_sums_of(layout);
    }

    // The sum of the tabulated parts in one cell; null if there are none.
    const double* slab(int cell) {
        const Layout& layout = layout_;
        if (!full_) return nullptr;
        if (needs_full_) add_up_in_full(cell);
        if (!layout.is_full()) {
            if (!needs_full_) {
                std::ranges::fill(sums_.span(), 0.0);
            } else if (transverse_fit_) {
                transverse_fit_->sum(slab_.data(), sums_.data());
            } else {
                full_->reduce(slab_.data(), layout.rows(), sums_.data());
            }
            for (auto& [index, saved] : saved_) {
                if (saved.has_sums_of(layout)) add_to(sums_, saved.sums(layout, cell));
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

    static void add_to(Buffer& total, const double* values) {
        velocity::combine(std::ssize(total), {1, total.data()}, {1, values}, total.data());
    }

    // The parts that do not have the layout's own sums.
    void add_up_in_full(int cell) {
        std::ranges::fill(slab_.span(), 0.0);
        for (std::size_t index = 0; index < settings_.initial.size(); ++index) {
            const InitialPart& part = settings_.initial[index];
            if (part.distribution) {
                evaluate(*part.distribution, fmt::format("initial.{}.distribution", index),
                         grid_.centre(cell, 0));
                add_values(*full_, values_.data(), slab_.data());
            } else if (!part.file.empty() && saved_.at(index).is_whole()) {
                add_to(slab_, saved_.at(index).whole(cell));
            }
        }
        weigh_negative_part(cell);
        for (auto& [index, saved] : saved_) {
            if (!saved.is_whole() && !saved.has_sums_of(layout_)) add_to(slab_, saved.whole(cell));
        }
    }

    void weigh_negative_part(int cell) {
        const auto& [vx, vy, vz] = settings_.velocity.axes;
        const double volume = vx.width() * vy.width() * vz.width();
        Masses masses{cell};
        for (const double value : slab_.span())
            (value < 0 ? masses.negative : masses.positive) += volume * std::abs(value);
        if (masses.negative > 0) negative_parts_.push_back(masses);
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
    const grid::Grid& grid_;
    const Layout& layout_;
    std::optional<Layout> full_;
    std::optional<velocity::TransverseFit> transverse_fit_;
    Buffer slab_;
    Buffer sums_;
    std::vector<double> values_;
    std::map<std::size_t, SavedPart> saved_;  // by the index of the part
    bool needs_full_ = false;
    std::vector<Masses> negative_parts_;
};

// The sum of all parts, one cell at a time.
class InitialCells {
public:
    InitialCells(const Case& run, const Layout& layout)
        : settings_(run.settings),
          grid_(run.grid()),
          size_(layout.slab_size()),
          maxwellian_(layout, settings_.kinetic.maxwellian),
          term_(layout),
          tabulated_(run, layout),
          of_host_(size_) {}

    void fill(int cell, double* slab) {
        if (grid_.is_solved(cell)) return fill_solved(cell, slab);
        std::fill_n(slab, size_, 0.0);
        for (const auto& [host, share] : grid_.cut().hosts_of(cell)) {
            fill_solved(host, of_host_.data());
            velocity::combine(size_, {1, slab}, {share, of_host_.data()}, slab);
        }
    }

private:
    void fill_solved(int cell, double* slab) {
        const Variables place = grid_.centre(cell, settings_.time.start);
        const double* so_far = tabulated_.slab(cell);
        for (const InitialPart& part : settings_.initial) {
            const Primitive state = part.state(place.x, place.y);
            if (!part.is_maxwellian() || is_vacuum(state.density)) continue;
            if (!maxwellian_.fit(state)) {
                ResolutionCheck check(settings_);
                check.add(state, place);
                throw InputError(
                    check.complaint().value_or("the initial data has no Maxwellian at " +
                                               describe_place(settings_.space, place)));
            }
            term_.clear();
            term_.add(maxwellian_, 1);
            term_.blend(1, std::exchange(so_far, slab), slab);
        }
        term_.clear();
        if (so_far != slab) term_.blend(1, so_far, slab);
    }

    const Settings& settings_;
    const grid::Grid& grid_;
    std::ptrdiff_t size_;
    velocity::Maxwellian maxwellian_;
    velocity::Separable term_;
    Tabulated tabulated_;
    Buffer of_host_;
};

// A run that follows the flow in time would have gone on from f itself.
std::optional<std::string> warn_of_lost_f(const Case& run) {
    const Settings& settings = run.settings;
    if (!settings.follows_time() || !settings.has_kinetic_solver()) return std::nullopt;
    for (const auto& [index, saved] : run.saved_starts) {
        if (!saved.lost_f) continue;
        return fmt::format(
            "{}: {} holds no distribution, so f is rebuilt from its moments, stress and heat flux. "
            "To go on from f itself, write the file with output.state=true",
            settings.source.locate(fmt::format("initial.{}.file", index)),
            settings.initial[index].file);
    }
    return std::nullopt;
}

// `tabulated` must have been made for `layout`.
std::vector<Moments> moments_of(const Case& run, const Layout& layout, Tabulated& tabulated) {
    const Settings& settings = run.settings;
    const grid::Grid& grid = run.grid();
    velocity::Projector projector(layout);
    std::vector<Moments> cells(settings.space.cells());
    for (int i = 0; i < std::ssize(cells); ++i) {
        if (!grid.is_solved(i)) continue;
        const Variables place = grid.centre(i, 0);
        if (const double* slab = tabulated.slab(i)) cells[i] = projector.project(slab);
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(place.x, place.y);
            if (part.is_maxwellian() && !is_vacuum(state.density))
                cells[i] = cells[i] + conserved(state);
        }
    }
    for (const auto& [cell, tenants] : grid.cut().tenants()) {
        if (!grid.cut().is_guest(cell)) continue;
        for (const auto& [host, share] : grid.cut().hosts_of(cell))
            cells[cell] = cells[cell] + share * cells[host];
    }
    return cells;
}

}  // namespace

void fill_initial(const Case& run, const Layout& layout, velocity::Distribution f,
                  const std::function<int(int)>& global) {
    InitialCells cells(run, layout);
    for (int cell = 0; cell < f.cells(); ++cell) cells.fill(global(cell), f[cell]);
}

bool all_initial_slabs(const Case& run, const Layout& layout,
                       const std::function<bool(const double* slab)>& holds) {
    InitialCells cells(run, layout);
    Buffer slab(layout.slab_size());
    for (int cell = 0; cell < run.settings.space.cells(); ++cell) {
        cells.fill(cell, slab.data());
        if (!holds(slab.data())) return false;
    }
    return true;
}

std::vector<Moments> initial_moments(const Case& run) {
    const Layout layout = Layout::reduced(run.settings.velocity.axes);
    Tabulated tabulated(run, layout);
    return moments_of(run, layout, tabulated);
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
        if (!run.grid().is_solved(cell)) continue;
        const Variables place = run.grid().centre(cell, 0);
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
    std::vector<Moments> cells = moments_of(run, layout, tabulated);
    const double densest = largest_density(cells);

    const auto [worst, part] = tabulated.most_negative(densest);
    const std::string negative =
        fmt::format("{}: f is negative in places, and at {} those weigh {:.2g}% of the rest", key,
                    place(worst), 100 * part);
    if (part > largest_part) throw InputError(negative + "; only its far tails may be");

    const auto feeds = [](const BoundarySettings& end) {
        return end.absorbed() > 0 && (end.timed.density || end.gas.density > 0);
    };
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
    if (part <= notable_part) return {std::move(cells), warn_of_lost_f(run)};
    return {std::move(cells),
            negative + "; the run conserves the moments, but it is that of no real gas"};
}

}  // namespace parakin::setup
