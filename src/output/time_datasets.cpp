#include "output/time_datasets.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "gas/extremes.hpp"
#include "grid/cut_halo.hpp"
#include "output/decimal_time.hpp"
#include "output/distributions.hpp"
#include "output/fields.hpp"
#include "output/space_datasets.hpp"
#include "setup/model.hpp"

namespace parakin::output {
namespace {

constexpr const char* earlier_group = "/earlier";

std::vector<Primitive> read_gases(const TimeDatasets::BoxReader& file, const Piece& box) {
    std::vector<Primitive> gases(volume(box.extent));
    std::vector<double> values(gases.size());
    for (std::size_t m = 0; m < moment_count; ++m) {
        file("/" + field_name(m), box, values.data());
        for (std::size_t i = 0; i < values.size(); ++i)
            grid::as_doubles(std::span(&gases[i], 1))[m] = values[i];
    }
    return gases;
}

double total_of(const coupling::Diagnostic::Total& total, const double* entries) {
    return std::inner_product(total.weights.begin(), total.weights.end(), entries, 0.0);
}

// Rising rows, in runs that are short enough to stage.
std::vector<Range> runs_of(const std::vector<int>& rows, std::size_t row_size) {
    std::vector<Range> runs;
    for (const int row : rows) {
        const bool extends = !runs.empty() && runs.back().end == row &&
                             (runs.back().size() + 1) * row_size <= staged_values;
        if (!extends) runs.push_back({row, row});
        ++runs.back().end;
    }
    return runs;
}

// `leading` is the index before the time, and `tail` the shape of an entry, if there are any.
Piece box_of(const Shape& leading, Range rows, const Entries& entries, const Shape& tail = {}) {
    Piece piece{leading, Shape(leading.size(), 1)};
    piece.offset.push_back(rows.begin);
    piece.extent.push_back(rows.size());
    return entries.within(piece, tail);
}

// Writes some entries of some rows. fill(box, rows, entries, values) gives each box of them.
template <class Fill>
void write_boxes(Writer& file, const std::string& path, const Shape& leading,
                 const std::vector<int>& rows, const Entries& entries, const Shape& tail,
                 Fill fill) {
    const auto runs = runs_of(rows, entries.count() * volume(tail));
    const auto columns = in_runs(entries, volume(tail));
    std::vector<double> staged;
    file.write(path, runs.size() * columns.size(), [&](std::size_t i) {
        const Range run = runs[i / columns.size()];
        const Entries& part = columns[i % columns.size()];
        Piece piece = box_of(leading, run, part, tail);
        staged.resize(volume(piece.extent));
        fill(piece, run, part, staged.data());
        piece.values = staged.data();
        return piece;
    });
}

// Writes some entries of some rows, where values_of(row) gives the entries of the block, end to
// end.
template <class Values>
void write_by_row(Writer& file, const std::string& path, const Shape& leading,
                  const std::vector<int>& rows, const Entries& entries, const Shape& tail,
                  Values values_of) {
    const std::size_t size = volume(tail);
    write_boxes(file, path, leading, rows, entries, tail,
                [&](const Piece& /*box*/, Range run, const Entries& part, double* staged) {
                    for (int row = run.begin; row < run.end; ++row) {
                        const std::vector<double> values = values_of(row);
                        staged =
                            std::copy_n(&values[part.local * size], part.count() * size, staged);
                    }
                });
}

std::vector<double> times_of(const TimeSettings& clock, const Timetable& times, int last) {
    std::vector<double> values(times.in(last).end);
    for (int index = 0; index < std::ssize(values); ++index)
        values[index] = decimal_time(clock, times.time_of(times.row(index)));
    return values;
}

Shape tail_of(const coupling::Diagnostic& diagnostic) {
    return Shape(diagnostic.scales.size() - 2, diagnostic.length);
}

}  // namespace

TimeDatasets::TimeDatasets(setup::Simulation& simulation, const parallel::Ranks& ranks, int last)
    : settings_(simulation.solved_case().settings),
      simulation_(simulation),
      ranks_(ranks),
      grid_(simulation.grid()),
      last_(last),
      times_(setup::output_times(settings_)) {
    const std::set<int> saved = setup::saved_slices(settings_);
    saved_.assign(saved.begin(), saved.upper_bound(last));
}

// A later window's start is the end of the one before, which has written it.
Range TimeDatasets::own_slices() const {
    const drivers::Trajectory& trajectory = simulation_.trajectory();
    return {trajectory.first == 0 ? 0 : trajectory.first + 1,
            std::min(trajectory.first + trajectory.slices, last_) + 1};
}

std::vector<TimeDatasets::Dataset> TimeDatasets::datasets() const {
    const int begin = own_slices().begin;
    std::vector<Dataset> all;
    const auto add = [&](const std::string& path, const Timetable& times,
                         const std::vector<std::string>& scales, Over over, const Shape& tail) {
        const std::size_t rows = times.in(last_).end, earlier = times.in(begin).begin;
        if (rows == 0 || path.empty()) return;
        all.push_back({path, over == Over::cells ? cell_scales(scales, grid_) : scales,
                       array_shape({rows}, over, grid_, tail), over, earlier});
    };
    for (std::size_t field = 0; field < field_count; ++field) {
        add("/" + field_name(field), times_, {"/t", "/x"}, Over::cells, {});
        if (field < moment_count) continue;
        all.back().derive = [field](const BoxReader& others, const Piece& box, double* values) {
            for (const Primitive& gas : read_gases(others, box))
                *values++ = field_value(gas, field);
        };
    }
    for (const auto& mapped : simulation_.problem().mapped_stores()) {
        if (mapped.diagnostic == nullptr) continue;
        const coupling::Diagnostic& diagnostic = *mapped.diagnostic;
        for (const std::string& path : diagnostic.datasets)
            add(path, diagnostic.times, diagnostic.scales, diagnostic.over, tail_of(diagnostic));
        for (const auto& total : diagnostic.totals) {
            add(total.dataset, diagnostic.times, {"/t"}, Over::nothing, {});
            all.back().derive = [&](const BoxReader& others, const Piece& box, double* values) {
                const std::size_t size = total.weights.size(), rows = box.extent[0];
                std::vector<double> entries(rows * size);
                others(diagnostic.datasets[0], {{box.offset[0], 0}, {rows, size}}, entries.data());
                for (std::size_t row = 0; row < rows; ++row)
                    values[row] = total_of(total, &entries[row * size]);
            };
        }
    }
    for (const char* path : {"/field", "/potential"}) {
        if (settings_.model.poisson.enabled) add(path, times_, {"/t", "/x"}, Over::cells, {});
    }
    add("/distribution/f", {setup::slicing_of(settings_.time), 1, saved_},
        {"/distribution/time", "/x", "/distribution/vx", "/distribution/vy", "/distribution/vz"},
        Over::cells, cell_shape(simulation_.layout()));
    return all;
}

void TimeDatasets::create(Writer& file) const {
    file.list("/t", times_of(settings_.time, times_, last_));
    file.mark_axis("/t", 'T');
    write_space(file, grid_, settings_.has_kinetic_solver(), ranks_.time().is_root());

    const auto scales_of_f = [&](const std::string& group, const Timetable& times, int axes) {
        if (times.in(last_).end == 0) return;
        file.list(group + "/time", times_of(settings_.time, times, last_));
        write_velocities(file, group, std::span(settings_.velocity.axes).first(axes));
    };
    scales_of_f("/distribution", {setup::slicing_of(settings_.time), 1, saved_}, 3);
    scales_of_f("/marginal", setup::marginal_times(settings_), 1);

    for (const Dataset& dataset : datasets()) {
        file.create(dataset.path, dataset.shape);
        file.label(dataset.path, dataset.scales);
    }
    // VTK takes its grid from the first array that it meets, so the widths come after the fields.
    for (int a = 0; a < grid_.dimensions(); ++a) {
        const std::string name(1, "xy"[a]);
        file.list("/d" + name, settings_.space.widths(a));
        file.label("/d" + name, {"/" + name});
    }
}

std::vector<double> TimeDatasets::masked(std::vector<double> cells) const {
    for (int cell = 0; grid_.bodies() > 0 && cell < grid_.cells(); ++cell) {
        if (grid_.solid(cell) != 0) cells[cell] = std::nan("");
    }
    return cells;
}

void TimeDatasets::write_window(Writer& file) const {
    const drivers::Trajectory& trajectory = simulation_.trajectory();
    const Range slices = own_slices();
    const MomentRows rows(times_, slices, simulation_, ranks_.time());
    write_moments(file, "/", {}, rows, field_count);
    for (const auto& mapped : simulation_.problem().mapped_stores()) {
        if (mapped.diagnostic != nullptr) write_diagnostic(file, mapped);
    }
    if (settings_.model.poisson.enabled) write_field(file, rows);

    const Range saved = Timetable(setup::slicing_of(settings_.time), 1, saved_).in(slices);
    std::vector<int> in_window;
    for (int i = saved.begin; i < saved.end; ++i) in_window.push_back(saved_[i] - trajectory.first);
    if (!in_window.empty())
        write_distributions(file, "/distribution/f", saved.begin, in_window, simulation_, ranks_);
}

void TimeDatasets::save_earlier(const BoxReader& result, Writer& checkpoint) const {
    for (const Dataset& dataset : datasets()) {
        if (dataset.earlier == 0 || dataset.derive) continue;
        Dataset copy = dataset;
        copy.path = earlier_group + dataset.path;
        copy.shape[0] = dataset.earlier;
        checkpoint.create(copy.path, copy.shape);
        copy_rows(result, dataset.path, checkpoint, copy, {});
    }
}

void TimeDatasets::load_earlier(const BoxReader& checkpoint, Writer& result) const {
    const BoxReader saved = [&](const std::string& path, const Piece& box, double* values) {
        checkpoint(earlier_group + path, box, values);
    };
    for (const Dataset& dataset : datasets()) {
        const BoxReader derived = [&](const std::string& /*path*/, const Piece& box,
                                      double* values) { dataset.derive(saved, box, values); };
        copy_rows(dataset.derive ? derived : saved, dataset.path, result, dataset, {});
    }
}

void TimeDatasets::copy_earlier(const BoxReader& from, Writer& to) const {
    for (const Dataset& dataset : datasets()) copy_rows(from, dataset.path, to, dataset, {});
}

std::vector<Moments> TimeDatasets::moments(const BoxReader& result, int slice) const {
    const int row = slice * times_.samples();
    const Entries all{Shape(grid_.dimensions()), all_entries(Over::cells, grid_)};
    std::vector<Moments> cells;
    for (const Primitive& gas : read_gases(result, box_of({}, {row, row + 1}, all)))
        cells.push_back(std::isnan(gas.density) ? Moments() : conserved(gas));
    return cells;
}

void TimeDatasets::add_iterate(Writer& file, std::size_t index) const {
    make_room_for_iterate(file, index);
    write_moments(
        file, "/iterates/", {index},
        {{setup::slicing_of(settings_.time), 1}, {0, last_ + 1}, simulation_, ranks_.time()},
        moment_count);
}

void TimeDatasets::copy_iterates(const BoxReader& from, Writer& to, std::size_t count) const {
    const std::size_t times = last_ + 1;
    for (std::size_t index = 0; index < count; ++index) {
        make_room_for_iterate(to, index);
        for (const std::string name : primitive_names) {
            const Dataset iterate{"/iterates/" + name,
                                  {},
                                  array_shape({times}, Over::cells, grid_),
                                  Over::cells,
                                  times};
            copy_rows(from, iterate.path, to, iterate, {index});
        }
    }
}

void TimeDatasets::label_iterates(Writer& file, std::size_t count) const {
    const std::string times = times_.samples() == 1 ? "/t" : "/iterates/time";
    file.list("/iterates/iteration", counting(count, 0));
    if (times != "/t")
        file.list(times, times_of(settings_.time, {setup::slicing_of(settings_.time), 1}, last_));
    for (const std::string name : primitive_names)
        file.label("/iterates/" + name, cell_scales({"/iterates/iteration", times, "/x"}, grid_));
}

void TimeDatasets::make_room_for_iterate(Writer& file, std::size_t index) const {
    const std::size_t times = last_ + 1;
    for (const std::string name : primitive_names) {
        if (index == 0)
            file.create("/iterates/" + name, array_shape({0, times}, Over::cells, grid_));
        file.grow("/iterates/" + name, array_shape({index + 1, times}, Over::cells, grid_));
    }
}

// The target's earlier rows, from the same places of the dataset `source`.
void TimeDatasets::copy_rows(const BoxReader& from, const std::string& source, Writer& to,
                             const Dataset& target, const Shape& leading) const {
    const Range mine = part_of({0, static_cast<int>(target.earlier)}, ranks_.time());
    std::vector<int> rows(mine.size());
    std::iota(rows.begin(), rows.end(), mine.begin);
    const Entries owned = owned_entries(target.over, grid_);
    write_boxes(to, target.path, leading, rows, owned,
                {target.shape.begin() + 1 + std::ssize(owned.extent), target.shape.end()},
                [&](const Piece& box, Range /*rows*/, const Entries& /*entries*/, double* values) {
                    from(source, box, values);
                });
}

void TimeDatasets::write_moments(Writer& file, const std::string& group, const Shape& leading,
                                 const MomentRows& rows, std::size_t fields) const {
    const std::vector<int>& mine = rows.mine();
    std::vector<double> densest(mine.size());
    for (std::size_t i = 0; i < mine.size(); ++i)
        densest[i] = largest_density(rows.moments(mine[i]));
    grid_.group().maximum(densest);

    // Every cell shows the mean of its gas, so that the result has the totals of the run.
    grid::CutMoments cut(grid_);
    std::map<int, std::vector<std::pair<int, Moments>>> means;
    for (const int row : mine) {
        if (grid_.cut().volumes().empty()) break;
        const std::vector<Moments> cells = rows.moments(row);
        cut.take(cells);
        for (const auto& host : cut.divided_hosts())
            means[row].emplace_back(host.cell, cut.mean_of(host));
    }
    for (std::size_t m = 0; m < fields; ++m) {
        write_by_row(file, group + field_name(m), leading, mine, held_entries(Over::cells, grid_),
                     {}, [&](int row) {
                         const double most =
                             densest[std::ranges::lower_bound(mine, row) - mine.begin()];
                         std::vector<double> values;
                         for (const Moments& cell : rows.moments(row))
                             values.push_back(field_value(shown_gas(cell, most), m));
                         for (const auto& [cell, mean] : means[row])
                             values[cell] = field_value(shown_gas(mean, most), m);
                         return masked(std::move(values));
                     });
    }
}

// A slice that never ran has only its moments, and zeros here.
void TimeDatasets::write_diagnostic(Writer& file,
                                    const coupling::TwoScales::MappedStore& mapped) const {
    const coupling::Diagnostic& diagnostic = *mapped.diagnostic;
    const Timetable& times = diagnostic.times;
    if (times.in(last_).end == 0) return;
    const auto item_of = [&](int index) {
        return times.slice_of(times.row(index)) - simulation_.trajectory().first;
    };
    std::vector<int> mine;
    for (auto [index, end] = times.in(own_slices()); index < end; ++index) {
        if (mapped.writer(item_of(index)) == ranks_.time().rank()) mine.push_back(index);
    }
    const std::size_t length = diagnostic.length,
                      entries = mapped.store.item_size() / mapped.stride;
    const bool is_field = diagnostic.over == Over::cells && tail_of(diagnostic).empty();
    const auto values_of = [&](std::size_t part, int index) {
        std::vector<double> values(entries * length);
        const Buffer* item = mapped.store.find(item_of(index));
        const std::size_t at = times.slot(index) * diagnostic.size() + part * length;
        for (std::size_t entry = 0; item != nullptr && entry < entries; ++entry)
            std::copy_n(item->data() + entry * mapped.stride + at, length, &values[entry * length]);
        return is_field ? masked(std::move(values)) : values;
    };
    for (std::size_t part = 0; part < diagnostic.datasets.size(); ++part) {
        if (diagnostic.datasets[part].empty()) continue;
        write_by_row(file, diagnostic.datasets[part], {}, mine,
                     owned_entries(diagnostic.over, grid_), tail_of(diagnostic),
                     std::bind_front(values_of, part));
    }
    for (const auto& total : diagnostic.totals) {
        write_by_row(
            file, total.dataset, {}, mine, owned_entries(Over::nothing, grid_), {},
            [&](int index) { return std::vector{total_of(total, values_of(0, index).data())}; });
    }
}

void TimeDatasets::write_field(Writer& file, const MomentRows& rows) const {
    const field::Poisson poisson = setup::make_poisson(simulation_.solved_case()).value();
    std::vector<Moments> gas;
    std::vector<double> field(grid_.all_cells()), potential(field.size());
    std::map<int, std::vector<double>> my_field, my_potential;
    for (const int row : rows.mine()) {
        grid_.gather(rows.moments(row), gas);
        poisson.solve(gas, times_.time_of(row), field);
        poisson.integrate(field, times_.time_of(row), potential);
        my_field[row].resize(grid_.cells());
        my_potential[row].resize(grid_.cells());
        grid_.take_block(field, std::span(my_field[row]));
        grid_.take_block(potential, std::span(my_potential[row]));
    }
    const Entries block = held_entries(Over::cells, grid_);
    write_by_row(file, "/field", {}, rows.mine(), block, {},
                 [&](int row) { return my_field[row]; });
    write_by_row(file, "/potential", {}, rows.mine(), block, {},
                 [&](int row) { return my_potential[row]; });
}

}  // namespace parakin::output
