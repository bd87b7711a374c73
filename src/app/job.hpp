// One run on the ranks that take part in it: the solver, and all that observes it.
#pragma once

#include <functional>
#include <memory>

#include "advice/accuracy/steadiness.hpp"
#include "app/console.hpp"
#include "app/host.hpp"
#include "app/interruptible_group.hpp"
#include "app/schedule.hpp"
#include "app/storage.hpp"
#include "core/history.hpp"
#include "parakin/app/run.hpp"
#include "parallel/mpi_exchange.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// Collective. The options, the host and the console must outlive it.
class Job {
public:
    Job(Settings settings, const RunOptions& options, const Host& host,
        const parallel::Communicator& ranks, setup::Split split, Console& console);

    Result run();

private:
    parareal::Trajectory& trajectory() { return simulation_->trajectory(); }
    [[nodiscard]] bool iterates() const { return settings_.mode == Mode::parareal; }
    [[nodiscard]] double now() const { return ranks_.maximum(timers_.elapsed()); }

    void check();
    void find_symmetry();
    void begin();
    double take_step(const std::function<void()>& step);
    double measure(const std::function<void()>& work);
    void next_window();
    const char* reason_to_stop();
    void save();
    void write_partial();
    [[nodiscard]] int last_final_slice();
    [[nodiscard]] int last_slice();
    bool is_steady();
    Result stop(const char* reason);
    Result finish();
    void judge(Status status, const History& history);
    void report(Status status);
    History history();
    Result result(Status status, const History& history);

    Settings settings_;  ///< as given, with what a checkpoint adds
    const RunOptions& options_;
    const Host& host_;
    parallel::Communicator ranks_;
    setup::Split split_;
    parallel::Ranks parts_;
    InterruptibleGroup group_;
    Console& console_;
    Timers timers_;
    parallel::MpiExchange exchange_;
    Storage storage_;
    output::ResultFile& file_ = storage_.result();
    Schedule schedule_;
    output::Record record_;
    std::optional<advice::Steadiness> steadiness_;  ///< only the root has it
    int watched_ = -1;                              ///< the last slice that it has had
    bool steady_ = false;                           ///< what it said of that slice
    std::unique_ptr<setup::Simulation> simulation_;
};

}  // namespace parakin::app
