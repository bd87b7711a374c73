// An HDF5 file that all ranks write together.
#pragma once

#include <cstdint>
#include <optional>

#include "output/mpi_path.hpp"
#include "output/target.hpp"
#include "output/writer.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {

/// The version of the HDF5 library.
std::string hdf5_version();

/// From `commit`: another file has taken the name since the run began.
class NameTaken : public RunError {
public:
    using RunError::RunError;
};

/// The file appears under its name at `commit`, and without that leaves no trace. A checkpoint gets
/// a seal.
class FileWriter final : public Writer {
public:
    /// The target must outlive it.
    FileWriter(const parallel::Communicator& ranks, Target& target);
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
    [[nodiscard]] double allocated() const override;
    void commit() override;

private:
    void put(const std::string& path, const Piece& piece) override;
    void check(bool succeeded, const std::string& what) const;
    void reserve(std::uint64_t bytes);

    Target& target_;
    std::string temporary_name_;
    std::optional<PendingFile> pending_;  ///< on the root
    std::optional<MpiPath> mpi_path_;
    std::uint64_t reserved_ = 0;
    std::int64_t file_ = -1;
};

}  // namespace parakin::output
