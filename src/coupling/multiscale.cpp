#include "parakin/coupling/multiscale.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parakin/coupling/initial.hpp"
#include "parakin/coupling/resolution.hpp"
#include "parakin/coupling/state.hpp"

namespace parakin::coupling {
namespace {

using parareal::ConstState;
using parareal::SliceStore;
using parareal::State;

std::set<int> all_slices(const Settings& settings) {
    std::set<int> slices;
    for (int n = 0; n <= settings.time.slices; ++n) slices.insert(slices.end(), n);
    return slices;
}

}  // namespace

bool carries_distribution(const Settings& settings) {
    return settings.mode == Mode::kinetic ||
           (settings.mode == Mode::parareal && settings.parareal.matching);
}

std::set<int> saved_slices(const Settings& settings) {
    std::set<int> slices;
    for (const double time : settings.output.distribution) {
        slices.insert(
            static_cast<int>(std::lround(time / settings.time.end * settings.time.slices)));
    }
    return slices;
}

Multiscale::Multiscale(const Settings& settings, const CoarseModel& coarse, Timers& timers)
    : settings_(settings),
      coarse_(coarse),
      timers_(timers),
      layout_(kinetic::choose_layout(settings)),
      propagator_(settings.mode == Mode::fluid ? nullptr
                                               : kinetic::make_propagator(settings, layout_)),
      bridge_(settings, layout_),
      distributions_("distributions", SliceStore::Reader::next_slice, slabs_size() + state_size(),
                     settings.time.slices, saved_slices(settings)),
      fingerprints_("fingerprints", SliceStore::Reader::same_slice, bridge_.fingerprint_size(),
                    settings.time.slices),
      profiles_("profiles", SliceStore::Reader::nobody,
                profile_names.size() * settings.space.axis.cells, settings.time.slices,
                all_slices(settings)),
      end_fluxes_("end_fluxes", SliceStore::Reader::nobody, 2 * moment_count, settings.time.slices,
                  all_slices(settings)) {}

void Multiscale::reserve(int share) {
    if (share == 0) return;
    distributions_.reserve(measures_hidden_change() ? share + 1 : 1);
}

std::size_t Multiscale::state_size() const { return moment_count * settings_.space.axis.cells; }

void Multiscale::initialise(State state) {
    Buffer work = distributions_.take();
    fill_initial(settings_, layout_, slabs_of(work));
    if (propagator_) propagator_->begin(slabs_of(work));
    finish(0, std::move(work), state);
}

std::optional<std::string> Multiscale::coarse(int slice, ConstState from, State to) {
    std::copy(from.begin(), from.end(), to.begin());
    const std::span<Moments> cells = as_moments(to);
    const double end = settings_.time.boundary(slice);
    auto failure = coarse_.advance(cells, settings_.time.boundary(slice - 1), end);
    for (int i = 0; !failure && i < settings_.space.axis.cells; ++i) {
        if (!is_physical(primitive(cells[i]))) failure = Failure{end, i, cells[i]};
    }
    if (failure) return explain(settings_, "fluid", slice, *failure);
    return std::nullopt;
}

parareal::FineOutcome Multiscale::fine(int slice, bool exact, ConstState from, State to) {
    const double start = settings_.time.boundary(slice - 1);
    const bool continues = exact && carries_distribution(settings_);
    Buffer work = continues ? distributions_.claim(slice - 1) : distributions_.take();

    std::optional<Failure> failure;
    if (const auto cell = continues ? std::nullopt : rebuild(slice - 1, from, work)) {
        failure = Failure{start, *cell, as_moments(from)[*cell]};
    } else {
        const auto timer = timers_.measure(Phase::kinetic);
        failure = propagator_->advance(slabs_of(work), start, settings_.time.boundary(slice));
    }
    if (!failure) return {std::nullopt, finish(slice, std::move(work), to)};

    std::fill_n(work.data(), work.size(), 0.0);  // a NaN must not stay behind in the padding
    distributions_.recycle(std::move(work));
    return {explain(settings_, "kinetic", slice, *failure)};
}

bool Multiscale::admissible(ConstState state) const {
    const auto cells = as_moments(state);
    return std::all_of(cells.begin(), cells.end(),
                       [&](const Moments& cell) { return admissible(primitive(cell)); });
}

// The safeguard: in each cell, halve the correction until the density and the temperature keep a
// fifth of their values and the state can be lifted.
void Multiscale::correct(State state, ConstState correction) const {
    constexpr double least_part = 0.2;
    constexpr int most_halvings = 60;
    const auto changes = as_moments(correction);
    const auto cells = as_moments(state);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Primitive fine = primitive(cells[i]);
        Moments change = changes[i];
        for (int halving = 0; halving <= most_halvings; ++halving, change = 0.5 * change) {
            const Primitive trial = primitive(cells[i] + change);
            if (trial.density >= least_part * fine.density &&
                trial.temperature >= least_part * fine.temperature && admissible(trial)) {
                cells[i] = cells[i] + change;
                break;
            }
        }
    }
}

