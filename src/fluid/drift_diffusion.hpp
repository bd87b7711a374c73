// The drift-diffusion equation, ∂t ρ = ∂x((∂x ρ − Eρ) / τ): the micro-macro scheme at ε = 0. The
// gas is at rest, with θ = 1.
#pragma once

#include "field/drift.hpp"
#include "parakin/core/coarse_model.hpp"

namespace parakin::fluid {

class DriftDiffusion final : public CoarseModel {
public:
    DriftDiffusion(grid::Grid grid, field::Drift drift, grid::EndCheck check_ends);

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;

private:
    [[nodiscard]] std::array<double, 2> inflow_densities(double time) const;

    grid::Grid grid_;
    field::Drift drift_;
    grid::EndCheck check_ends_;
};

}  // namespace parakin::fluid
