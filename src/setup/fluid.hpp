// From the settings to the fluid solver.
#pragma once

#include <memory>
#include <span>

#include "fluid/euler.hpp"
#include "gas/gas.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

struct FluidKind {
    const char* name;  ///< in the key fluid.model
    bool viscous;      ///< whether it needs a gas with collisions
    std::unique_ptr<CoarseModel> (*make)(const grid::Grid& grid, const field::Force& force,
                                         const fluid::EulerOptions& scheme, const Gas& gas);
};

/// The first rows are in the order of FluidModel, and later ones need no name there.
std::span<const FluidKind> fluid_kinds();

inline const FluidKind& fluid_kind(FluidModel model) {
    return fluid_kinds()[static_cast<std::size_t>(model)];
}

/// The fluid solver of the grid's block.
std::unique_ptr<CoarseModel> make_fluid(const Case& run, const grid::Grid& grid);

}  // namespace parakin::setup
