#include "parakin/kinetic/wavefront.hpp"

#include <algorithm>

#include "parakin/core/time_step.hpp"

namespace parakin::kinetic {
namespace {

class RecordedBgk final : public Bgk {
public:
    RecordedBgk(const Settings& settings, const velocity::Layout& layout, const Upwind& upwind,
                Recording& recording)
        : Bgk(settings, layout), upwind_(upwind), recording_(recording) {}

    Collided collide(const double* before, double dt, int cell, double* after) override {
        const Collided result = Bgk::collide(before, dt, cell, after);
        recording_.write(cell, last, maxwellian, upwind_.push(cell));
        return result;
    }

private:
    const Upwind& upwind_;
    Recording& recording_;
};

}  // namespace

bool Wavefront::applies(const Settings& settings) {
    const auto copies = [](const BoundarySettings& end) {
        return end.type == BoundaryType::outflow || end.type == BoundaryType::periodic;
    };
    return needs_full_layout(settings) && settings.model.collisions == CollisionKind::bgk &&
           settings.kinetic.order == 1 && !settings.model.is_diffusive() &&
           !settings.model.has_transverse_force() && field::is_steady(settings) &&
           copies(settings.space.boundary[0]) && copies(settings.space.boundary[1]);
}

Wavefront::Wavefront(const Settings& settings, const velocity::Layout& layout, int steps_per_pass)
    : settings_(settings),
      layout_(layout),
      reduced_(velocity::Layout::reduced(layout.axes())),
      steps_per_pass_(steps_per_pass),
      field_(field::Force(settings).initial()),
      upwind_(settings.space.axis, reduced_),
      ends_(settings, reduced_, upwind_),
      recording_(layout, settings.space.axis.cells, steps_per_pass),
      sums_(reduced_.slab_size(), settings.space.axis.cells),
      sums_sweep_(
          settings, reduced_, upwind_,
          [&] { return std::make_unique<RecordedBgk>(settings, reduced_, upwind_, recording_); }),
      replays_([&] {
          return std::make_unique<Replay>(layout, settings.space.axis.cells,
                                          settings.space.periodic(), steps_per_pass);
      }) {}

std::optional<Failure> Wavefront::advance(velocity::Distribution f, double start, double end) {
    replays_.for_each(f.cells(), [&](int cell, Replay& /*replay*/) {
        layout_.reduce(f[cell], velocity::basic_sums, sums_[cell]);
    });

    StepClock clock(start, end);
    const double dt = clock.plan(kinetic_step_limit(settings_, field_));
    upwind_.prepare(dt, field_);
    while (!clock.done()) {
        recording_.clear();
        while (!clock.done() && recording_.steps() < steps_per_pass_) {
            clock.tick();
            recording_.add_step();
            if (auto failure = sums_sweep_.run(sums_, {dt, clock.time()})) return failure;
        }
        replays_.run([&](Thread thread, Replay& replay) {
            thread.share_on_demand(Replay::tiles(layout_), [&](int tile) {
                replay.run(recording_, upwind_.stencil(), tile, f);
            });
        });
    }
    return std::nullopt;
}

std::array<Moments, 2> Wavefront::end_fluxes(velocity::ConstDistribution f) {
    for (const int cell : {0, f.cells() - 1})
        layout_.reduce(f[cell], velocity::basic_sums, sums_[cell]);
    return ends_.measure(sums_);
}

}  // namespace parakin::kinetic
