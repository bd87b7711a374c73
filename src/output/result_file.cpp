#include "parakin/output/result_file.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "parakin/core/version.hpp"
#include "parakin/coupling/state.hpp"
#include "parakin/field/poisson.hpp"

namespace parakin::output {
namespace {

constexpr int format_version = 1;
constexpr std::size_t staged_values = std::size_t{1} << 20U;  // rearranged in memory at one time

constexpr std::array<const char*, coupling::moment_count> moment_names{
    "density", "velocity_x", "velocity_y", "velocity_z", "temperature"};

constexpr std::array<const char*, coupling::moment_count> flux_names{
    "mass_flux", "momentum_flux_x", "momentum_flux_y", "momentum_flux_z", "energy_flux"};

std::array<double, coupling::moment_count> moment_values(const Moments& moments) {
    const auto [density, u, temperature] = primitive(moments);
    return {density, u[0], u[1], u[2], temperature};
}

std::vector<double> centres(const Axis& axis) {
    std::vector<double> values(axis.cells);
    for (int i = 0; i < axis.cells; ++i) values[i] = axis.centre(i);
    return values;
}

std::vector<double> counting(std::size_t count, double first) {
    std::vector<double> values(count);
    std::iota(values.begin(), values.end(), first);
    return values;
}

// Consecutive rows of a dataset.
struct Run {
    std::size_t first;
    std::size_t count;
};

// The rows of which `is_mine` holds, in runs that are short enough to stage.
template <class Predicate>
std::vector<Run> runs_of(std::size_t rows, std::size_t row_size, Predicate is_mine) {
    std::vector<Run> runs;
    for (std::size_t row = 0; row < rows; ++row) {
        if (!is_mine(static_cast<int>(row))) continue;
        const bool extends = !runs.empty() && runs.back().first + runs.back().count == row &&
                             (runs.back().count + 1) * row_size <= staged_values;
        if (!extends) runs.push_back({row, 0});
        ++runs.back().count;
    }
    return runs;
}

// This rank's part, when all take equal parts.
std::vector<Run> share_of_rows(std::size_t rows, std::size_t row_size,
                               const comm::Communicator& ranks) {
    const Range mine = share(static_cast<int>(rows), ranks.size(), ranks.rank());
    return runs_of(rows, row_size, [&](int row) { return mine.contains(row); });
}

// From the rows of a full slab to the order (vx, vy, vz).
void append_transposed(const velocity::Layout& layout, const double* slab,
                       std::vector<double>& out) {
    for (int j = 0; j < layout.nodes(0).axis.cells; ++j) {
        const double* column = slab + layout.nodes(0).position(j);
        for (int row = 0; row < layout.rows(); ++row) out.push_back(column[row * layout.width()]);
    }
}

}  // namespace

std::string result_name(const Settings& settings) {
    if (!settings.output.file.empty()) return settings.output.file;
    const std::string stem = std::filesystem::path(settings.source.file).stem().string();
    constexpr std::array<const char*, 3> endings{".h5", ".kinetic.h5", ".fluid.h5"};
    return (stem.empty() ? "parakin" : stem) + endings.at(static_cast<std::size_t>(settings.mode));
}

ResultFile::ResultFile(const Settings& settings, const comm::Communicator& ranks)
    : settings_(settings),
      ranks_(ranks),
      times_(settings.time.slices + 1),
      cells_(settings.space.axis.cells) {}

void ResultFile::add_iterate(std::span<const double> states) {
    if (!keeps_iterates()) return;
    make_room_for_iterate(writer(), iterates_);
    write_moments("/iterates/", {iterates_++}, states);
}

template <class Source>
void ResultFile::copy_iterates(const Source& from, Writer& to) const {
    const auto runs = share_of_rows(times_, cells_, ranks_);
    std::vector<double> staged;
    for (std::size_t index = 0; index < iterates_; ++index) {
        make_room_for_iterate(to, index);
        for (const char* name : moment_names) {
            const std::string path = std::string("/iterates/") + name;
            to.write(path, runs.size(), [&](std::size_t i) {
                staged.resize(runs[i].count * cells_);
                Piece piece{{index, runs[i].first, 0}, {1, runs[i].count, cells_}, staged.data()};
                from.read(path, piece.offset, piece.extent, staged.data());
                return piece;
            });
        }
    }
}

void ResultFile::save_iterates(Writer& checkpoint) const {
    if (keeps_iterates()) copy_iterates(*writer_, checkpoint);
}

void ResultFile::load_iterates(const Reader& checkpoint, std::size_t count) {
    if (!keeps_iterates()) return;
    iterates_ = count;
    copy_iterates(checkpoint, writer());
}

bool ResultFile::keeps_iterates() const {
    return settings_.mode == Mode::parareal && settings_.output.iterates;
}

void ResultFile::make_room_for_iterate(Writer& file, std::size_t index) const {
    for (const char* name : moment_names) {
        const std::string path = std::string("/iterates/") + name;
        if (index == 0) file.create(path, {0, times_, cells_});
        file.grow(path, {index + 1, times_, cells_});
    }
}

void ResultFile::finish(const parareal::Trajectory& trajectory, coupling::Multiscale& problem,
                        const Record& record, Timers& timers) {
    {
        const auto timer = timers.measure(Phase::output);
        Writer& file = writer();
        file.attribute("format_version", format_version);
        file.attribute("version", version);
        file.attribute("input", record.input);
        file.attribute("status", record.status);
        file.attribute("iterations", static_cast<int>(trajectory.errors.size()));
        file.attribute("layout", problem.layout().name());
        file.attribute("ranks", ranks_.size());
        file.attribute("threads", record.threads);
        file.attribute("resumed_at", record.resumed_at);

        if (iterates_ > 0) file.list("/iterates/iteration", counting(iterates_, 0));
        for (const std::string name : moment_names) {
            file.create("/" + name, {times_, cells_});
            file.label("/" + name, {"/t", "/x"});
            if (iterates_ > 0) file.label("/iterates/" + name, {"/iterates/iteration", "/t", "/x"});
        }
        write_moments("/", {}, trajectory.states.all());
        if (settings_.mode != Mode::fluid) write_profiles(problem);
        if (settings_.model.poisson.enabled) write_field(trajectory);
        if (settings_.mode == Mode::parareal) write_convergence(trajectory);
        if (!settings_.output.distribution.empty()) write_distributions(trajectory, problem);
    }
    write_timing(record, timers);
    writer().commit();
}

Writer& ResultFile::writer() {
    if (writer_) return *writer_;
    Writer& file = writer_.emplace(ranks_, result_name(settings_));
    std::vector<double> times;
    for (int n = 0; n <= settings_.time.slices; ++n) times.push_back(settings_.time.boundary(n));
    file.list("/t", times);
    file.list("/x", centres(settings_.space.axis));
    return file;
}

// Every rank has the moments, and writes an equal share of the times. `leading` is the index before
// (t, x), if the datasets have one.
void ResultFile::write_moments(const std::string& group, const Shape& leading,
                               std::span<const double> states) {
    const auto runs = share_of_rows(times_, cells_, ranks_);
    std::vector<double> staged;
    for (std::size_t m = 0; m < moment_names.size(); ++m) {
        writer().write(group + moment_names[m], runs.size(), [&](std::size_t i) {
            const auto [first, count] = runs[i];
            staged.clear();
            for (const Moments& cell :
                 coupling::as_moments(states).subspan(first * cells_, count * cells_)) {
                staged.push_back(moment_values(cell)[m]);
            }
            Piece piece{leading, Shape(leading.size(), 1), staged.data()};
            piece.offset.insert(piece.offset.end(), {first, 0});
            piece.extent.insert(piece.extent.end(), {count, cells_});
            return piece;
        });
    }
}

// An item is with the rank that last ran its slice. A slice that never ran has only its moments, so
// the root writes zeros for it.
void ResultFile::write_items(const std::string& path, const std::string& scale,
                             const parareal::SliceStore& store, const Columns& columns) {
    const auto runs = runs_of(times_, columns.count,
                              [&](int n) { return std::max(store.holder(n), 0) == ranks_.rank(); });
    std::vector<double> staged;
    writer().create(path, {times_, columns.count});
    writer().label(path, {"/t", scale});
    writer().write(path, runs.size(), [&](std::size_t i) {
        const auto [first, count] = runs[i];
        staged.clear();
        for (std::size_t row = first; row < first + count; ++row) {
            const Buffer* item = store.find(static_cast<int>(row));
            for (std::size_t c = 0; c < columns.count; ++c)
                staged.push_back(item != nullptr ? (*item)[columns.first + c * columns.stride] : 0);
        }
        return Piece{{first, 0}, {count, columns.count}, staged.data()};
    });
}

void ResultFile::write_profiles(const coupling::Multiscale& problem) {
    const auto held =
        std::min<std::size_t>(coupling::profile_names.size(), problem.layout().sums());
    for (std::size_t p = 0; p < held; ++p) {
        write_items(std::string("/") + coupling::profile_names[p], "/x", problem.profiles(),
                    {p * cells_, 1, cells_});
    }
    writer().list("/boundary/side", counting(2, 0));
    for (std::size_t m = 0; m < flux_names.size(); ++m) {
        write_items(std::string("/boundary/") + flux_names[m], "/boundary/side",
                    problem.end_fluxes(), {m, coupling::moment_count, 2});
    }
}

void ResultFile::write_field(const parareal::Trajectory& trajectory) {
    const field::Poisson poisson(settings_);
    const auto runs = share_of_rows(times_, cells_, ranks_);
    std::vector<double> staged;
    writer().create("/field", {times_, cells_});
    writer().label("/field", {"/t", "/x"});
    writer().write("/field", runs.size(), [&](std::size_t i) {
        const auto [first, count] = runs[i];
        staged.resize(count * cells_);
        for (std::size_t row = 0; row < count; ++row) {
            poisson.solve(coupling::as_moments(trajectory.states[static_cast<int>(first + row)]),
                          std::span(staged).subspan(row * cells_, cells_));
        }
        return Piece{{first, 0}, {count, cells_}, staged.data()};
    });
}

void ResultFile::write_convergence(const parareal::Trajectory& trajectory) {
    writer().list("/convergence/iteration", counting(trajectory.errors.size(), 1));
    const auto write = [&](const std::string& path, double parareal::Errors::*which) {
        std::vector<double> values;
        for (const parareal::Errors& errors : trajectory.errors) values.push_back(errors.*which);
        writer().list(path, values);
        writer().label(path, {"/convergence/iteration"});
    };
    write("/convergence/successive_error", &parareal::Errors::successive);
    if (settings_.parareal.matching)
        write("/convergence/estimated_error", &parareal::Errors::estimate);
}

void ResultFile::write_distributions(const parareal::Trajectory& trajectory,
                                     coupling::Multiscale& problem) {
    std::vector<double> times;
    std::vector<std::pair<std::size_t, int>> mine;  // the index in the dataset, and the slice
    for (const int slice : coupling::saved_slices(settings_)) {
        const int holder = problem.distributions().holder(slice);
        if ((holder >= 0 ? holder : slice % ranks_.size()) == ranks_.rank()) {
            mine.emplace_back(times.size(), slice);
        }
        times.push_back(settings_.time.boundary(slice));
    }

    const velocity::Layout& layout = problem.layout();
    std::vector<std::string> scales{"/distribution/time", "/x"};
    Shape shape{times.size(), cells_};
    writer().list(scales[0], times);
    for (int a = 0; a < 3; ++a) {
        scales.push_back(std::string("/distribution/v") + "xyz"[a]);
        shape.push_back(layout.nodes(a).axis.cells);
        writer().list(scales.back(), centres(layout.nodes(a).axis));
    }
    writer().create("/distribution/f", shape);
    writer().label("/distribution/f", scales);

    const auto runs = runs_of(cells_, layout.slab_size(), [](int) { return true; });
    std::optional<velocity::ConstDistribution> f;
    std::vector<double> staged;
    writer().write("/distribution/f", mine.size() * runs.size(), [&](std::size_t i) {
        const auto [index, slice] = mine[i / runs.size()];
        const auto [first, count] = runs[i % runs.size()];
        if (first == 0) f = problem.distribution(slice, trajectory.states[slice]);
        staged.clear();
        for (std::size_t cell = first; cell < first + count; ++cell) {
            append_transposed(layout, (*f)[static_cast<int>(cell)], staged);
        }
        return Piece{
            {index, first, 0, 0, 0}, {1, count, shape[2], shape[3], shape[4]}, staged.data()};
    });
}

void ResultFile::write_timing(const Record& record, const Timers& timers) {
    const std::vector<double> seconds = ranks_.collect(timers.seconds());
    writer().list("/timing/rank", counting(ranks_.size(), 0));
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
        std::vector<double> values;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size())
            values.push_back(seconds[i]);
        const std::string path = std::string("/timing/") + phase_names[phase];
        writer().list(path, values);
        writer().label(path, {"/timing/rank"});
    }
    writer().list("/timing/iteration", counting(record.step_seconds.size(), 0));
    writer().list("/timing/per_iteration", record.step_seconds);
    writer().label("/timing/per_iteration", {"/timing/iteration"});
}

}  // namespace parakin::output
