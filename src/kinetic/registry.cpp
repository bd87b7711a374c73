// From the settings to the parts of the kinetic solver. A new part gets its line here.
#include "parakin/kinetic/bgk.hpp"
#include "parakin/kinetic/stepper.hpp"
#include "parakin/kinetic/upwind.hpp"
#include "parakin/kinetic/wavefront.hpp"

namespace parakin::kinetic {

std::unique_ptr<Transport> make_transport(const Settings& settings,
                                          const velocity::Layout& layout) {
    return std::make_unique<Upwind>(settings.space.axis, layout);
}

std::unique_ptr<Collision> make_collision(const Settings& settings,
                                          const velocity::Layout& layout) {
    return std::make_unique<Bgk>(settings, layout);
}

bool needs_full_layout(const Settings& settings) {
    return settings.velocity.layout == LayoutChoice::full || !settings.output.distribution.empty();
}

velocity::Layout choose_layout(const Settings& settings) {
    return needs_full_layout(settings) ? velocity::Layout::full(settings.velocity.axes)
                                       : velocity::Layout::reduced(settings.velocity.axes);
}

double slab_bytes(const Settings& settings) {
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const double rows =
        needs_full_layout(settings) ? 1.0 * vy.cells * vz.cells : velocity::basic_sums;
    return (rows * velocity::padded_size(vx) + velocity::lanes) * sizeof(double);
}

double workspace_bytes(const Settings& settings, int threads) {
    if (!Wavefront::applies(settings)) return (4.0 * threads + 2) * slab_bytes(settings);
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const double entry = velocity::lanes + vx.cells + vy.cells + vz.cells;
    const double per_cell =
        Wavefront::usual_steps_per_pass * entry + velocity::basic_sums * vx.cells;
    return per_cell * settings.space.axis.cells * sizeof(double);
}

std::unique_ptr<Propagator> make_propagator(const Settings& settings,
                                            const velocity::Layout& layout) {
    if (Wavefront::applies(settings)) return std::make_unique<Wavefront>(settings, layout);
    return std::make_unique<Stepper>(settings, layout);
}

}  // namespace parakin::kinetic
