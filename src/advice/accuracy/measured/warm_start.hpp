// A steady companion starts from the moments of the run, which saves it a third of its iterations.
// A standing shock is held where the run has it, since next to nothing else fixes its place.
#pragma once

#include "advice/accuracy/measured/readings.hpp"

namespace parakin::advice {

/// The moments of a steady flow in each cell, as `SavedStart::read` gives them.
inline constexpr std::size_t start_values = 12;
Values moments_to_start_from(const Readings& readings);

/// The companion with such moments, in the cells between `faces`, in place of its initial data.
setup::Case started_from(Settings companion, const Faces& faces, Values moments, Symmetry symmetry);

}  // namespace parakin::advice
