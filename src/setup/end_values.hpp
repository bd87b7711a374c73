// Ends that change in time or along themselves: their gases and potentials over the run, and where
// those fail.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/grid.hpp"
#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// Whether the gas of an end changes in time.
bool is_driven(const Settings& settings, const BoundarySettings& end);
/// Whether any end changes in time.
bool has_driven_end(const Settings& settings);
/// Whether an end or the force changes in time.
bool is_driven(const Settings& settings);

/// The start alone if no end changes. Otherwise some hundred times, which no period divides.
std::vector<double> sample_times(const Settings& settings);

/// The gas of an emitting end in 1D, at the sample times.
std::vector<Primitive> sample_gases(const Settings& settings, const BoundarySettings& end);

struct EndFault {
    std::string key;
    std::string cause;
};

/// What an end gives off at one face and time.
struct Emission {
    grid::Face face;
    double time;
    Primitive gas;
};

/// The values that the ends prescribe over the whole domain. Every rank finds the same without a
/// message.
class EndValues {
public:
    EndValues(Settings settings, grid::Grid whole);

    /// What each emitting face gives off at the sample times. On a large grid the faces take turns.
    /// An adiabatic wall gives off no gas that is known beforehand.
    [[nodiscard]] std::vector<Emission> emissions() const;
    /// A formula whose value cannot be used at that time.
    [[nodiscard]] std::optional<EndFault> fault(double time) const;
    [[nodiscard]] std::optional<EndFault> accommodation_fault() const;
    /// A `fault`, or a gas that the velocity grid cannot hold.
    [[nodiscard]] std::optional<Failure> failure(double time) const;

private:
    [[nodiscard]] EndFault fault_at(const grid::Face& face, const char* name,
                                    const std::string& wanted, double value,
                                    std::optional<double> time) const;
    [[nodiscard]] std::optional<EndFault> gas_fault(const grid::Face& face, double time) const;

    Settings settings_;
    grid::Grid grid_;
    std::vector<std::pair<grid::Face, int>> faces_;  ///< the emitting faces, each with its cell
};

}  // namespace parakin::setup
