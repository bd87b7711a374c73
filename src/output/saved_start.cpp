#include "output/saved_start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

#include "gas/conserved.hpp"
#include "output/arrays.hpp"
#include "output/reader.hpp"
#include "parakin/core/error.hpp"
#include "setup/ends.hpp"
#include "setup/saved_cells.hpp"

namespace parakin::output {
namespace {

// The datasets that stand for f in a result without it, after those of `primitive_names`.
constexpr std::array flux_datasets{"stress_xx",   "stress_xy",   "stress_xz",  "stress_yy",
                                   "heat_flux_x", "heat_flux_y", "heat_flux_z"};

// One time of a result: a row of the f in a group, or without a group a row of the moments.
struct Saved {
    std::string group;
    std::size_t index;
    double time;
};

// Where both groups have one time, they have the same f.
Saved find_saved(const Reader& file, const InitialPart& part, const std::vector<double>& clock) {
    std::vector<Saved> all;
    std::set<double> times;
    const auto add = [&](const std::string& group, const std::vector<double>& of_group) {
        for (std::size_t i = 0; i < of_group.size(); ++i) all.push_back({group, i, of_group[i]});
        times.insert(of_group.begin(), of_group.end());
    };
    for (const std::string group : {"/distribution", "/state"}) {
        if (file.has(group)) add(group, file.list(group + "/time"));
    }
    if (all.empty()) add("", clock);
    const double wanted = part.time.value_or(*times.rbegin());
    const auto distance = [&](const Saved& saved) { return std::abs(saved.time - wanted); };
    Saved nearest = std::ranges::min(all, {}, distance);
    if (distance(nearest) <= 1e-6 * (clock.back() - clock.front())) return nearest;
    if (nearest.group.empty()) {
        throw InputError(fmt::format("{} has no t = {:.15g}; its nearest time is {:.15g}",
                                     part.file, wanted, nearest.time));
    }
    throw InputError(fmt::format("{} has f at t = {:.15g}, and not at {:.15g}", part.file,
                                 fmt::join(times, ", "), wanted));
}

bool same_points(const std::vector<double>& saved, const std::vector<double>& ours, double width) {
    return std::ranges::equal(saved, ours,
                              [&](double a, double b) { return std::abs(a - b) <= 1e-9 * width; });
}

// The axis that has the saved nodes. The two outermost pairs of nodes show its stretch.
Axis axis_with(const std::vector<double>& nodes, const Axis& ours) {
    if (same_points(nodes, centres(ours), ours.width())) return ours;
    const int n = static_cast<int>(nodes.size());
    if (n < 2) throw InputError("the file has too few velocity nodes for a start on other ones");
    const double middle = (nodes.front() + nodes.back()) / 2, reach = nodes.back() - middle;
    double stretch =
        n < 4 ? 1 : std::log(reach / (nodes[n - 2] - middle)) / std::log((n - 1.0) / (n - 3));
    if (std::abs(stretch - 1) < 1e-9) stretch = 1;
    const double half = reach * std::pow(n / (n - 1.0), stretch);
    const Axis axis{middle - half, middle + half, n, stretch};
    if (reach > 0 && same_points(nodes, centres(axis), 1e3 * axis.width())) return axis;
    throw InputError("the file's velocity nodes are those of no velocity.range and stretch");
}

// The first release had only uniform cells, and wrote no widths.
std::vector<double> saved_faces(const Reader& file, const std::string& name, const Axis& ours) {
    const std::vector<double> points = file.list(name);
    const std::size_t n = points.size();
    if (n == 0) throw InputError("the file has no grid");
    const double mean = n > 1 ? (points.back() - points[0]) / (static_cast<double>(n) - 1)
                              : ours.upper - ours.lower;
    std::vector<double> widths(n, mean), faces;
    if (file.has("d" + name)) file.read("d" + name, {0}, {n}, widths.data());
    for (std::size_t i = 0; i < n; ++i) faces.push_back(points[i] - widths[i] / 2);
    faces.push_back(points.back() + widths.back() / 2);
    if (std::ranges::adjacent_find(faces, std::not_fn(std::less())) != faces.end())
        throw InputError("the file's cells are not in order along " + name);
    const double margin = 1e-9 * (faces.back() - faces[0]);
    if (faces[0] <= ours.lower + margin && ours.upper - margin <= faces.back()) return faces;
    throw InputError(fmt::format(
        "the file covers {} from {:g} to {:g}, and so not all of space.range, from {:g} to {:g}",
        name, faces[0], faces.back(), ours.lower, ours.upper));
}

// Reads a dataset at one time for some cells that follow each other along x. `inner` is the shape
// of a cell's values.
void read_cells(const Reader& file, const std::string& path, std::size_t time,
                const Shape& first_cell, std::size_t count, const Shape& inner, double* values) {
    Shape offset{time}, extent(first_cell.size(), 1);
    offset.insert(offset.end(), first_cell.begin(), first_cell.end());
    extent.push_back(count);
    extent.insert(extent.end(), inner.begin(), inner.end());
    offset.resize(extent.size());
    file.read(path, offset, extent, values);
}

// The cells of a result, as the readers of its datasets see them.
struct SavedFields {
    std::shared_ptr<const Reader> file;
    bool planar;
    std::size_t width;  // the cells along x

