// The bytes that a file is allowed for HDF5's own records. A writer claims them on the disk, and
// the estimates of a file's size count them.
#pragma once

#include <cstdint>

namespace parakin {

inline constexpr std::uint64_t file_overhead = 64 * 1024;
/// The bytes allowed for each dataset, and again each time that a dataset grows.
inline constexpr std::uint64_t dataset_overhead = 4 * 1024;

}  // namespace parakin
