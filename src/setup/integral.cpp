#include "setup/integral.hpp"

#include "parakin/core/error.hpp"

namespace parakin::setup {
namespace {

// By an input, or by a program.
bool is_given(const Settings& settings, const char* key, int KineticSettings::*member) {
    return settings.source.places.contains(key) ||
           settings.kinetic.*member != KineticSettings().*member;
}

bool has_directions(const Settings& settings) {
    return is_given(settings, "kinetic.directions", &KineticSettings::directions);
}

}  // namespace

IntegralKind chosen_integral(const Settings& settings) {
    if (settings.kinetic.integral != IntegralKind::automatic) return settings.kinetic.integral;
    const bool names_radial = has_directions(settings) || is_given(settings, "kinetic.radial_nodes",
                                                                   &KineticSettings::radial_nodes);
    return settings.model.viscosity_index == 0.5 && !names_radial ? IntegralKind::carleman
                                                                  : IntegralKind::radial;
}

int chosen_directions(const Settings& settings) {
    return uses_carleman(settings) && !has_directions(settings) ? 32 : settings.kinetic.directions;
}

bool uses_carleman(const Settings& settings) {
    return settings.model.collisions == CollisionKind::boltzmann &&
           chosen_integral(settings) == IntegralKind::carleman;
}

bool has_radial_integral() {
#ifdef PARAKIN_HAS_FFTW
    return true;
#else
    return false;
#endif
}

void require_built(const Settings& settings) {
    if (settings.model.collisions != CollisionKind::boltzmann || uses_carleman(settings) ||
        has_radial_integral())
        return;
    throw InputError(settings.source.locate("model.collisions") +
                     ": the radial integral of boltzmann needs FFTW, and this program was built "
                     "without it; set kinetic.integral=carleman, or install FFTW (libfftw3-dev) "
                     "and build again");
}

}  // namespace parakin::setup
