// What drives mass through the faces under the diffusive scaling: ∂x ρ − Eρ, by central
// differences. The micro-macro scheme and its limit share it.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "parakin/core/coarse_model.hpp"
#include "parakin/field/force.hpp"

namespace parakin::field {

/// Face i is the left one of cell i, and there is one more at the right end.
class Drift {
public:
    explicit Drift(const Settings& settings);

    /// Takes the cells at one time, with ρ on the face of each inflow end. Fails where the density
    /// or τ is not positive.
    [[nodiscard]] std::optional<Failure> update(double time, std::span<const Moments> cells,
                                                const std::array<double, 2>& inflow_densities);

    [[nodiscard]] double gradient(int face) const { return gradients_[face]; }
    [[nodiscard]] double rate(int face) const { return rates_[face]; }
    [[nodiscard]] double density(int face) const { return densities_[face]; }
    [[nodiscard]] const Field& on_faces() const { return faces_; }

    /// Plans the next step, for the given ε. Fails if the steps would never end.
    [[nodiscard]] std::optional<Failure> plan(StepClock& clock, double knudsen, double& dt) const;

private:
    Settings settings_;
    Force force_;
    Field field_;
    Field faces_;
    std::vector<double> densities_;
    std::vector<double> gradients_;
    std::vector<double> rates_;  ///< τ
};

}  // namespace parakin::field
