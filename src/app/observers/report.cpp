// The closing report: where the time went, and how the run ended.
#include <fmt/format.h>

#include <algorithm>

#include "app/observers/observer.hpp"

namespace parakin::app {
namespace {

// The least, the mean and the most over the ranks. Collective.
std::string timing_table(const Timers& timers, const parallel::Communicator& ranks) {
    const std::vector<double> seconds = ranks.collect(timers.seconds());
    std::string table = fmt::format("  {:<14}{:>10}{:>10}{:>10}", "seconds", "min", "mean", "max");
    for (std::size_t row = 1; row <= phase_names.size(); ++row) {
        const std::size_t phase = row % phase_names.size();  // the total comes last
        double least = seconds[phase], most = least, sum = 0;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size()) {
            least = std::min(least, seconds[i]);
            most = std::max(most, seconds[i]);
            sum += seconds[i];
        }
        table += fmt::format("\n  {:<14}{:10.3f}{:10.3f}{:10.3f}", phase_names[phase], least,
                             sum / ranks.size(), most);
    }
    return table;
}

std::string describe_outcome(const drivers::Driver& driver) {
    if (!driver.iterates()) return "Finished";
    const drivers::Trajectory& trajectory = driver.trajectory();
    const std::size_t windows = trajectory.earlier.size() + 1;
    return fmt::format("{} after {}{}",
                       driver.outcome() != drivers::Outcome::max_iterations ? "Converged" : "Ended",
                       counted(trajectory.most_iterations(), "iteration"),
                       windows > 1 ? fmt::format(" or fewer in each of {} windows", windows) : "");
}

std::string describe_steady_outcome(const drivers::Driver& driver) {
    const drivers::Trajectory& trajectory = driver.trajectory();
    return fmt::format("{} after {}, with an estimated error of {:.1e}",
                       driver.outcome() == drivers::Outcome::steady ? "Steady" : "Ended",
                       counted(trajectory.completed, "iteration"),
                       trajectory.errors.back().estimate);
}

class Report final : public Observer {
public:
    using Observer::Observer;

    void at_end(const Ending& ending) override {
        job_.console.say(timing_table(job_.timers, job_.ranks));
        const std::string outcome = job_.settings.follows_time()
                                        ? report_course(ending)
                                        : describe_steady_outcome(job_.driver);
        job_.console.say(fmt::format("{}. Wrote {}", outcome, output::result_name(job_.settings)));
    }

private:
    // Says how much the flow still changed, and returns how the run ended. Collective.
    std::string report_course(const Ending& ending) {
        const drivers::Trajectory& trajectory = job_.driver.trajectory();
        const int last = ending.last_slice - trajectory.first;
        const double change = job_.simulation.problem().distance(
            trajectory.states[last], trajectory.states[std::max(last - 1, 0)]);
        job_.console.say(fmt::format("  largest change of the moments over the last slice: {:.3e}",
                                     job_.ranks.maximum(change)));
        const double time = job_.settings.time.boundary(ending.last_slice);
        return describe_outcome(job_.driver) +
               (ending.status == Status::steady ? fmt::format(", steady at t = {:g}", time) : "");
    }
};

}  // namespace

std::unique_ptr<Observer> make_report(const Job& job) { return std::make_unique<Report>(job); }

}  // namespace parakin::app
