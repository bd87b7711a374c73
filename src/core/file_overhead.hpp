// The bytes that a file is allowed for HDF5's own records. A writer claims them on the disk, and
// the estimates of a file's size count them.
#pragma once

#include <cstdint>

namespace parakin {

inline constexpr std::uint64_t file_overhead = 64 * 1024;
/// The bytes allowed for each dataset, and again each time that a dataset grows.
inline constexpr std::uint64_t dataset_overhead = 4 * 1024;

/// The bytes allowed for the estimated errors of so many quantities, with their names.
constexpr std::uint64_t accuracy_overhead(std::uint64_t quantities) {
    return 6 * dataset_overhead + 128 * quantities;
}

}  // namespace parakin
