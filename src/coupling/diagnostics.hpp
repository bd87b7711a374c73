// Observers of the kinetic solver: what a run records of f at its output times.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/timetable.hpp"
#include "coupling/digest.hpp"
#include "coupling/form.hpp"

namespace parakin::coupling {

struct Diagnostic {
    std::string name;
    Form::Over over;
    Timetable times;
    /// Where each part of an entry goes in the result, or nothing if it goes to no dataset of its
    /// own.
    std::vector<std::string> datasets;
    /// Fills the entries of a block. Collective.
    std::function<void(velocity::ConstDistribution f, const Digest& digest,
                       std::span<double> entries)>
        measure;
    std::size_t length = 1;                       ///< of each part
    std::vector<std::string> scales{"/t", "/x"};  ///< of the datasets, as in 1D

    /// The values of an entry at one time.
    [[nodiscard]] std::size_t size() const { return datasets.size() * length; }
};

/// The stress and the heat flux. A layout has as many components of them as transverse sums.
inline constexpr std::size_t profile_count = 7;
Diagnostic profiles(const Timetable& times, const velocity::Layout& layout);

/// The conserved moments, for the times that have no state. It reads only those of the digest.
inline constexpr const char* sampled_name = "samples";
Diagnostic sampled_moments(const Timetable& times);

/// f summed over vy and vz. The layout must outlive it.
Diagnostic marginals(const Timetable& times, const velocity::Layout& layout);

}  // namespace parakin::coupling
