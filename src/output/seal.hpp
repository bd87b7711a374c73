// A checksum over a whole file. The checksum stands in the first bytes, which HDF5 leaves to its
// user. We check it before HDF5 sees the file, since damage to its own records could crash HDF5.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "parallel/communicator.hpp"

namespace parakin::output {

inline constexpr std::size_t seal_bytes = 512;

/// `seal` and `is_sealed` are collective: each rank reads its share of the file. Both throw
/// RunError.
void seal(const parallel::Communicator& ranks, const std::string& path);
bool is_sealed(const parallel::Communicator& ranks, const std::string& path);

/// The first bytes of a file, if they have the form of a seal. For one rank.
std::optional<std::string> read_seal(const std::string& path);

}  // namespace parakin::output
