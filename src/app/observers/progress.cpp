// Tells the console how far a run has come.
#include <fmt/format.h>

#include "app/observers/observer.hpp"
#include "drivers/parareal/relayed.hpp"

namespace parakin::app {
namespace {

class Progress final : public Observer {
public:
    using Observer::Observer;

    void before_step() override { work_ = job_.driver.work(); }

    void within_step(double part_done) override {
        const double of_step = part_done * work_.next_step;
        const double done = work_done_ + of_step;
        if (done <= 0 || work_.left <= 0) return;
        const double seconds_left = (wall_seconds() - start_) / done * (work_.left - of_step);
        job_.console.progress(
            done / (work_done_ + work_.left),
            fmt::format("{} {}, about {} left", job_.driver.step_name(), trajectory_.completed + 1,
                        format_duration(seconds_left)));
    }

    void after_overlapped_iteration(double seconds) override { after_step(seconds); }

    void after_step(double seconds) override {
        work_done_ += work_.next_step;
        work_ = job_.driver.work();
        const TimeSettings& time = job_.settings.time;
        const int step = trajectory_.completed;
        if (job_.driver.iterates()) {
            job_.console.say(describe_iteration(seconds));
        } else if (10 * step / time.slices > 10 * (step - 1) / time.slices) {
            job_.console.say(fmt::format("slice {:4} of {}  t = {:<10.4g} {}", step, time.slices,
                                         time.boundary(step),
                                         format_duration(wall_seconds() - start_)));
        }
        within_step(0);
    }

private:
    [[nodiscard]] std::string describe_iteration(double seconds) const {
        const drivers::Errors& errors = trajectory_.errors.back();
        if (!job_.settings.is_parallel_in_time()) {
            return fmt::format("iteration {:3}  estimated error {:.3e}  {}", trajectory_.completed,
                               errors.estimate, format_duration(seconds));
        }
        return fmt::format(
            "{}iteration {:3}  successive error {:.3e}{}  {}{}",
            job_.run.windows() > 1 ? fmt::format("window {:3}  ", trajectory_.earlier.size() + 1)
                                   : "",
            trajectory_.completed, errors.successive,
            job_.run.methods.matching ? fmt::format("  estimated error {:.3e}", errors.estimate)
                                      : "",
            format_duration(seconds), remark_on(errors));
    }

    [[nodiscard]] const char* remark_on(const drivers::Errors& errors) const {
        const std::span before = std::span(trajectory_.errors).first(trajectory_.errors.size() - 1);
        if (job_.run.methods.kinetic_coarse && drivers::runs_in_order(before))
            return "  (one slice, in order)";
        return errors.complete ? "" : "  (some slices must wait for a better start)";
    }

    const drivers::Trajectory& trajectory_ = job_.driver.trajectory();
    double start_ = wall_seconds();
    double work_done_ = 0;
    drivers::Work work_;
};

}  // namespace

std::unique_ptr<Observer> make_progress(const Job& job) { return std::make_unique<Progress>(job); }

}  // namespace parakin::app
