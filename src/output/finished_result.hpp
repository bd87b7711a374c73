// A result that is whole, in a file or in memory, and to which the check of its accuracy is added.
// The check comes after the writing, so that nothing that befalls it can lose the result.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "output/memory_writer.hpp"
#include "output/reader.hpp"
#include "output/target.hpp"

namespace parakin::output {

/// What a result keeps of its check.
struct AccuracyRecord {
    std::string summary;
    std::string warnings;  ///< all those of the run
    double seconds = 0;
    /// The errors are listed by quantity. An unchecked result has none.
    std::vector<std::string> quantities{};
    std::vector<double> space{};
    std::vector<double> velocity{};
    std::vector<double> total{};
};

/// A dataset of a result at one of its output times.
std::vector<double> row_of(const Contents& result, const std::string& path, std::size_t row);
std::vector<double> row_of(const Reader& result, const std::string& path, std::size_t row);

/// Every rank gets the root's record. Collective.
void add_accuracy(Contents& result, const AccuracyRecord& record,
                  const parallel::Communicator& ranks);
/// For one rank. Throws RunError, and leaves the file as it was, if the disk has no room or the
/// name has another file by now.
void add_accuracy(const Target& result, const AccuracyRecord& record);

}  // namespace parakin::output
