// Times one kernel, for tools/benchmark.py. Prints nanoseconds for each value of f in 3V and step.
//
//   parakin-kernels plain | memory
//   parakin-kernels fastest | general | integral | transforms | tables  INPUT [KEY=VALUE ...]
//
// `general` takes one step per pass even where the wavefront applies. With Boltzmann's operator,
// `integral` and `transforms` give the seconds of one evaluation and of its FFTs, and `tables`
// bytes.
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "parakin/core/error.hpp"
#include "parakin/core/timers.hpp"
#include "parakin/coupling/cost.hpp"
#include "parakin/coupling/initial.hpp"
#include "parakin/input/input.hpp"
#include "parakin/kinetic/stepper.hpp"
#include "spectral_cost.hpp"
#include "yardsticks.hpp"

namespace parakin::benchmark {
namespace {

// The fastest of the first few slices.
double time_propagator(const Settings& settings, bool general) {
    const velocity::Layout layout = kinetic::choose_layout(settings);
    const auto propagator = general ? std::make_unique<kinetic::Stepper>(settings, layout)
                                    : kinetic::make_propagator(settings, layout);
    if (kinetic::extra_slabs(settings) > 0) throw InputError("this scheme cannot be timed alone");
    const velocity::SlabArray f(layout.slab_size(), settings.space.axis.cells);
    coupling::fill_initial(settings, layout, f);

    double best = std::numeric_limits<double>::infinity();
    const double begun = wall_seconds();
    for (int n = 1; n <= settings.time.slices && (n <= 2 || wall_seconds() - begun < 0.3); ++n) {
        const double start = wall_seconds();
        if (propagator->advance(f, settings.time.boundary(n - 1), settings.time.boundary(n))) {
            throw RunError("the kinetic solver failed");
        }
        best = std::min(best, wall_seconds() - start);
    }
    double updates = coupling::steps_per_slice(settings) * settings.space.axis.cells;
    for (const Axis& axis : settings.velocity.axes) updates *= axis.cells;
    return 1e9 * best / updates;
}

double measure(const std::vector<std::string>& words) {
    const std::string kind = words.empty() ? "" : words[0];
    if (kind == "plain") return time_plain_kernel(8);
    if (kind == "memory") return time_memory_pass();
    if (words.size() < 2) throw InputError("this program is run by tools/benchmark.py");
    const Settings settings = read_settings(words[1], {words.begin() + 2, words.end()});
    if (kind == "fastest" || kind == "general") return time_propagator(settings, kind == "general");
    return measure_spectral(kind, settings);
}

}  // namespace
}  // namespace parakin::benchmark

int main(int argc, char** argv) {
    try {
        fmt::print("{}\n", parakin::benchmark::measure({argv + 1, argv + argc}));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "parakin-kernels: error: %s\n", error.what());
        return 2;
    }
}
