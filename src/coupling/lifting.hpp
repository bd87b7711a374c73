// The lifting L: a distribution with given moments.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include "parakin/core/methods.hpp"
#include "velocity/separable.hpp"

namespace parakin::coupling {

/// The moments of a cell's neighbours along an axis. At an end the cell stands in for the missing
/// one.
struct Neighbours {
    const Moments* before = nullptr;
    const Moments* after = nullptr;
    double distance = 0;  ///< between the two centres; the cell's width if both are missing
};

/// The moments that a lifting may read for one cell.
struct Stencil {
    const Moments& here;
    std::array<Neighbours, 2>
        along{};  ///< null for an axis that the grid lacks, and unless the cell is whole
};

/// A lifting holds workspace, so each thread has its own.
class Lifting {
public:
    virtual ~Lifting() = default;

    /// Adds weight · L V in one cell to `sum`; false if L V does not exist there.
    [[nodiscard]] virtual bool add(const Stencil& moments, double weight,
                                   velocity::Separable& sum) = 0;
};

using LiftingFactory = std::function<std::unique_ptr<Lifting>()>;

/// L V is the Maxwellian of each cell.
class MaxwellianLifting final : public Lifting {
public:
    MaxwellianLifting(const velocity::Layout& layout, MaxwellianKind kind)
        : maxwellian_(layout, kind) {}

    bool add(const Stencil& moments, double weight, velocity::Separable& sum) override {
        if (is_vacuum(moments.here.mass)) return true;
        if (!maxwellian_.fit(primitive(moments.here))) return false;
        sum.add(maxwellian_, weight);
        return true;
    }

private:
    velocity::Maxwellian maxwellian_;
};

}  // namespace parakin::coupling
