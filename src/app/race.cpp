#include "app/race.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "advice/cost/cost.hpp"
#include "app/console.hpp"
#include "drivers/parareal/partition.hpp"
#include "drivers/parareal/stopping.hpp"

namespace parakin::app {
namespace {

int most_iterations(const Settings& settings) {
    const int slices = settings.time.slices;
    return std::min(slices, settings.parareal.max_iterations.value_or(slices));
}

}  // namespace

std::string serial_advice(const Settings& settings, int threads, int ranks) {
    const bool reduces = advice::serial_run_reduces(settings);
    std::string text =
        fmt::format("mode=kinetic{}{} on {} with {}", reduces ? " velocity.layout=auto" : "",
                    settings.space.ranks ? " space.ranks=null" : "",
                    ranks == 1 ? "one rank" : counted(ranks, "rank"), counted(threads, "thread"));
    if (reduces && settings.kinetic.order == 2)
        text += " (at order 2 the layouts agree to the truncation error)";
    if (settings.mode == Mode::parareal && !settings.parareal.matching)
        text += " (it gives the kinetic solution, which parareal without matching does not)";
    return text;
}

std::optional<int> extrapolated_iterations(const Settings& settings,
                                           const parareal::Trajectory& trajectory) {
    const PararealSettings& parareal = settings.parareal;
    const int most = most_iterations(settings);
    if (parareal.tolerance == 0) return most;
    const auto& errors = trajectory.errors;
    if (errors.size() < 2) return std::nullopt;
    const double rate = errors.back().change / errors[errors.size() - 2].change;
    if (!(0 < rate && rate < 1)) return std::nullopt;
    const double error = parareal::judged_error(errors.back(), parareal);
    const double more =
        std::max(1.0, std::ceil(std::log(parareal.tolerance / error) / std::log(rate)));
    return static_cast<int>(std::min<double>(most, trajectory.completed + more));
}

// The first iteration only measures how far off the guess was, so a run takes two. Convergence
// tends to quicken, so only half of the extrapolated ones count.
int least_iterations(const Settings& settings, const parareal::Trajectory& trajectory) {
    const int done = trajectory.completed;
    const int most = most_iterations(settings);
    if (done >= most ||
        parareal::has_converged(trajectory.errors, settings.time.slices, settings.parareal))
        return done;
    if (settings.parareal.tolerance == 0) return most;
    const int more = extrapolated_iterations(settings, trajectory).value_or(done) - done;
    return std::min(most, std::max(2, done + std::max(1, more / 2)));
}

Race::Race(const Settings& settings, const parareal::Trajectory& trajectory, Cores cores,
           double steps_per_slice)
    : settings_(settings),
      trajectory_(trajectory),
      cores_(cores),
      steps_per_slice_(steps_per_slice) {}

void Race::slice_took(double seconds) { slice_ = std::min(seconds, slice_.value_or(seconds)); }

void Race::iteration_took(double seconds) {
    const int done = trajectory_.completed;
    const double slices = slices_in_turn(done) - slices_in_turn(done - 1);
    overhead_ += std::max(0.0, seconds - slices * slice_.value_or(0));
}

std::optional<std::string> Race::verdict() const {
    constexpr const char* loses = "Parareal will lose to mode: kinetic on these cores";
    const int slices = settings_.time.slices;
    if (!slice_) {
        // Without times it is certain only if one rank must solve as many slices as the serial run.
        const int certain = settings_.parareal.tolerance == 0 ? most_iterations(settings_)
                                                              : std::max(1, trajectory_.completed);
        if (slices_in_turn(certain) < slices) return std::nullopt;
        return fmt::format(
            "{}: use {}", loses,
            advice(cores_.space > 1 ? cores_.space * cores_.threads : cores_.on_node));
    }
    const double slice = std::min(*slice_ * cores_.space, serial_slice_.value_or(HUGE_VAL));
    const int cores = serial_cores(slice);
    const double serial = slices * slice * cores_.threads / cores;
    const double ours =
        slices_in_turn(least_iterations(settings_, trajectory_)) * *slice_ + overhead_;
    if (ours < serial) return std::nullopt;
    const bool untimed_gain = !serial_slice_ && advice::serial_run_reduces(settings_);
    return fmt::format("{}, with {} or more against {} {}: use {}", loses, format_duration(ours),
                       untimed_gain ? "less than" : "about", format_duration(serial),
                       advice(cores));
}

// What the root solves in the first iterations. No rank has more.
double Race::slices_in_turn(int iterations) const {
    double sum = 0;
    for (int k = 1; k <= iterations; ++k) {
        sum += parareal::Partition(settings_.time.slices, k, cores_.ranks,
                                   settings_.parareal.min_slices_per_rank)
                   .slices_of(0)
                   .size();
    }
    return sum;
}

// `slice` is its seconds on the threads of one rank.
int Race::serial_cores(double slice) const {
    const int all = cores_.ranks * cores_.space * cores_.threads;
    return std::max(cores_.threads, advice::useful_cores(
                                        settings_, slice * cores_.threads / steps_per_slice_, all));
}

std::string Race::advice(int cores) const {
    if (cores <= cores_.on_node) return serial_advice(settings_, cores);
    return serial_advice(settings_, cores_.threads, cores / cores_.threads);
}

}  // namespace parakin::app
