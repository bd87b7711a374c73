// From the settings to the parts of the kinetic solver. A new part gets its line here.
#include "parakin/core/error.hpp"
#include "parakin/kinetic/bgk.hpp"
#include "parakin/kinetic/boltzmann.hpp"
#include "parakin/kinetic/collisionless.hpp"
#include "parakin/kinetic/emitter.hpp"
#include "parakin/kinetic/es_bgk.hpp"
#include "parakin/kinetic/micro_macro.hpp"
#include "parakin/kinetic/muscl.hpp"
#include "parakin/kinetic/shakhov.hpp"
#include "parakin/kinetic/stepper.hpp"
#include "parakin/kinetic/upwind.hpp"
#include "parakin/kinetic/wavefront.hpp"

namespace parakin::kinetic {
namespace {

template <class Operator>
CollisionFactory each_its_own(const Settings& settings, const velocity::Layout& layout) {
    return [&] { return std::make_unique<Operator>(settings, layout); };
}

// The heat flux across x, which Shakhov's operator needs, takes more sums than the moments do.
int reduced_sums(const Settings& settings) {
    return settings.model.collisions == CollisionKind::shakhov ? velocity::all_sums
                                                               : velocity::basic_sums;
}

}  // namespace

std::unique_ptr<Transport> make_transport(const Settings& settings,
                                          const velocity::Layout& layout) {
    if (settings.kinetic.order == 2) return std::make_unique<Muscl>(settings.space.axis, layout);
    return std::make_unique<Upwind>(settings.space.axis, layout);
}

void require_built(const Settings& settings) {
    if (has_boltzmann || settings.model.collisions != CollisionKind::boltzmann) return;
    throw InputError(settings.source.locate("model.collisions") +
                     ": boltzmann needs FFTW, and this program was built without it; install FFTW "
                     "(libfftw3-dev) and build again");
}

CollisionFactory collision_factory(const Settings& settings, const velocity::Layout& layout) {
    require_built(settings);
    const CollisionKind kind = settings.model.collisions;
    if (kind == CollisionKind::shakhov) return each_its_own<Shakhov>(settings, layout);
    if (kind == CollisionKind::es_bgk) return each_its_own<EsBgk>(settings, layout);
    if (kind == CollisionKind::none) return each_its_own<Collisionless>(settings, layout);
#ifdef PARAKIN_HAS_FFTW
    if (kind == CollisionKind::boltzmann) return Boltzmann::factory(settings, layout);
#endif
    return each_its_own<Bgk>(settings, layout);
}

std::unique_ptr<Boundary> make_boundary(const Settings& settings, const velocity::Layout& layout,
                                        int side) {
    const BoundarySettings& end = settings.space.boundary[side];
    if (end.emits()) return std::make_unique<Emitter>(settings, layout, side);
    if (end.type == BoundaryType::specular) return std::make_unique<Mirror>(layout);
    return std::make_unique<Copying>(layout, end.type == BoundaryType::periodic);
}

bool needs_full_layout(const Settings& settings) {
    return settings.velocity.layout == LayoutChoice::full ||
           !settings.output.distribution.empty() || !settings.model.can_be_reduced();
}

velocity::Layout choose_layout(const Settings& settings) {
    return needs_full_layout(settings)
               ? velocity::Layout::full(settings.velocity.axes)
               : velocity::Layout::reduced(settings.velocity.axes, reduced_sums(settings));
}

int extra_slabs(const Settings& settings) {
    return settings.model.is_diffusive() ? settings.space.axis.cells + 1 : 0;
}

double slab_bytes(const Settings& settings) {
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const double rows =
        needs_full_layout(settings) ? 1.0 * vy.cells * vz.cells : reduced_sums(settings);
    return (rows * velocity::padded_size(vx) + velocity::lanes) * sizeof(double);
}

double workspace_bytes(const Settings& settings, int threads) {
    if (!Wavefront::applies(settings)) {
        const double order = settings.kinetic.order;
        const double carry = (order - 1) * settings.space.axis.cells + extra_slabs(settings);
        const double transforms = settings.model.collisions == CollisionKind::boltzmann ? 11 : 0;
        return (carry + (3 * order + 2 + transforms) * threads + 12) * slab_bytes(settings);
    }
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const double entry = velocity::lanes + vx.cells + vy.cells + vz.cells;
    const double per_cell =
        Wavefront::usual_steps_per_pass * entry + velocity::basic_sums * vx.cells;
    return per_cell * settings.space.axis.cells * sizeof(double);
}

std::unique_ptr<Propagator> make_propagator(const Settings& settings,
                                            const velocity::Layout& layout) {
    if (settings.model.is_diffusive()) return std::make_unique<MicroMacro>(settings, layout);
    if (Wavefront::applies(settings)) return std::make_unique<Wavefront>(settings, layout);
    return std::make_unique<Stepper>(settings, layout);
}

}  // namespace parakin::kinetic
