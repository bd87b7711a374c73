#include "parakin/fluid/registry.hpp"

#include "parakin/fluid/drift_diffusion.hpp"
#include "parakin/fluid/euler.hpp"
#include "parakin/fluid/navier_stokes.hpp"

namespace parakin::fluid {

std::unique_ptr<CoarseModel> make_coarse_model(const Settings& settings) {
    if (settings.model.is_diffusive()) return std::make_unique<DriftDiffusion>(settings);
    if (settings.fluid.model == FluidModel::navier_stokes)
        return std::make_unique<NavierStokes>(settings);
    return std::make_unique<Euler>(settings);
}

}  // namespace parakin::fluid
