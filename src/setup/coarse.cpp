#include "setup/coarse.hpp"

#include "coupling/chapman_enskog.hpp"
#include "coupling/kinetic_transfer.hpp"
#include "coupling/moment_transfer.hpp"
#include "coupling/whole_domain.hpp"
#include "setup/fluid.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"
#include "setup/symmetry.hpp"

namespace parakin::setup {
namespace {

std::unique_ptr<coupling::Transfer> make_kinetic_transfer(const Settings& settings,
                                                          const grid::Grid& grid,
                                                          const velocity::Layout& layout) {
    using velocity::Layout;
    const auto choose = [&] {
        if (settings.space.y || !layout.is_full()) return reduced_layout(settings);
        return Layout::quartic(layout.axes(), layout.symmetry());
    };
    auto sums = std::make_unique<const Layout>(choose());
    auto coarse = make_coarse_stepper(settings, grid, layout, *sums);
    return std::make_unique<coupling::KineticTransfer>(grid, layout, settings.kinetic.maxwellian,
                                                       std::move(sums), std::move(coarse));
}

}  // namespace

CoarseKind chosen_coarse(const Settings& settings) {
    if (settings.parareal.coarse != CoarseKind::automatic) return settings.parareal.coarse;
    const bool pays =
        settings.model.collisions == CollisionKind::boltzmann && settings.parareal.matching;
    return pays ? CoarseKind::kinetic : CoarseKind::fluid;
}

bool has_kinetic_coarse(const Settings& settings) {
    return settings.mode == Mode::parareal && chosen_coarse(settings) == CoarseKind::kinetic;
}

const char* coarse_name(const Settings& settings) {
    if (settings.mode == Mode::kinetic) return "none";
    return has_kinetic_coarse(settings) ? "kinetic" : "fluid";
}

double state_values(const Settings& settings) {
    if (!has_kinetic_coarse(settings)) return coupling::moment_count;
    const double rows =
        needs_full_layout(settings) && !settings.space.y
            ? static_cast<double>(velocity::quartic_weights(symmetry_of(settings)).size())
            : reduced_rows(settings);
    return coupling::moment_count + rows * settings.velocity.axes[0].cells;
}

std::unique_ptr<coupling::Transfer> make_transfer(const Settings& settings, const grid::Grid& grid,
                                                  const velocity::Layout& layout,
                                                  const CoarseModel* own) {
    if (own == nullptr && has_kinetic_coarse(settings))
        return make_kinetic_transfer(settings, grid, layout);
    const MaxwellianKind kind = settings.kinetic.maxwellian;
    const auto lifting = [&]() -> std::unique_ptr<coupling::Lifting> {
        if (settings.mode == Mode::parareal &&
            settings.parareal.lifting == LiftingKind::chapman_enskog)
            return std::make_unique<coupling::ChapmanEnskog>(layout, kind, gas_of(settings.model));
        return std::make_unique<coupling::MaxwellianLifting>(layout, kind);
    };
    return std::make_unique<coupling::MomentTransfer>(
        grid, layout, kind, lifting,
        own != nullptr ? std::make_unique<coupling::WholeDomain>(grid, *own)
                       : make_fluid(settings, grid));
}

}  // namespace parakin::setup
