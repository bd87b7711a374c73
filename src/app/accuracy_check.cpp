#include "app/accuracy_check.hpp"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>

#include "advice/accuracy/measured/companions.hpp"
#include "advice/accuracy/measured/scales.hpp"
#include "advice/accuracy/measured/verdict.hpp"
#include "advice/accuracy/measured/warm_start.hpp"
#include "app/companion_run.hpp"
#include "core/timers.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"

namespace parakin::app {
namespace {

using advice::Estimate;
using advice::Readings;

advice::Extent extent_of(const FinishedRun& finished) {
    return {finished.last_slice, finished.status == Status::steady,
            finished.ranks.maximum(finished.outset.steps_per_slice)};
}

// All members are collective, but only the root holds readings and estimates.
class Measurement {
public:
    Measurement(const FinishedRun& finished, Console& console)
        : finished_(finished), console_(console), companions_(case_, extent_of(finished)) {}

    std::vector<Estimate> estimate() {
        ranks_.on_root([&] { read_result(); });
        std::optional<Readings> base =
            companions_.stand_in() ? solve(companions_.on_level(0), 1) : readings_;
        std::optional<Readings> coarse = solve(companions_.on_level(1), 1);
        std::optional<Readings> coarser = solve(companions_.on_level(2), 2);

        std::optional<advice::Estimator> estimator;
        std::vector<Estimate> estimates;
        ranks_.on_root([&] {
            estimator.emplace(
                std::move(*base), advice::Level{std::move(*coarse), companions_.ratio_of(1)},
                advice::Level{std::move(*coarser), companions_.ratio_of(2)}, case_.order_in_space(),
                advice::scales_of(case_, *readings_, finished_.outset.variation));
            estimates = estimator->in_space();
        });
        if (companions_.velocity_axes().empty()) return estimates;

        const double in_space =
            ranks_.maximum(estimates.empty() ? 0 : worst_of(estimates, &Estimate::space).space);
        const int level = companions_.level_for_velocity(in_space);
        const std::optional<Readings> finer =
            solve(companions_.with_more_nodes(companions_.on_level(level)), level);
        ranks_.on_root([&] {
            estimates = estimator->with_velocity(*finer, level, advice::Companions::velocity_ratio);
        });
        return estimates;
    }

    // Gives the warnings, and on the root returns the summary.
    std::string judge(const std::vector<Estimate>& estimates) {
        std::string summary;
        ranks_.on_root([&] {
            const auto too_coarse =
                advice::check_fewest_cells(case_.settings, companions_, *readings_);
            console_.warn_if(too_coarse);
            summary = (too_coarse ? "the grid is too coarse to check in full; otherwise " : "") +
                      advice::describe_accuracy(case_.settings, estimates);
            console_.warn_if(advice::check_errors(case_, companions_, *readings_, estimates));
        });
        return summary;
    }

private:
    void read_result() {
        std::optional<output::Reader> file;
        if (finished_.memory == nullptr) file.emplace(finished_.file.name());
        const auto read = [&](const std::string& path, int row) {
            return file ? output::row_of(*file, path, row)
                        : output::row_of(*finished_.memory, path, row);
        };
        readings_.emplace(case_, read, companions_.rows_of_run(), companions_.faces_of_level(1));
    }

    // Returns the readings on the cells of a level.
    std::optional<Readings> solve(const Settings& companion, int level) {
        const advice::Faces faces = companions_.faces_of_level(level);
        const auto must_stop = [&] { return finished_.reason_to_stop() != nullptr; };
        const CompanionRun run{ranks_, finished_.space_ranks, must_stop};
        const std::vector<int> rows = companions_.own_rows();
        const Symmetry symmetry = companion.space.y ? case_.symmetry : Symmetry();
        if (!companion.follows_time()) {
            advice::Values moments(advice::start_values * (faces[0].size() - 1) *
                                   (faces[1].size() - 1));
            ranks_.on_root(
                [&] { moments = advice::moments_to_start_from(readings_->coarsened(faces)); });
            ranks_.broadcast(moments, 0);
            const auto warm = [&](Settings settings) {
                return advice::started_from(std::move(settings), faces, moments, symmetry);
            };
            try {
                return run(companion, warm, rows, faces);
            } catch (const InputError&) {
                // The moments of a jet or a beam may be those of no Maxwellian on the nodes.
            }
        }
        const auto cold = [&](Settings settings) {
            setup::SavedStarts saved = output::open_saved_starts(settings);
            return setup::Case(std::move(settings), std::move(saved), {}, symmetry);
        };
        return run(companion, cold, rows, faces);
    }

    const FinishedRun& finished_;
    Console& console_;
    const setup::Case& case_ = finished_.run;
    const parallel::Communicator& ranks_ = finished_.ranks;
    advice::Companions companions_;
    std::optional<Readings> readings_;  // of the run, on the cells of level 1
};

// Why a check has failed, in the words of the lowest rank that knows. Collective.
std::string explain_failure(const FinishedRun& finished, const std::string& error) {
    try {
        finished.ranks.together([&] {
            if (const char* reason = finished.reason_to_stop()) throw RunError(reason);
        });
    } catch (const RunError& stop) {
        return stop.what();
    }
    return "a companion run on other grids failed: " + error;
}

// The root gets the record.
output::AccuracyRecord measure(const FinishedRun& finished, Console& console) {
    output::AccuracyRecord record;
    if (!finished.obstacle.empty()) {
        record.summary = "unchecked, since " + finished.obstacle;
        return record;
    }
    try {
        Measurement measurement(finished, console);
        const std::vector<Estimate> estimates = measurement.estimate();
        record.summary = measurement.judge(estimates);
        for (const Estimate& estimate : estimates) {
            record.quantities.push_back(estimate.quantity);
            record.space.push_back(estimate.space);
            record.velocity.push_back(estimate.velocity);
            record.total.push_back(estimate.total);
        }
    } catch (const std::runtime_error& error) {
        record.summary = "unchecked, since " + explain_failure(finished, error.what());
        console.warn("the result is whole, but its accuracy is " + record.summary);
    }
    return record;
}

}  // namespace

void check_accuracy(const FinishedRun& finished, Console& console) {
    const double began = wall_seconds();
    output::AccuracyRecord record = measure(finished, console);
    record.seconds = finished.ranks.maximum(wall_seconds() - began);
    record.warnings = console.warnings();
    try {
        if (finished.memory != nullptr) {
            output::add_accuracy(*finished.memory, record, finished.ranks);
        } else {
            finished.ranks.on_root([&] { output::add_accuracy(finished.file, record); });
        }
    } catch (const RunError& error) {
        console.warn(error.what());
    }
    console.say(fmt::format("Accuracy: {}. The check took {}", record.summary,
                            format_duration(record.seconds)));
}

}  // namespace parakin::app
