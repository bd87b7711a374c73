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

std::unique_ptr<Propagator> make_propagator(const Settings& settings,
                                            const velocity::Layout& layout) {
    if (Wavefront::applies(settings, layout)) return std::make_unique<Wavefront>(settings, layout);
    return std::make_unique<Stepper>(settings, layout);
}

}  // namespace parakin::kinetic
