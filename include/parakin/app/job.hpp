// One run on the ranks that take part in it: the solver, and all that observes it.
#pragma once

#include <functional>
#include <memory>

#include "parakin/app/console.hpp"
#include "parakin/app/run.hpp"
#include "parakin/app/schedule.hpp"
#include "parakin/comm/mpi_exchange.hpp"
#include "parakin/output/checkpoint.hpp"

namespace parakin::app {

/// Collective. The arguments must outlive it.
class Job {
public:
    Job(const Settings& settings, const RunOptions& options, const comm::Communicator& ranks,
        Console& console);

    Result run();

private:
    parareal::Trajectory& trajectory() { return simulation_->trajectory(); }
    [[nodiscard]] bool iterates() const { return settings_.mode == Mode::parareal; }
    [[nodiscard]] double now() const { return ranks_.maximum(timers_.elapsed()); }

    void begin();
    double take_step(const std::function<void()>& step);
    const char* reason_to_stop();
    void save();
    Status stop(const char* reason);
    Status finish();
    void report(Status status);
    Result result(Status status);

    const Settings& settings_;
    const RunOptions& options_;
    comm::Communicator ranks_;
    Console& console_;
    Timers timers_;
    comm::MpiExchange exchange_;
    output::ResultFile file_;
    output::Checkpoint checkpoint_;
    Schedule schedule_;
    output::Record record_;
    int saved_step_ = -1;  ///< what the checkpoint holds, if there is one
    std::unique_ptr<coupling::Simulation> simulation_;
};

}  // namespace parakin::app
