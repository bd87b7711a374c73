#include "output/saved_start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

#include "output/arrays.hpp"
#include "output/reader.hpp"
#include "parakin/core/error.hpp"
#include "setup/ends.hpp"

namespace parakin::output {
namespace {

// `keys` are those that set the axis.
void require_axis(const Reader& file, const std::string& scale, const std::vector<double>& ours,
                  double width, const char* keys) {
    const std::vector<double> saved = file.list(scale);
    if (saved.empty()) throw InputError("the file has no grid");
    const auto near = [&](double a, double b) { return std::abs(a - b) <= 1e-9 * width; };
    if (std::ranges::equal(saved, ours, near)) return;
    throw InputError(
        fmt::format("the grids differ in {}: the file has {} centres from {:g} to {:g}, and this "
                    "run {} from {:g} to {:g}; {} must be the same",
                    scale.substr(scale.rfind('/') + 1), saved.size(), saved.front(), saved.back(),
                    ours.size(), ours.front(), ours.back(), keys));
}

// One f of a result.
struct Saved {
    std::string group;
    std::size_t index;
    double time;
};

// Where both are of one time, they are the same f.
Saved find_saved(const Reader& file, const InitialPart& part) {
    std::vector<Saved> all;
    std::set<double> times;
    for (const std::string group : {"distribution", "state"}) {
        if (!file.has(group)) continue;
        std::size_t index = 0;
        for (const double time : file.list("/" + group + "/time")) {
            all.push_back({"/" + group, index++, time});
            times.insert(time);
        }
    }
    if (all.empty())
        throw InputError(
            part.file +
            " holds no distribution; write it with output.state or output.distribution");
    const std::vector<double> clock = file.list("/t");
    if (clock.empty()) throw InputError(part.file + " holds no times");
    const double wanted = part.time.value_or(*times.rbegin());
    const auto distance = [&](const Saved& saved) { return std::abs(saved.time - wanted); };
    Saved nearest = std::ranges::min(all, {}, distance);
    if (distance(nearest) <= 1e-6 * (clock.back() - clock.front())) return nearest;
    throw InputError(fmt::format("{} has f at t = {:.15g}, and not at {:.15g}", part.file,
                                 fmt::join(times, ", "), wanted));
}

// Sums over an axis of velocity suit any grid along it.
setup::SavedStart open_part(const InitialPart& part, const Settings& settings) {
    const auto file = std::make_shared<Reader>(part.file);
    const SpaceSettings& space = settings.space;
    if (file->has("y") != space.y.has_value())
        throw InputError(fmt::format("{} is a result in {}D, and this run is not", part.file,
                                     3 - space.dimensions()));
    const Saved saved = find_saved(*file, part);
    const bool reduced = file->has(saved.group + "/sum");
    for (int a = 0; a < space.dimensions(); ++a) {
        require_axis(*file, a == 0 ? "/x" : "/y", centres(setup::space_axis(space, a)),
                     space.along(a).width(), "space.range, cells and spacing");
    }

    Shape extent(1 + space.dimensions(), 1);
    for (int a = 0; a < (reduced ? space.dimensions() : 3); ++a) {
        const Axis& axis = settings.velocity.axes[a];
        require_axis(*file, saved.group + "/v" + "xyz"[a], centres(axis), axis.width(),
                     "velocity.range, cells and stretch");
        extent.push_back(axis.cells);
    }
    const int sums =
        reduced ? static_cast<int>(extent.emplace_back(file->shape(saved.group + "/f").back())) : 0;
    const int fewest = space.y ? 2 : velocity::basic_sums;
    if (reduced && sums != fewest && sums != 2 * fewest)
        throw InputError(part.file + " holds a state of an unknown layout");

    const std::size_t width = space.axis.cells;
    const auto read = [=, planar = space.y.has_value()](std::size_t cell,
                                                        std::span<double> values) {
        Shape offset =
            planar ? Shape{saved.index, cell / width, cell % width} : Shape{saved.index, cell};
        offset.resize(extent.size());
        file->read(saved.group + "/f", offset, extent, values.data());
    };
    return {read, sums, saved.time};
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
    const Settings& settings = run.settings;
    const auto& [vx, vy, vz] = settings.velocity.axes;
    std::vector<double> checksums(settings.initial.size());
    for (const auto& [index, saved] : run.saved_starts) {
        const std::size_t sums = saved.sums * (settings.space.y ? vy.cells : 1);
        const std::size_t rows = sums > 0 ? sums : vy.cells * vz.cells;
        std::vector<double> values(rows * vx.cells);
        uLong crc = 0;
        for (int cell = 0; cell < settings.space.cells(); ++cell) {
            saved.read(cell, values);
            crc = crc32_z(crc, reinterpret_cast<const Bytef*>(values.data()),
                          values.size() * sizeof(double));
        }
        checksums[index] = static_cast<double>(crc);
    }
    return checksums;
}

}  // namespace parakin::output
