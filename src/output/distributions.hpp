// f in a result. Every function here is collective.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/writer.hpp"
#include "parallel/ranks.hpp"
#include "setup/simulation.hpp"

namespace parakin::output {

/// The nodes vx, vy and vz of a group, as far as there are `axes`, and their weights dvx and so on.
void write_velocities(Writer& file, const std::string& group, std::span<const Axis> axes);

/// The shape of f in one cell: (vx, vy, vz), (vx, sum), or (vx, vy, sum).
Shape cell_shape(const velocity::Layout& layout);

/// f at the ends of some slices of the window, as the rows of a dataset from `first` on.
void write_distributions(Writer& file, const std::string& path, std::size_t first,
                         const std::vector<int>& slices, setup::Simulation& simulation,
                         const parallel::Ranks& ranks);

/// The group /state, with f at the end of a slice of the window, whose time is given.
void write_state(Writer& file, int slice, double time, setup::Simulation& simulation,
                 const parallel::Ranks& ranks);

}  // namespace parakin::output