    [[nodiscard]] Shape place(std::size_t cell) const {
        return planar ? Shape{cell / width, cell % width} : Shape{cell};
    }
    // Zeros if the file lacks the field.
    [[nodiscard]] std::vector<double> field(const char* name, std::size_t time, std::size_t first,
                                            std::size_t count) const {
        std::vector<double> values(count);
        if (file->has(name)) read_cells(*file, name, time, place(first), count, {}, values.data());
        return values;
    }
    // In the order of `SavedStart::read`. A result without σyy has σyy = σzz.
    void read_moments(std::size_t time, std::size_t first, std::size_t count,
                      double* values) const {
        constexpr std::size_t size = moment_count + flux_datasets.size();
        for (std::size_t k = 0; k < size; ++k) {
            const char* name =
                k < moment_count ? primitive_names[k] : flux_datasets[k - moment_count];
            const bool derived = name == std::string("stress_yy") && !file->has(name);
            const auto column = field(derived ? "stress_xx" : name, time, first, count);
            for (std::size_t i = 0; i < count; ++i)
                values[i * size + k] = (derived ? -0.5 : 1) * column[i];
        }
    }
};

// A call of HDF5 costs as much as thousands of values. So this reads a stretch of cells along x at
// a time, and keeps one stretch for each of a few neighbouring rows.
class StretchReader {
public:
    using Read = std::function<void(std::size_t first, std::size_t count, double* values)>;

    StretchReader(std::size_t width, Read read) : width_(width), read_(std::move(read)) {}

