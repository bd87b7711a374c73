// Ends a run whose flow has come within time.steady of its steady state.
#include <fmt/format.h>

#include "app/observers/observer.hpp"
#include "app/observers/steadiness.hpp"

namespace parakin::app {
namespace {

class SteadyStop final : public Observer {
public:
    explicit SteadyStop(const Job& job) : Observer(job) {
        job.ranks.on_root([&] { steadiness_ = std::make_unique<Steadiness>(job.run); });
        const ModelSettings& model = job.settings.model;
        if (job.settings.has_kinetic_solver() && !model.poisson.enabled && !model.is_diffusive())
            job.console.say("If only the steady state matters, mode=steady finds it far sooner");
    }

    // Only final slices count. A resumed run goes through the earlier ones again.
    bool finds_steady() override {
        const int first = job_.driver.trajectory().first, last = job_.driver.last_final_slice();
        // An iterate covers all slices, so a run that writes iterates cannot end early.
        const bool may_end = !job_.result.keeps_iterates() || last == job_.settings.time.slices;
        if (last == first || !may_end) return false;
        if (next_slice_ < first) job_.result.publish();
        std::vector<Moments> cells;
        for (; next_slice_ <= last; ++next_slice_) {
            const int slice = next_slice_;
            if (slice >= first)
                job_.simulation.grid().gather(job_.simulation.moments(slice - first), cells);
            job_.ranks.on_root(
                [&] { steadiness_->add(slice < first ? job_.result.moments(slice) : cells); });
        }
        return job_.ranks.maximum(steadiness_ && steadiness_->is_steady() ? 1 : 0) > 0;
    }

    bool wants_pause() override { return true; }

    void at_end(const Ending& ending) override {
        const Settings& settings = job_.settings;
        const Range skipped{ending.last_slice + 1, settings.time.slices + 1};
        const std::set<int> saved = setup::saved_slices(settings);
        if (saved.lower_bound(skipped.begin) != saved.end()) warn_of_unsaved("output.distribution");
        if (!settings.output.every_marginal &&
            setup::marginal_times(settings).in(skipped).size() > 0)
            warn_of_unsaved("output.marginal");

        if (!steadiness_ || ending.status == Status::steady ||
            ending.status == Status::max_iterations)
            return;
        const double left = steadiness_->distance();
        job_.console.warn(fmt::format(
            "reached time.end before time.steady: {}. Raise time.end and time.slices{}",
            left <= 1 ? fmt::format("about {:.1g} of the flow's variation is left", left)
                      : "the changes of the moments do not show that the flow settles",
            job_.driver.iterates() ? ", or lower parareal.tolerance" : ""));
    }

private:
    void warn_of_unsaved(const char* key) const {
        job_.console.warn(fmt::format(
            "the flow was steady before the last time of {}, so that f is not saved", key));
    }

    std::unique_ptr<Steadiness> steadiness_;  // only the root has one
    int next_slice_ = 0;
};

}  // namespace

std::unique_ptr<Observer> make_steady_stop(const Job& job) {
    return std::make_unique<SteadyStop>(job);
}

}  // namespace parakin::app
