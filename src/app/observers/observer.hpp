// Observers watch a driver between its steps. Each may save, report, judge or end the run.
#pragma once

#include <memory>

#include "app/console.hpp"
#include "core/history.hpp"
#include "output/result_file.hpp"
#include "parakin/app/run.hpp"

namespace parakin::app {

/// The parts of a running job, on the ranks that take part in it.
struct Job {
    const setup::Case& run;
    const parallel::Communicator& ranks;
    setup::Simulation& simulation;
    drivers::Driver& driver;
    output::ResultFile& result;
    output::Record& record;
    Timers& timers;
    Console& console;
    const Settings& settings = run.settings;

    /// The seconds since the job began, the same on every rank. Collective.
    [[nodiscard]] double now() const { return ranks.maximum(timers.elapsed()); }
};

struct Ending {
    Status status;
    int last_slice;   ///< of the result
    History history;  ///< up to the last slice, on the root
};

/// Members are collective and give every rank the same answer, but for the three that come within a
/// step.
class Observer {
public:
    explicit Observer(const Job& job) : job_(job) {}
    virtual ~Observer() = default;

    /// Whether the flow is steady, so that the result may end with the last final slice.
    virtual bool finds_steady() { return false; }
    virtual void before_next_window() {}
    virtual void before_step() {}
    /// Whether the run must stop before the step, without a result.
    virtual bool stops_run() { return false; }
    virtual void within_step(double /*part_done*/) {}
    /// As in drivers::Pacer.
    virtual void after_overlapped_iteration(double /*seconds*/) {}
    virtual bool wants_pause() { return false; }
    /// `seconds` are those of the step's last iteration, if it had several.
    virtual void after_step(double /*seconds*/) {}
    /// For a run that has a result.
    virtual void at_end(const Ending& /*ending*/) {}

protected:
    Job job_;
};

/// The settings must have time.steady.
std::unique_ptr<Observer> make_steady_stop(const Job& job);
std::unique_ptr<Observer> make_progress(const Job& job);
std::unique_ptr<Observer> make_judge(const Job& job);
std::unique_ptr<Observer> make_report(const Job& job);

}  // namespace parakin::app
