// A checksum over a whole file. It stands in the first bytes, which HDF5 leaves to its user, and is
// checked before HDF5 sees the file: damage to HDF5's own records could crash it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "parallel/communicator.hpp"

namespace parakin::output {

inline constexpr std::size_t seal_bytes = 512;

/// Both are collective, and each rank reads its share of the file. They throw RunError.
void seal(const parallel::Communicator& ranks, const std::string& path);
bool is_sealed(const parallel::Communicator& ranks, const std::string& path);

/// The first bytes of a file, if they have the form of a seal. For one rank.
std::optional<std::string> read_seal(const std::string& path);

}  // namespace parakin::output
