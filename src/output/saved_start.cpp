#include "parakin/output/saved_start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "parakin/core/error.hpp"
#include "parakin/output/reader.hpp"

namespace parakin::output {
namespace {

void require_axis(const Reader& file, const std::string& scale, const Axis& axis) {
    const std::vector<double> centres = file.list(scale);
    if (centres.empty()) throw InputError("the file has no grid");
    const auto near = [&](double a, double b) { return std::abs(a - b) <= 1e-9 * axis.width(); };
    if (std::ssize(centres) == axis.cells && near(centres.front(), axis.centre(0)) &&
        near(centres.back(), axis.centre(axis.cells - 1)))
        return;
    throw InputError(
        fmt::format("the grids differ in {}: the file has {} centres from {:g} to {:g}, and this "
                    "run {} from {:g} to {:g}",
                    scale.substr(scale.rfind('/') + 1), centres.size(), centres.front(),
                    centres.back(), axis.cells, axis.centre(0), axis.centre(axis.cells - 1)));
}

std::size_t find_time(const Reader& file, const InitialPart& part) {
    std::vector<double> times;
    try {
        times = file.list("/distribution/time");
    } catch (const InputError&) {
        throw InputError(part.file + " holds no distribution; write it with output.distribution");
    }
    const double wanted = part.time.value_or(times.empty() ? 0 : times.back());
    const auto found = std::find_if(times.begin(), times.end(), [&](double time) {
        return std::abs(time - wanted) <= 1e-6 * time;
    });
    if (found != times.end()) return found - times.begin();
    throw InputError(fmt::format("{} has f at t = {:g}, and not at {:g}", part.file,
                                 fmt::join(times, ", "), wanted));
}

void open(InitialPart& part, const Settings& settings) {
    const auto file = std::make_shared<Reader>(comm::Communicator(MPI_COMM_SELF), part.file);
    const std::size_t time = find_time(*file, part);
    require_axis(*file, "/x", settings.space.axis);
    Shape extent{1, 1};
    for (int a = 0; a < 3; ++a) {
        require_axis(*file, std::string("/distribution/v") + "xyz"[a], settings.velocity.axes[a]);
        extent.push_back(settings.velocity.axes[a].cells);
    }
    part.read_saved = [file, time, extent](int cell, std::span<double> values) {
        file->read("/distribution/f", {time, static_cast<std::size_t>(cell), 0, 0, 0}, extent,
                   values.data());
    };
}

}  // namespace

void open_saved_starts(Settings& settings) {
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        try {
            if (!settings.initial[i].file.empty()) open(settings.initial[i], settings);
        } catch (const InputError& error) {
            throw InputError(fmt::format(
                "{}: {}", settings.source.locate(fmt::format("initial.{}.file", i)), error.what()));
        }
    }
}

}  // namespace parakin::output
