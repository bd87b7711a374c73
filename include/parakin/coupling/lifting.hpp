// The lifting L: a distribution with given moments.
#pragma once

#include <memory>
#include <span>

#include "parakin/core/settings.hpp"
#include "parakin/velocity/separable.hpp"

namespace parakin::coupling {

/// A lifting holds workspace, so each thread has its own.
class Lifting {
public:
    virtual ~Lifting() = default;

    /// Adds weight · L V in one cell to `sum`; false if L V does not exist there.
    [[nodiscard]] virtual bool add(std::span<const Moments> moments, int cell, double weight,
                                   velocity::Separable& sum) = 0;
};

/// L V is the Maxwellian of each cell.
class MaxwellianLifting final : public Lifting {
public:
    MaxwellianLifting(const Settings& settings, const velocity::Layout& layout)
        : maxwellian_(layout, settings.kinetic.maxwellian) {}

    bool add(std::span<const Moments> moments, int cell, double weight,
             velocity::Separable& sum) override;

private:
    velocity::Maxwellian maxwellian_;
};

std::unique_ptr<Lifting> make_lifting(const Settings& settings, const velocity::Layout& layout);

}  // namespace parakin::coupling
