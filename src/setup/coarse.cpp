#include "setup/coarse.hpp"

#include "coupling/chapman_enskog.hpp"
#include "coupling/whole_domain.hpp"
#include "kinetic/operators.hpp"
#include "kinetic/steppers/stepper.hpp"
#include "kinetic/steppers/summed.hpp"
#include "setup/fluid.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"

namespace parakin::setup {
namespace {

using kinetic::Stepper;
using velocity::Layout;

std::unique_ptr<Stepper> make_coarse_stepper(const Case& run, const grid::Grid& grid,
                                             const Layout& layout,
                                             const kinetic::CollisionFactory& collision,
                                             int renews_every = 1) {
    return std::make_unique<Stepper>(
        domain_of(run, grid, layout), make_transport(run, grid, layout), collision,
        Stepper::Options{run.settings.model.collisions != CollisionKind::none,
                         Stepper::Checks::when_needed, renews_every});
}

}  // namespace

// A true integral now and then makes G many times as close to F, and saves iterations. The
// correction goes through all slices, so G aims to take as few integrals in all of them as F does
// in one. Each slice takes at least one, and if that makes over twice as many, it does not pay.
std::optional<int> coarse_integral_every(const Case& run) {
    constexpr double fewest_saved = 32, most_taken = 4;  // for each integral, and in each slice
    const Settings& settings = run.settings;
    if (settings.model.collisions != CollisionKind::boltzmann) return std::nullopt;
    const int samples = settings.output.samples, order = settings.kinetic.order;
    const double steps = count_steps(settings.time.duration() / settings.time.slices / samples,
                                     step_rule(settings).kinetic_limit({}));
    const double every =
        std::ceil(std::max<double>(fewest_saved, run.methods.window) / (order * order));
    if (2 * steps < every || run.methods.integral_every > 1) return std::nullopt;
    return static_cast<int>(
        std::min(1e9, std::max(every, std::ceil(samples * steps / most_taken))));
}

std::unique_ptr<kinetic::Propagator> make_coarse_propagator(const Case& run, const grid::Grid& grid,
                                                            const Layout& layout) {
    const kinetic::Operator& own = kinetic::operator_of(run.settings.model.collisions);
    kinetic::Physics physics = physics_of(run);
    if (const std::optional<int> every = coarse_integral_every(run)) {
        physics.holding_cells = grid.cells();
        return make_coarse_stepper(run, grid, layout, own.factory(physics, layout), *every);
    }
    if (own.coarse_factory != nullptr)
        return make_coarse_stepper(run, grid, layout, own.coarse_factory(physics, layout));
    if (!layout.is_full())
        return make_coarse_stepper(run, grid, layout, own.factory(physics, layout));

    auto sums = std::make_unique<const Layout>(
        grid.dimensions() > 1 ? reduced_layout(run)
                              : Layout::quartic(layout.axes(), layout.symmetry()));
    const kinetic::Operator& closed =
        own.closes_on_sums(grid.dimensions()) ? own : kinetic::operator_of(CollisionKind::shakhov);
    auto on_sums = make_coarse_stepper(run, grid, *sums, closed.factory(physics, *sums));
    return std::make_unique<kinetic::SummedPropagator>(layout, std::move(sums), std::move(on_sums),
                                                       grid.cells());
}

std::unique_ptr<coupling::MomentTransfer> make_transfer(const Case& run, const grid::Grid& grid,
                                                        const Layout& layout,
                                                        const CoarseModel* own) {
    const Settings& settings = run.settings;
    const MaxwellianKind kind = settings.kinetic.maxwellian;
    const auto lifting = [&]() -> std::unique_ptr<coupling::Lifting> {
        if (settings.is_parallel_in_time() && !run.methods.kinetic_coarse &&
            settings.parareal.lifting == LiftingKind::chapman_enskog)
            return std::make_unique<coupling::ChapmanEnskog>(layout, kind, gas_of(settings.model));
        return std::make_unique<coupling::MaxwellianLifting>(layout, kind);
    };
    std::unique_ptr<CoarseModel> model;
    if (kind_of(settings.mode).has_coarse_model && !run.methods.kinetic_coarse)
        model = own != nullptr ? std::make_unique<coupling::WholeDomain>(grid, *own)
                               : make_fluid(run, grid);
    return std::make_unique<coupling::MomentTransfer>(grid, layout, kind, lifting,
                                                      std::move(model));
}

}  // namespace parakin::setup
