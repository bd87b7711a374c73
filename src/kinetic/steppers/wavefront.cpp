#include "kinetic/steppers/wavefront.hpp"

#include <algorithm>

#include "core/time_step.hpp"

namespace parakin::kinetic {
namespace {

class RecordedBgk final : public Bgk {
public:
    RecordedBgk(const Physics& physics, const velocity::Layout& layout, const Upwind& upwind,
                Recording& recording)
        : Bgk(physics, layout), upwind_(upwind), recording_(recording) {}

    Collided collide(const double* before, double dt, int cell, double* after) override {
        const ForceStep force = upwind_.force_step(cell, after, nullptr);
        const Collided result = Bgk::collide(before, dt, cell, after);
        if (result.outcome == Collided::done) {
            recording_.write(cell, last, maxwellian, force);
        } else {
            recording_.write(cell, force);
        }
        return result;
    }

private:
    const Upwind& upwind_;
    Recording& recording_;
};

}  // namespace

int Wavefront::steps_per_pass(int smallest_block, int ranks) {
    return ranks == 1 ? usual_steps_per_pass
                      : std::clamp(smallest_block / 8, 1, usual_steps_per_pass);
}

Wavefront::Wavefront(const Domain& domain, const Physics& physics, ForceFlux flux,
                     int steps_per_pass)
    : grid_(domain.grid),
      steps_(domain.steps),
      layout_(domain.layout),
      reduced_(velocity::Layout::reduced(layout_.axes())),
      steps_per_pass_(steps_per_pass),
      field_(domain.force.initial()),
      upwind_(grid_, reduced_, flux),
      halo_(grid_, layout_.slab_size(), steps_per_pass, grid::Channel::deep_slabs),
      recording_(grid_, layout_, steps_per_pass),
      sums_(reduced_.slab_size(), grid_.cells()),
      sums_pass_(
          grid_, upwind_, domain.make_wall,
          [&] { return std::make_unique<RecordedBgk>(physics, reduced_, upwind_, recording_); }),
      replays_([&] {
          const bool wraps = grid_.is_periodic() && grid_.group().size() == 1;
          return std::make_unique<Replay>(layout_, recording_.cells(), wraps, steps_per_pass);
      }) {
    slabs_.reserve(recording_.cells());
}

std::optional<Failure> Wavefront::advance(velocity::Distribution f, double start, double end) {
    replays_.for_each(f.cells(), [&](int cell, Replay& /*replay*/) {
        layout_.reduce(f[cell], velocity::basic_sums, sums_[cell]);
    });

    slabs_.clear();
    for (const velocity::Distribution part : {halo_.beyond(0, 0), f, halo_.beyond(0, 1)}) {
        for (int cell = 0; cell < part.cells(); ++cell) slabs_.push_back(part[cell]);
    }

    StepClock clock(start, end);
    const double dt = clock.plan(steps_.kinetic_limit(field_));
    upwind_.prepare(dt, field_);
    while (!clock.done()) {
        halo_.start(f);
        recording_.clear();
        std::optional<Failure> failure;
        while (!failure && !clock.done() && recording_.steps() < steps_per_pass_) {
            clock.tick();
            recording_.add_step();
            sums_pass_.run(sums_, {dt});
            failure = sums_pass_.first_failure(clock.time());
        }
        halo_.finish();
        if (failure) return failure;
        recording_.exchange_halo();
        replays_.run([&](Thread thread, Replay& replay) {
            thread.share_on_demand(Replay::tiles(layout_), [&](int tile) {
                replay.run(recording_, upwind_.stencil(), tile, slabs_);
            });
        });
    }
    return std::nullopt;
}

std::vector<Moments> Wavefront::end_fluxes(velocity::ConstDistribution f, double time) {
    for (const int cell : {0, f.cells() - 1})
        layout_.reduce(f[cell], velocity::basic_sums, sums_[cell]);
    return sums_pass_.end_fluxes(sums_, time);
}

}  // namespace parakin::kinetic
