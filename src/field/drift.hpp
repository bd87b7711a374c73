// What drives mass through the faces under the diffusive scaling: ∂x ρ − Eρ, by central
// differences. The micro-macro scheme and the drift-diffusion equation both use it.
//
// A face's values belong to the point midway between the two centres. On smoothly graded cells that
// point is the face, to second order.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "field/force.hpp"
#include "gas/gas.hpp"
#include "parakin/core/coarse_model.hpp"

namespace parakin::field {

/// Face i is the left one of cell i, and there is one more at the right of the block.
/// `update` and `plan` are collective.
class Drift {
public:
    /// τ is taken as no less than `least_rate`.
    Drift(const grid::Grid& grid, Force force, Gas gas, const StepRule& steps,
          double least_rate = 0);

    /// Takes the cells at one time, and ρ on the face of each inflow end. Fails where τ is
    /// not positive, or the density negative and not thin.
    [[nodiscard]] std::optional<Failure> update(double time, std::span<const Moments> cells,
                                                const std::array<double, 2>& inflow_densities);

    /// ∂x ρ − Eρ, τ and ρ on a face.
    [[nodiscard]] double gradient(int face) const { return gradients_[face]; }
    [[nodiscard]] double rate(int face) const { return rates_[face]; }
    [[nodiscard]] double density(int face) const { return densities_[face]; }
    [[nodiscard]] const Field& on_faces() const { return faces_; }

    /// Plans the next step, for the given ε. Fails if the steps would never end.
    [[nodiscard]] std::optional<Failure> plan(StepClock& clock, double knudsen, double& dt) const;

private:
    grid::Grid grid_;
    Gas gas_;
    StepRule steps_;
    double least_rate_;
    Force force_;
    Field field_;
    Field faces_;
    std::vector<double> per_gap_;  ///< 1 over the distance between the centres beside each face
    std::vector<double> densities_;
    std::vector<double> gradients_;
    std::vector<double> rates_;  ///< τ
    double slowest_ = 0;         ///< the least τ of all faces
};

}  // namespace parakin::field
