// What a run measures of f at its output times.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/timetable.hpp"
#include "coupling/array_map.hpp"
#include "coupling/block_projection.hpp"

namespace parakin::coupling {

/// A measurement with an entry for each cell, face or body. An entry has one or more parts.
struct Diagnostic {
    std::string name;
    ArrayMap::Over over;
    Timetable times;
    /// Where each part of an entry goes in the result, or an empty name for a part that has no
    /// dataset of its own.
    std::vector<std::string> datasets;
    /// Fills the entries of a block. Collective.
    std::function<void(velocity::ConstDistribution f, const BlockProjection& projection,
                       std::span<double> entries)>
        measure;
    std::size_t length = 1;                       ///< of each part
    std::vector<std::string> scales{"/t", "/x"};  ///< the axes of the datasets, in 1D

    /// A dataset with one value at each time: a weighted sum of the first parts of all entries.
    struct Total {
        std::string dataset;
        std::vector<double> weights;
    };
    std::vector<Total> totals{};

    /// The number of values in an entry at one time.
    [[nodiscard]] std::size_t size() const { return datasets.size() * length; }
};

/// The stress and the heat flux. A layout resolves as many components as it has transverse sums.
inline constexpr std::size_t profile_count = 7;
Diagnostic profiles(const Timetable& times, const velocity::Layout& layout);

/// The conserved moments, for the times that have no state. This diagnostic does not read f.
inline constexpr const char* sampled_name = "samples";
Diagnostic sampled_moments(const Timetable& times);

/// f summed over vy and vz. The layout must outlive the diagnostic.
Diagnostic marginals(const Timetable& times, const velocity::Layout& layout);

}  // namespace parakin::coupling
