// A file under a temporary name, which takes the place of the real one only when it is whole.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace parakin::output {

/// For one rank. All members throw RunError, naming the file and the cause.
class PendingFile {
public:
    /// Creates an empty file beside the destination, under a name that no other process uses.
    explicit PendingFile(const std::string& destination);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    /// Removes the temporary file.
    ~PendingFile();

    /// Removes the temporary files that killed runs have left for a destination.
    static void remove_leftovers(const std::string& destination);

    [[nodiscard]] std::string path() const { return temporary_.string(); }

    /// Claims disk space. MPI-IO may not report a full disk, so we find out before writing.
    void reserve(std::uint64_t bytes);
    /// Syncs the file and renames it.
    void commit();

private:
    [[noreturn]] void fail(const std::string& cause) const;
    [[noreturn]] void fail(int error) const;

    std::string name_;
    std::filesystem::path destination_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

}  // namespace parakin::output
