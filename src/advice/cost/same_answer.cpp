#include "advice/cost/same_answer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "advice/cost/cost.hpp"
#include "setup/end_values.hpp"

namespace parakin::advice {
namespace {

// A step that follows the gas or a formula in t is cut anew in each slice, a held integral is taken
// anew in each, and `time.steady` compares the ends of slices.
bool depends_on_slices(const setup::Case& run) {
    const Settings& settings = run.settings;
    const ModelSettings& model = settings.model;
    return model.poisson.enabled || model.is_diffusive() || setup::is_driven(settings) ||
           settings.time.steady.has_value() || run.methods.integral_every > 1;
}

}  // namespace

bool is_bound_to_iteration(const setup::Case& run) {
    const Settings& settings = run.settings;
    return settings.is_parallel_in_time() &&
           (!run.methods.matching || run.methods.may_stop_early() || settings.output.iterates);
}

std::vector<int> equivalent_slice_counts(const setup::Case& run, int most_factor) {
    const Settings& settings = run.settings;
    const int given = settings.time.slices;
    const int samples = settings.output.samples;
    std::vector<int> counts{given};
    if (depends_on_slices(run)) return counts;
    const double steps_per_sample = steps_per_slice(run) / samples;
    most_factor = std::min(most_factor, std::numeric_limits<int>::max() / given / samples - 1);
    for (int factor = 2; factor <= most_factor && factor <= steps_per_sample; ++factor) {
        if (std::fmod(steps_per_sample, factor) == 0) counts.push_back(factor * given);
    }
    return counts;
}

}  // namespace parakin::advice
