// An initial part that comes from a file, on the cells and the velocity nodes of the run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "setup/regridder.hpp"
#include "velocity/resampler.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::setup {

/// Adds values in the order (vx, row) to a slab.
void add_values(const velocity::Layout& layout, const double* value, double* slab);

/// Serves one thread. A slab that it returns lasts until the next call. The functions throw
/// InputError for a gas that the run's velocity nodes cannot hold.
class SavedPart {
public:
    /// The case must outlive this, and so must `full`, which is the run's unfolded full layout.
    SavedPart(const Case& run, std::size_t index, const velocity::Layout& full);
    SavedPart(const SavedPart&) = delete;
    SavedPart& operator=(const SavedPart&) = delete;
    ~SavedPart() = default;

    /// Whether the file holds f at every node, and not sums or moments.
    [[nodiscard]] bool is_whole() const { return layout_.is_full(); }
    /// Whether `sums` can give the rows of a layout.
    [[nodiscard]] bool has_sums_of(const velocity::Layout& layout) const;
    const double* sums(const velocity::Layout& layout, int cell);
    /// f in the full layout. From sums, it is a Gaussian times the polynomial that has them.
    const double* whole(int cell);

private:
    /// Each gives a saved cell's f, on the run's nodes, in place of a slab of zeros.
    void read_f(int cell, double* slab);
    void build_from_moments(int cell, double* slab);
    void build_grad(int cell, const Primitive& gas, const velocity::NonEquilibrium& part,
                    double* slab);
    [[noreturn]] void refuse(int cell, const Primitive& gas, const std::string& cause) const;

    const Settings& settings_;
    std::size_t index_;
    const SavedStart& saved_;
    velocity::Layout saved_layout_;
    velocity::Layout layout_;  ///< the file's kind of rows, on the run's nodes
    velocity::Projector saved_projector_;
    velocity::Projector projector_;
    velocity::Maxwellian maxwellian_;
    velocity::Separable term_;
    velocity::MomentFit moment_fit_;
    std::optional<velocity::Resampler> resampler_;           ///< if the nodes differ
    std::optional<velocity::TransverseFit> transverse_fit_;  ///< if the rows are sums
    Regridder regridder_;
    std::vector<double> values_;
    Buffer saved_slab_;
    Buffer slab_;
    Buffer converted_;
};

}  // namespace parakin::setup
