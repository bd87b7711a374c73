// Times one kernel, for tools/benchmark.py. Prints nanoseconds for each value of f in 3V and step.
//
//   parakin-kernels plain | cavity | small_cavity | memory
//   parakin-kernels fastest | avx2 | general  INPUT [KEY=VALUE ...]
//
// `avx2` is `fastest` without AVX-512, and `general` takes one step per pass even where the
// wavefront applies.
#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <limits>

#include "advice/cost/cost.hpp"
#include "core/timers.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "yardsticks.hpp"

namespace parakin::benchmark {
namespace {

// The fastest of the first few slices.
double time_propagator(const Settings& settings, bool general) {
    const velocity::Layout layout = setup::choose_layout(setup::Case(settings));
    const auto propagator = (general ? setup::make_stepper : setup::make_propagator)(
        setup::Case(settings), setup::make_grid(settings), layout);
    if (propagator->face_slabs() > 0) throw InputError("this scheme cannot be timed alone");
    const velocity::SlabArray f(layout.slab_size(), settings.space.cells());
    setup::fill_initial(setup::Case(settings), layout, f);

    double best = std::numeric_limits<double>::infinity();
    const double begun = wall_seconds();
    for (int n = 1; n <= settings.time.slices && (n <= 2 || wall_seconds() - begun < 0.3); ++n) {
        const double start = wall_seconds();
        if (propagator->advance(f, settings.time.boundary(n - 1), settings.time.boundary(n))) {
            throw RunError("the kinetic solver failed");
        }
        best = std::min(best, wall_seconds() - start);
    }
    double updates = advice::steps_per_slice(setup::Case(settings)) * settings.space.cells();
    for (const Axis& axis : settings.velocity.axes) updates *= axis.cells;
    return 1e9 * best / updates;
}

double measure(const std::vector<std::string>& words) {
    const std::string kind = words.empty() ? "" : words[0];
    if (kind == "plain") return time_plain_kernel(8);
    if (kind == "cavity") return time_plain_cavity();
    if (kind == "small_cavity") return time_small_plain_cavity();
    if (kind == "memory") return time_memory_pass();
    if (words.size() < 2 || (kind != "fastest" && kind != "avx2" && kind != "general"))
        throw InputError("this program is run by tools/benchmark.py");
    if (kind == "avx2") hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
    const Settings settings = read_settings(words[1], {words.begin() + 2, words.end()});
    return time_propagator(settings, kind == "general");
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
