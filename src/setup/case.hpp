// A run, resolved once: its settings, its methods, its grid, and what was found in its files and in
// its initial data. The parts of a run are built from this, and it never changes.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drivers/parareal/stopping.hpp"
#include "grid/grid.hpp"
#include "setup/methods.hpp"

namespace parakin::kinetic {
struct CarlemanTables;
}

namespace parakin::setup {

struct SavedCells;

/// An initial part that comes from a file, on the file's own grids.
struct SavedStart {
    /// Gives f of a saved cell in the order (vx, vy, vz), (vx, sum), or in 2D (vx, vy, sum).
    /// Without f it gives ρ, u, θ, then σxx, σxy, σxz and σyy, and then the heat flux.
    std::function<void(int cell, std::span<double> values)> read;
    std::size_t values_per_cell = 0;
    bool has_f = true;
    int sums = 0;  ///< how many sums hold all that the file has, or 0 for f itself
    /// The file's velocity axes. An axis that the file sums over, or lacks, is the run's own.
    std::array<Axis, 3> axes;
    std::shared_ptr<const SavedCells> cells;
    double time = 0;
    bool lost_f = false;  ///< whether the saved run had an f, and saved only its moments
    /// Whether the file is from before cut cells, and has stairs where the run's cells are cut.
    bool has_stairs = false;
    /// Whether a steady run keeps a standing shock where this start has it, whatever that takes.
    bool pins_shock = false;
};

/// By the index of the initial part. Only the ranks that build the initial f open them.
using SavedStarts = std::map<std::size_t, SavedStart>;

class Case {
public:
    /// The settings have been checked. Without a symmetry that was `found`, the case has the one
    /// that the input shows without an evaluation.
    explicit Case(Settings given, SavedStarts saved = {}, std::vector<std::string> warnings = {},
                  std::optional<Symmetry> found = {});

    /// A variant with the same gas, ends and initial data, such as a plan weighs. It has the same
    /// bodies, or none.
    [[nodiscard]] Case with(Settings changed) const;
    [[nodiscard]] Case with(Symmetry found) const {
        Case same(settings, saved_starts, inherited, found);
        same.grid_ = grid_;
        return same;
    }

    /// The whole grid, built at the first call, so that a run can be refused for its size
    /// first.
    [[nodiscard]] const grid::Grid& grid() const;
    [[nodiscard]] int windows() const;
    /// With the share of the tolerance that each window has.
    [[nodiscard]] drivers::PararealOptions parareal_options() const;
    /// Whether f passes from slice to slice, and not only its moments.
    [[nodiscard]] bool carries_distribution() const;
    /// The order of the scheme whose answer the run gives.
    [[nodiscard]] int order_in_space() const {
        return settings.has_kinetic_solver() ? settings.kinetic.order : methods.fluid_order;
    }
    /// fluid or kinetic, or none in a mode without a coarse model.
    [[nodiscard]] const char* coarse_name() const;
    /// Throws InputError if this build lacks the Boltzmann integral of the case.
    void require_built() const;

    /// As given, except that a steady run has no slices. Read `methods` for any choice that the
    /// settings leave open.
    const Settings settings;
    const Methods methods;
    const Symmetry symmetry;
    const SavedStarts saved_starts;
    /// A warning for each default that gave way to the value in a checkpoint.
    const std::vector<std::string> inherited;
    /// Null until `with_tables` has built them. No variant has them.
    std::shared_ptr<const kinetic::CarlemanTables> tables;

private:
    mutable std::optional<grid::Grid> grid_;
};

}  // namespace parakin::setup
