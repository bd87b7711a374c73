// An HDF5 file that all ranks write together.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parakin/comm/communicator.hpp"
#include "parakin/output/pending_file.hpp"

namespace parakin::output {

using Shape = std::vector<std::size_t>;

/// A box within a dataset, and its values.
struct Piece {
    Shape offset;
    Shape extent;
    const double* values = nullptr;
};

/// The version of the HDF5 library.
std::string hdf5_version();

/// Every member is collective. If one fails on any rank, it throws RunError on all. The file
/// appears under its name at `commit`, and without that leaves no trace.
class Writer {
public:
    /// No piece may have more values: MPI-IO counts bytes with an int.
    static constexpr std::size_t largest_piece = std::size_t{1} << 27U;

    /// Whether the file gets a checksum.
    enum class Seal { no, yes };

    Writer(const comm::Communicator& ranks, const std::string& name, Seal seal = Seal::no);
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    ~Writer();

    void attribute(const std::string& name, const std::string& text);
    void attribute(const std::string& name, int value);

    /// A dataset of float64, with any groups on its path. If its first extent is 0, it can `grow`.
    void create(const std::string& path, const Shape& shape);
    void grow(const std::string& path, const Shape& shape);

    /// Each rank writes its own `count` pieces, which it makes one at a time.
    void write(const std::string& path, std::size_t count,
               const std::function<Piece(std::size_t)>& piece);

    /// Creates and writes a list that every rank has.
    void list(const std::string& path, std::span<const double> values);

    /// Makes each of `scales` the dimension scale of one axis of the dataset.
    void label(const std::string& path, const std::vector<std::string>& scales);

    /// Reads back what this rank has written. Not collective; throws RunError.
    void read(const std::string& path, const Shape& offset, const Shape& extent,
              double* values) const;

    void commit();

private:
    void check(bool succeeded, const std::string& what) const;
    void reserve(std::uint64_t bytes);

    comm::Communicator ranks_;
    std::string name_;
    std::string temporary_name_;
    Seal seal_;
    std::optional<PendingFile> pending_;  ///< on the root
    std::uint64_t reserved_ = 0;
    std::int64_t file_ = -1;
};

}  // namespace parakin::output
