#include "app/referee.hpp"

#include <algorithm>
#include <thread>

#include "advice/cost/cost.hpp"
#include "core/threads.hpp"
#include "core/timers.hpp"

namespace parakin::app {
namespace {

Cores count_cores(const parallel::Communicator& ranks, setup::Split split) {
    const int threads = thread_count();
    const int given = static_cast<int>(parallel::OwnedCommunicator::node(ranks).sum(threads));
    const int present = static_cast<int>(std::thread::hardware_concurrency());
    return {split.time, threads, std::max(threads, std::min(given, present)), split.space};
}

}  // namespace

Referee::Referee(const Settings& settings, const parareal::Trajectory& trajectory,
                 const parallel::Communicator& ranks, setup::Split split, Console& console)
    : settings_(settings), trajectory_(trajectory), console_(console) {
    if (settings.mode != Mode::parareal) return;
    const Cores cores = count_cores(ranks, split);
    if (!ranks.is_root() || trajectory.first > 0) return;
    race_.emplace(settings, trajectory, cores, advice::steps_per_slice(settings));
    judge();
    began_ = wall_seconds();
}

void Referee::slice_done() {
    if (!race_) return;
    ended_ = wall_seconds();
    if (++slices_ > 1 || !first_iteration_) return;
    race_->slice_took(ended_ - began_);
    judge();
}

void Referee::iteration_done(double seconds) {
    if (trajectory_.first > 0) race_.reset();  // the first window decides
    if (!race_) return;
    if (slices_ > 0) race_->slice_took((ended_ - began_) / slices_);
    race_->iteration_took(seconds);
    if (first_iteration_ && advice::serial_run_reduces(settings_)) time_serial_slice(seconds / 100);
    judge();
    first_iteration_ = false;
    slices_ = 0;
    began_ = wall_seconds();
}

// The other ranks wait meanwhile, so the sample is small.
void Referee::time_serial_slice(double seconds) {
    constexpr double most_seconds = 0.1;
    constexpr int cells_per_thread = 16;
    if (!race_) return;
    try {
        const advice::SliceCost cost = advice::measure_slice(advice::fastest_serial(settings_),
                                                             std::min(seconds, most_seconds),
                                                             cells_per_thread * thread_count());
        race_->serial_slice_takes(cost.kinetic + cost.project);
    } catch (const std::exception&) {
        return;  // a piece of the domain may fail where the whole does not; our own slice stands in
    }
}

void Referee::judge() {
    const auto line = race_ ? race_->verdict() : std::nullopt;
    if (!line) return;
    console_.say(*line);
    race_.reset();
}

}  // namespace parakin::app
