#include "setup/integral.hpp"

#include "parakin/core/error.hpp"

namespace parakin::setup {

IntegralKind chosen_integral(const Settings& settings) {
    const IntegralKind named = settings.kinetic.integral;
    return named == IntegralKind::automatic ? IntegralKind::carleman : named;
}

int chosen_directions(const Settings& settings) {
    const int directions = settings.kinetic.directions;
    const bool is_given = settings.source.places.contains("kinetic.directions") ||
                          directions != KineticSettings().directions;
    return uses_carleman(settings) && !is_given ? 32 : directions;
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
