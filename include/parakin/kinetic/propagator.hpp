// The fine propagator F, for  ∂t f + vx ∂x f + E · ∇v f = Q(f) / ε.
#pragma once

#include <memory>
#include <optional>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/velocity/distribution.hpp"

namespace parakin::kinetic {

class Propagator {
public:
    virtual ~Propagator() = default;

    /// Fills the slabs beyond the cells, if it has any, for an initial f.
    virtual void begin(velocity::Distribution /*f*/) {}

    /// Advances f in place. The result depends on the arguments alone, and is of no use after a
    /// failure.
    [[nodiscard]] virtual std::optional<Failure> advance(velocity::Distribution f, double start,
                                                         double end) = 0;

    /// The fluxes along x that the scheme takes through the left and the right end, from f.
    [[nodiscard]] virtual std::array<Moments, 2> end_fluxes(velocity::ConstDistribution f) = 0;
};

/// Whether the settings ask for the full layout, or for something that the reduced one lacks.
bool needs_full_layout(const Settings& settings);

velocity::Layout choose_layout(const Settings& settings);

/// The slabs that a distribution has beyond those of its cells, for the propagator's own use. They
/// hold a non-equilibrium part: zeros are an equilibrium.
int extra_slabs(const Settings& settings);

/// The memory of one cell's slab, and of what a propagator needs besides f. Neither allocates.
double slab_bytes(const Settings& settings);
double workspace_bytes(const Settings& settings, int threads);

/// The fastest propagator for the settings. The layout must outlive it.
std::unique_ptr<Propagator> make_propagator(const Settings& settings,
                                            const velocity::Layout& layout);

}  // namespace parakin::kinetic
