// ∂t ρ = ∂x((∂x ρ − Eρ) / τ): the micro-macro scheme at ε = 0. The gas is at rest, with θ = 1.
#pragma once

#include "parakin/core/coarse_model.hpp"
#include "parakin/field/drift.hpp"

namespace parakin::fluid {

class DriftDiffusion final : public CoarseModel {
public:
    explicit DriftDiffusion(const Settings& settings);

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;

private:
    double dx_;
    field::Drift drift_;
    std::array<double, 2> inflow_densities_{};
};

}  // namespace parakin::fluid
