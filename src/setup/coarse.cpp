#include "setup/coarse.hpp"

#include "coupling/chapman_enskog.hpp"
#include "coupling/kinetic_transfer.hpp"
#include "coupling/moment_transfer.hpp"
#include "coupling/whole_domain.hpp"
#include "setup/fluid.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"

namespace parakin::setup {
namespace {

std::unique_ptr<coupling::Transfer> make_kinetic_transfer(const Case& run, const grid::Grid& grid,
                                                          const velocity::Layout& layout) {
    using velocity::Layout;
    const auto choose = [&] {
        if (run.settings.space.y || !layout.is_full()) return reduced_layout(run);
        return Layout::quartic(layout.axes(), layout.symmetry());
    };
    auto sums = std::make_unique<const Layout>(choose());
    auto coarse = make_coarse_stepper(run, grid, layout, *sums);
    return std::make_unique<coupling::KineticTransfer>(
        grid, layout, run.settings.kinetic.maxwellian, std::move(sums), std::move(coarse));
}

}  // namespace

double state_values(const Case& run) {
    if (!run.methods.kinetic_coarse) return moment_count;
    const double rows = run.methods.full_layout && !run.settings.space.y
                            ? static_cast<double>(velocity::quartic_weights(run.symmetry).size())
                            : reduced_rows(run);
    return moment_count + rows * run.settings.velocity.axes[0].cells;
}

std::unique_ptr<coupling::Transfer> make_transfer(const Case& run, const grid::Grid& grid,
                                                  const velocity::Layout& layout,
                                                  const CoarseModel* own) {
    const Settings& settings = run.settings;
    if (own == nullptr && run.methods.kinetic_coarse)
        return make_kinetic_transfer(run, grid, layout);
    const MaxwellianKind kind = settings.kinetic.maxwellian;
    const auto lifting = [&]() -> std::unique_ptr<coupling::Lifting> {
        if (settings.is_parallel_in_time() &&
            settings.parareal.lifting == LiftingKind::chapman_enskog)
            return std::make_unique<coupling::ChapmanEnskog>(layout, kind, gas_of(settings.model));
        return std::make_unique<coupling::MaxwellianLifting>(layout, kind);
    };
    std::unique_ptr<CoarseModel> model;
    if (kind_of(settings.mode).has_coarse_model)
        model = own != nullptr ? std::make_unique<coupling::WholeDomain>(grid, *own)
                               : make_fluid(run, grid);
    return std::make_unique<coupling::MomentTransfer>(grid, layout, kind, lifting,
                                                      std::move(model));
}

}  // namespace parakin::setup