    void operator()(std::size_t cell, std::span<double> values) {
        constexpr std::size_t values_at_once = 32768;
        const std::size_t length = 1 + values_at_once / values.size();
        const std::size_t first = cell - cell % width_ % length;
        auto& [kept_first, kept] = stretches_[cell / width_ % stretches_.size()];
        if (kept.empty() || kept_first != first) {
            const std::size_t count = std::min(length, width_ - first % width_);
            kept.resize(count * values.size());
            kept_first = SIZE_MAX;  // in case the read fails
            read_(first, count, kept.data());
            kept_first = first;
        }
        std::copy_n(&kept[(cell - first) * values.size()], values.size(), values.begin());
    }

private:
    std::size_t width_;
    Read read_;
    std::array<std::pair<std::size_t, std::vector<double>>, 8> stretches_;
};

// Sums over an axis of velocity suit any grid along it.
void open_f(const SavedFields& fields, const Saved& saved, setup::SavedStart& start) {
    const Reader& file = *fields.file;
    const std::string path = saved.group + "/f";
    const bool reduced = file.has(saved.group + "/sum");
    Shape inner;
    for (int a = 0; a < (reduced ? (fields.planar ? 2 : 1) : 3); ++a) {
        start.axes[a] = axis_with(file.list(saved.group + "/v" + "xyz"[a]), start.axes[a]);
        inner.push_back(start.axes[a].cells);
    }
    if (reduced) start.sums = static_cast<int>(inner.emplace_back(file.shape(path).back()));
    const int fewest = fields.planar ? 2 : velocity::basic_sums;
    if (reduced && start.sums != fewest && start.sums != 2 * fewest)
        throw InputError("the file holds a state of an unknown layout");
    start.values_per_cell = volume(inner);
    start.read = StretchReader(fields.width, [=](auto first, auto count, double* values) {
        read_cells(*fields.file, path, saved.index, fields.place(first), count, inner, values);
    });
}

// In 2D, a gas that shows nothing along z beyond round-off is even in vz.
void open_moments(const SavedFields& fields, std::size_t time, setup::SavedStart& start) {
    constexpr double round_off = 1e-14;
    const auto largest = [&](const char* name) {
        double most = 0;
        for (std::size_t first = 0; first < start.cells->solid.size(); first += fields.width) {
            for (const double value : fields.field(name, time, first, fields.width))
                most = std::fmax(most, std::abs(value));
        }
        return most;
    };
    start.sums = velocity::all_sums;
    if (fields.planar) {
        const double speed = std::sqrt(largest("temperature"));
        const double fluxes = (largest("stress_xz") + largest("heat_flux_z") / speed) / speed;
        const double drift = largest("velocity_z") + fluxes / start.cells->largest_density;
        start.sums = drift > round_off * speed ? 4 : 2;
    }
    start.lost_f = fields.file->has("stress_xx");
    start.values_per_cell = moment_count + flux_datasets.size();
    start.read = StretchReader(fields.width, [=](auto first, auto count, double* values) {
        fields.read_moments(time, first, count, values);
    });
}

// A result has NaN in the cells of its bodies.
void find_gas(const SavedFields& fields, std::size_t time, setup::SavedCells& cells) {
    for (int row = 0; row < cells.cells(1); ++row) {
        for (const double density :
             fields.field("density", time, row * fields.width, fields.width)) {
            cells.solid.push_back(std::isnan(density));
            cells.largest_density = std::fmax(cells.largest_density, density);
        }
    }
    if (std::ranges::count(cells.solid, false) == 0) throw InputError("the file holds no gas");
}

setup::SavedStart open_part(const InitialPart& part, const Settings& settings) {
    const auto file = std::make_shared<const Reader>(part.file);
    const SpaceSettings& space = settings.space;
    if (!file->has("t") || !file->has("density"))
        throw InputError(part.file + " is not a result of Parakin");
    if (file->has("y") != space.y.has_value())
        throw InputError(fmt::format("{} is a result in {}D, and this run is not", part.file,
                                     3 - space.dimensions()));
    const std::vector<double> clock = file->list("/t");
    if (clock.empty()) throw InputError(part.file + " holds no times");
    const Saved saved = find_saved(*file, part, clock);
    const auto cells = std::make_shared<setup::SavedCells>();
    bool same_cells = true;
    for (int a = 0; a < space.dimensions(); ++a) {
        cells->faces[a] = saved_faces(*file, a == 0 ? "x" : "y", space.along(a));
        same_cells =
            same_cells && same_points(cells->faces[a], space.faces(a), space.along(a).width());
    }
    cells->are_the_runs = same_cells;
    const SavedFields fields{file, space.y.has_value(), cells->faces[0].size() - 1};
    const auto distance = [&](double time) { return std::abs(time - saved.time); };
    const std::size_t time = std::ranges::min_element(clock, {}, distance) - clock.begin();
    find_gas(fields, time, *cells);

    setup::SavedStart start;
    start.has_f = !saved.group.empty();
    start.axes = settings.velocity.axes;
    start.cells = cells;
    start.time = saved.time;
    start.has_f ? open_f(fields, saved, start) : open_moments(fields, time, start);
    start.has_stairs = !space.solids.empty() && !file->has("gas_fraction") &&
                       !setup::make_grid(settings).cut().volumes().empty();
    // An f on the run's own grids is taken as it is, with the vacuum that it has in a body.
    if (start.has_f && same_cells && start.axes == settings.velocity.axes && !start.has_stairs)
        cells->solid.assign(cells->solid.size(), false);
    return start;
}

}  // namespace

setup::SavedStarts open_saved_starts(const Settings& settings) {
    setup::SavedStarts starts;
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        try {
            if (!settings.initial[i].file.empty())
                starts[i] = open_part(settings.initial[i], settings);
        } catch (const InputError& error) {
            throw InputError(fmt::format(
                "{}: {}", settings.source.locate(fmt::format("initial.{}.file", i)), error.what()));
        }
    }
    return starts;
}

std::vector<double> start_checksums(const setup::Case& run) {
    std::vector<double> checksums(run.settings.initial.size());
    for (const auto& [index, saved] : run.saved_starts) {
        std::vector<double> values(saved.values_per_cell);
        uLong crc = 0;
        for (int cell = 0; cell < std::ssize(saved.cells->solid); ++cell) {
            saved.read(cell, values);
            crc = crc32_z(crc, reinterpret_cast<const Bytef*>(values.data()),
                          values.size() * sizeof(double));
        }
        checksums[index] = static_cast<double>(crc);
    }
    return checksums;
}

}  // namespace parakin::output