double Multiscale::distance(ConstState a, ConstState b) const {
    const auto first = as_moments(a);
    const auto second = as_moments(b);
    double largest = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        largest = std::max(largest, largest_difference(primitive(first[i]), primitive(second[i])));
    }
    return largest;
}

std::vector<SliceStore*> Multiscale::stores() {
    std::vector<SliceStore*> used;
    if (carries_distribution(settings_)) used.push_back(&distributions_);
    if (measures_hidden_change()) used.push_back(&fingerprints_);
    if (settings_.mode != Mode::fluid) used.insert(used.end(), {&profiles_, &end_fluxes_});
    return used;
}

velocity::ConstDistribution Multiscale::distribution(int slice, ConstState state) {
    const Buffer* held = distributions_.find(slice);
    if (settings_.mode != Mode::kinetic) {
        if (shown_.size() == 0) shown_ = distributions_.take();
        rebuild(slice, state, shown_);  // a cell that cannot be matched keeps the kinetic result
        held = &shown_;
    }
    return {held->data(), layout_.slab_size(), settings_.space.axis.cells};
}

bool Multiscale::measures_hidden_change() const {
    return settings_.mode == Mode::parareal && settings_.parareal.matching;
}

bool Multiscale::admissible(const Primitive& state) const {
    return velocity::maxwellian_exists(settings_.velocity.axes, settings_.kinetic.maxwellian,
                                       state);
}

std::size_t Multiscale::slabs_size() const {
    return velocity::Distribution::footprint(
        layout_.slab_size(), settings_.space.axis.cells + kinetic::extra_slabs(settings_));
}

velocity::Distribution Multiscale::slabs_of(Buffer& item) const {
    return {item.data(), layout_.slab_size(), settings_.space.axis.cells};
}

// work = L V + g(item). Returns the first cell where that does not exist.
std::optional<int> Multiscale::rebuild(int item, ConstState state, Buffer& work) {
    const auto timer = timers_.measure(Phase::lift);
    const int cells = settings_.space.axis.cells;
    const velocity::Distribution f = slabs_of(work);
    const Buffer* old = distributions_.find(item);
    const std::size_t extra = velocity::Distribution::footprint(layout_.slab_size(), cells);
    if (old == nullptr) {
        std::fill(work.data() + extra, work.data() + slabs_size(), 0.0);
        return bridge_.lift(as_moments(state), f);
    }
    std::copy(old->data() + extra, old->data() + slabs_size(), work.data() + extra);
    return bridge_.match({old->data(), layout_.slab_size(), cells},
                         as_moments(old->span().subspan(slabs_size())), as_moments(state), f);
}

// Projects the result of a slice and files what is kept of it. Returns the hidden change.
double Multiscale::finish(int slice, Buffer work, State state) {
    const auto timer = timers_.measure(Phase::project);
    Buffer profiles = profiles_.take();
    Buffer print = measures_hidden_change() ? fingerprints_.take() : Buffer();
    bridge_.project(slabs_of(work), as_moments(state), profiles.span(), print.span());
    profiles_.put(slice, std::move(profiles));
    if (propagator_) {
        Buffer fluxes = end_fluxes_.take();
        std::copy_n(propagator_->end_fluxes(slabs_of(work)).begin(), 2,
                    as_moments(fluxes.span()).begin());
        end_fluxes_.put(slice, std::move(fluxes));
    }

    if (carries_distribution(settings_)) {
        std::copy(state.begin(), state.end(), work.data() + slabs_size());
        distributions_.put(slice, std::move(work));
    } else {
        distributions_.recycle(std::move(work));
    }
    if (!measures_hidden_change()) return 0;
    const Buffer* before = fingerprints_.find(slice);
    const double change = bridge_.fingerprint_change(
        before != nullptr ? before->span() : ConstState(), print.span(), as_moments(state));
    fingerprints_.put(slice, std::move(print));
    return change;
}

}  // namespace parakin::coupling
