// An HDF5 file that all ranks write together.
#pragma once

#include <cstdint>
#include <optional>

#include "output/mpi_path.hpp"
#include "output/pending_file.hpp"
#include "output/writer.hpp"

namespace parakin::output {

/// The version of the HDF5 library.
std::string hdf5_version();

/// The file appears under its name at `commit`, and without that leaves no trace.
class FileWriter final : public Writer {
public:
    /// Whether the file gets a checksum.
    enum class Seal { no, yes };

    FileWriter(const comm::Communicator& ranks, const std::string& name, Seal seal = Seal::no);
    ~FileWriter() override;

    void attribute(const std::string& name, const std::string& text) override;
    void attribute(const std::string& name, int value) override;
    void create(const std::string& path, const Shape& shape) override;
    void grow(const std::string& path, const Shape& shape) override;
    void label(const std::string& path, const std::vector<std::string>& scales) override;
    void mark_axis(const std::string& scale, char letter) override;
    void publish() override;
    void read(const std::string& path, const Shape& offset, const Shape& extent,
              double* values) const override;
    void commit() override;

private:
    void put(const std::string& path, const Piece& piece) override;
    void check(bool succeeded, const std::string& what) const;
    void reserve(std::uint64_t bytes);

    std::string name_;
    std::string temporary_name_;
    Seal seal_;
    std::optional<PendingFile> pending_;  ///< on the root
    std::optional<MpiPath> mpi_path_;
    std::uint64_t reserved_ = 0;
    std::int64_t file_ = -1;
};

}  // namespace parakin::output
