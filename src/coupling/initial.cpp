#include "parakin/coupling/initial.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "parakin/core/error.hpp"
#include "parakin/coupling/resolution.hpp"
#include "parakin/velocity/separable.hpp"

namespace parakin::coupling {

void fill_initial(const Settings& settings, const velocity::Layout& layout,
                  velocity::Distribution f) {
    velocity::Maxwellian maxwellian(layout, settings.kinetic.maxwellian);
    velocity::Separable term(layout);
    for (int cell = 0; cell < f.cells(); ++cell) {
        const double x = settings.space.axis.centre(cell);
        std::fill_n(f[cell], layout.slab_size(), 0.0);
        for (const InitialPart& part : settings.initial) {
            const Primitive state = part.state(x);
            if (state.density == 0) continue;
            if (!maxwellian.fit(state)) {
                ResolutionCheck check(settings);
                check.add(state, 0, x);
                throw InputError(check.complaint().value_or(
                    fmt::format("the initial data has no Maxwellian at x = {:g}", x)));
            }
            term.clear();
            term.add(maxwellian, 1);
            term.blend(1, f[cell], f[cell]);
        }
    }
}

}  // namespace parakin::coupling
