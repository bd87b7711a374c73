#include "coupling/two_scales.hpp"

#include <algorithm>
#include <utility>

#include "gas/extremes.hpp"

namespace parakin::coupling {

using drivers::ConstState;
using drivers::Item;
using drivers::SliceStore;
using drivers::State;

TwoScales::TwoScales(Parts parts, Timers& timers)
    : parts_(std::move(parts)),
      timers_(timers),
      projection_(parts_.layout, parts_.grid.cells(), parts_.grid.dimensions()) {
    using Reader = SliceStore::Reader;
    const std::size_t cells = parts_.grid.cells();
    if (parts_.carries_distribution) {
        stores_.push_back({{"distributions", Reader::next_slice, slabs_size() + state_size(), 0},
                           [this] { return distribution_maps(); }});
    }
    if (parts_.matches) {
        const ArrayMap map = parts_.transfer->fingerprint_map();
        stores_.push_back({{"fingerprints", Reader::same_slice, cells * map.stride, 0},
                           [map] { return std::vector{map}; }});
    }
    for (const Diagnostic& diagnostic : parts_.diagnostics) {
        const ArrayMap map = ArrayMap::packed("values", diagnostic.over,
                                              diagnostic.times.slots() * diagnostic.size());
        const std::size_t entries = ArrayMap::entries(diagnostic.over, parts_.grid);
        stores_.push_back({{diagnostic.name, Reader::nobody, entries * map.stride, 0},
                           [map] { return std::vector{map}; },
                           &diagnostic,
                           map.stride});
        measured_.resize(std::max(measured_.size(), entries * diagnostic.size()));
    }
    TwoScales::open_window(0, parts_.window);
}

void TwoScales::open_window(int first, int slices) {
    first_ = first;
    for (MappedStore& each : stores_) {
        const bool holds_f = parts_.carries_distribution && &each == &stores_.front();
        const auto is_output = [&](int slice) {
            if (holds_f) return parts_.saved_slices.contains(slice);
            return each.diagnostic != nullptr && each.diagnostic->times.in(slice).size() > 0;
        };
        std::set<int> wanted;
        for (int n = first == 0 ? 0 : 1; n <= slices; ++n) {
            if (is_output(first + n)) wanted.insert(wanted.end(), n);
        }
        // The next window starts from the last f of this one.
        if (holds_f && first + slices < parts_.slices) wanted.insert(slices);
        each.store.restart(slices, std::move(wanted));
    }
}

void TwoScales::hand_over(int slice, ConstState state) {
    if (!parts_.matches) return;
    distribution(slice, state);
    std::ranges::copy(state, work_.data() + slabs_size());
    stores_.front().store.put(slice, std::exchange(work_, Buffer()));
}

void TwoScales::reserve(int share) {
    if (share == 0) return;
    if (parts_.carries_distribution) {
        stores_.front().store.reserve(parts_.matches ? share + 1 : 1);
    } else {
        work_ = Buffer(slabs_size());
    }
}

std::size_t TwoScales::state_size() const {
    return std::size_t{moment_count} * parts_.grid.cells();
}

void TwoScales::initialise(State state, std::span<Item> items) {
    fill_initial(slabs_of(work_of(items)));
    measure_start(state, items);
}

void TwoScales::fill_initial(velocity::Distribution f) const {
    parts_.grid.group().together([&] { parts_.initial(f); });
    if (parts_.propagator) parts_.propagator->begin(f);
}

void TwoScales::measure_start(State state, std::span<Item> items) {
    Buffer& work = work_of(items);
    project(work, parts_.times.time_of(0));
    record(0, work, items);
    finish_slice(work, state, items);
}

std::optional<std::string> TwoScales::coarse(int slice, ConstState from, State to) {
    std::ranges::copy(from, to.begin());
    std::optional<std::string> failure;
    for (auto [row, end] = rows_of(slice); row < end && !failure; ++row)
        failure = advance_coarse(row, to);
    return failure;
}

std::optional<Failure> TwoScales::cross(
    int slice, const std::function<std::optional<Failure>(double, double)>& advance) const {
    std::optional<Failure> failure;
    for (auto [row, end] = rows_of(slice); row < end && !failure; ++row)
        failure =
            parts_.halts.cross(parts_.times.time_of(row - 1), parts_.times.time_of(row), advance);
    return failure;
}

// Applies G from one output time to the next, whose number is `row`.
std::optional<std::string> TwoScales::advance_coarse(int row, State state) const {
    const Timetable& times = parts_.times;
    const auto failure = parts_.halts.cross(
        times.time_of(row - 1), times.time_of(row),
        [&](double start, double end) { return parts_.transfer->advance(state, start, end); });
    if (failure) return parts_.explain("fluid", times.slice_of(row), *failure);
    return std::nullopt;
}

drivers::FineOutcome TwoScales::fine(const drivers::Slice& slice) {
    if (!parts_.propagator) return fluid_alone(slice);
    const Timetable& times = parts_.times;
    const bool carried = parts_.carries_distribution;
    Buffer& work = work_of(slice.items);
    const Range rows = rows_of(slice.index);

    std::optional<Failure> failure;
    if (!carried || (parts_.matches && !slice.exact))
        failure = rebuild(carried ? slice.items.front().read : nullptr, slice.from, work);
    if (failure) failure->time = times.time_of(rows.begin - 1);
    for (int row = rows.begin; row < rows.end && !failure; ++row) {
        {
            const auto timer = timers_.measure(Phase::kinetic);
            failure = parts_.halts.cross(
                times.time_of(row - 1), times.time_of(row), [&](double start, double end) {
                    return parts_.propagator->advance(slabs_of(work), start, end);
                });
        }
        if (!failure) failure = project(work, times.time_of(row));
        if (!failure) record(row, work, slice.items);
    }
    if (!failure) return {std::nullopt, finish_slice(work, slice.to, slice.items)};

    std::ranges::fill(work.span(), 0.0);  // a NaN must not stay behind in the padding
    return {parts_.explain("kinetic", first_ + slice.index, *failure)};
}

// The fine propagator of a run without F. A diagnostic that reads f gets L V.
drivers::FineOutcome TwoScales::fluid_alone(const drivers::Slice& slice) {
    std::ranges::copy(slice.from, slice.to.begin());
    for (auto [row, end] = rows_of(slice.index); row < end; ++row) {
        {
            const auto timer = timers_.measure(Phase::fluid);
            if (auto failure = advance_coarse(row, slice.to)) return {std::move(failure)};
        }
        const auto reads_f = [at = row](const Diagnostic& diagnostic) {
            return diagnostic.name != sampled_name && diagnostic.times.has(at);
        };
        if (std::ranges::any_of(parts_.diagnostics, reads_f)) {
            rebuild(nullptr, slice.to, work_);
            project(work_, parts_.times.time_of(row));
        }
        projection_.replace(as_moments(slice.to));
        record(row, work_, slice.items);
    }
    return {};
}

double TwoScales::distance(ConstState a, ConstState b) const {
    double largest = 0;
    for (int i = 0; i < parts_.grid.cells(); ++i) {
        largest = std::max(
            largest, largest_difference(primitive(as_moments(a)[i]), primitive(as_moments(b)[i])));
    }
    return largest;
}

SliceStore& TwoScales::add_store(std::string name, std::size_t item_size,
                                 std::function<std::vector<ArrayMap>()> maps) {
    stores_.push_back({{std::move(name), SliceStore::Reader::same_slice, item_size, parts_.window},
                       std::move(maps)});
    return stores_.back().store;
}

std::vector<SliceStore*> TwoScales::stores() {
    std::vector<SliceStore*> all;
    for (MappedStore& each : stores_) all.push_back(&each.store);
    return all;
}

std::optional<int> TwoScales::holder_of_distribution(int slice) const {
    if (!parts_.carries_distribution || stores_.front().store.holder(slice) == SliceStore::nowhere)
        return std::nullopt;
    return stores_.front().store.holder(slice);
}

velocity::ConstDistribution TwoScales::distribution(int slice, ConstState state) {
    SliceStore* store = parts_.carries_distribution ? &stores_.front().store : nullptr;
    const Buffer* held = store != nullptr ? store->find(slice) : nullptr;
    if (held == nullptr || parts_.matches) {  // otherwise the stored f has the moments V
        parts_.grid.group().together([&] {
            if (work_.size() == 0) work_ = store != nullptr ? store->take() : Buffer(slabs_size());
        });
        rebuild(held, state, work_);  // a cell that cannot be matched keeps the kinetic result
        held = &work_;
    }
    return {held->data(), parts_.layout.slab_size(), parts_.grid.cells()};
}

int TwoScales::face_slabs() const {
    return parts_.propagator ? parts_.propagator->face_slabs() : 0;
}

std::size_t TwoScales::slabs_size() const {
    return velocity::Distribution::footprint(parts_.layout.slab_size(),
                                             parts_.grid.cells() + face_slabs());
}

std::vector<ArrayMap> TwoScales::distribution_maps() const {
    std::vector maps{ArrayMap::of_slabs("f", ArrayMap::Over::cells, parts_.layout),
                     ArrayMap::packed("state", ArrayMap::Over::cells, moment_count, slabs_size())};
    if (face_slabs() > 0)
        maps.push_back(
            ArrayMap::of_slabs("g", ArrayMap::Over::faces, parts_.layout, parts_.grid.cells()));
    return maps;
}

velocity::Distribution TwoScales::slabs_of(Buffer& item) const {
    return {item.data(), parts_.layout.slab_size(), parts_.grid.cells()};
}

Buffer& TwoScales::work_of(std::span<Item> items) {
    return parts_.carries_distribution ? items.front().left : work_;
}

// work = L V + g, where g is the non-equilibrium part of `old`, or 0 without `old`.
std::optional<Failure> TwoScales::rebuild(const Buffer* old, ConstState state, Buffer& work) {
    const auto timer = timers_.measure(Phase::lift);
    const std::ptrdiff_t slab_size = parts_.layout.slab_size();
    const std::size_t faces = velocity::Distribution::footprint(slab_size, parts_.grid.cells());
    if (old == nullptr) {
        std::fill(work.data() + faces, work.data() + slabs_size(), 0.0);
        return parts_.transfer->lift(state, slabs_of(work));
    }
    std::copy(old->data() + faces, old->data() + slabs_size(), work.data() + faces);
    return parts_.transfer->match({old->data(), slab_size, parts_.grid.cells()},
                                  old->span().subspan(slabs_size()), state, slabs_of(work));
}

// Fails where f is not finite, so that no result holds a NaN.
std::optional<Failure> TwoScales::project(Buffer& work, double time) {
    const auto timer = timers_.measure(Phase::project);
    projection_.project(slabs_of(work), time);
    const auto cells = projection_.moments();
    const auto bad = std::ranges::find_if_not(cells, is_finite, primitive);
    if (bad == cells.end()) return parts_.grid.first_failure(std::nullopt);
    return parts_.grid.first_failure(Failure{time, static_cast<int>(bad - cells.begin()), *bad});
}

// Fills the diagnostics of an output time. Needs the projection of `work`.
void TwoScales::record(int row, Buffer& work, std::span<Item> items) {
    const auto timer = timers_.measure(Phase::project);
    for (std::size_t s = 0; s < stores_.size(); ++s) {
        const Diagnostic* diagnostic = stores_[s].diagnostic;
        if (diagnostic == nullptr || !diagnostic->times.has(row)) continue;
        const std::size_t size = diagnostic->size(), stride = stores_[s].stride;
        const std::size_t entries = items[s].left.size() / stride;
        diagnostic->measure(slabs_of(work), projection_,
                            std::span(measured_).first(entries * size));
        const std::size_t slot = diagnostic->times.slot(diagnostic->times.before(row));
        for (std::size_t entry = 0; entry < entries; ++entry)
            std::copy_n(&measured_[entry * size], size,
                        &items[s].left[entry * stride + slot * size]);
    }
}

// Fills the state and the fingerprint at the end of a slice, and returns the fingerprint's change.
// Needs the projection of `work`.
double TwoScales::finish_slice(Buffer& work, State state, std::span<Item> items) {
    const auto timer = timers_.measure(Phase::project);
    std::ranges::copy(projection_.moments(), as_moments(state).begin());
    if (parts_.carries_distribution) std::ranges::copy(state, work.data() + slabs_size());
    if (!parts_.matches) return 0;
    auto& [before, after] = items[1];
    return parts_.transfer->fingerprint(
        projection_, before != nullptr ? before->span() : ConstState(), after.span());
}

}  // namespace parakin::coupling
