// A file under a temporary name, which takes the place of the real one only when it is whole.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <system_error>

namespace parakin::output {

/// Where a name leads: absolute, and through every link, even one whose file is not there yet.
std::filesystem::path resolve(const std::string& name, std::error_code& error);
/// Resolves a name, and throws RunError if it leads to no place for a file. Writes nothing.
std::filesystem::path find_destination(const std::string& name);
/// What the names of a destination's temporary files are made from: its own name, or a checksum if
/// MPI-IO could not take that.
std::string short_name(const std::filesystem::path& destination);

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
    /// The bytes that the file has on the disk.
    [[nodiscard]] std::uint64_t allocated() const;

    void sync();
    /// Gives the synced file the name of its destination.
    void commit();
    /// Gives the synced file a lasting name beside the destination, and returns that name.
    std::string set_aside();

private:
    void rename_to(const std::filesystem::path& name);
    [[noreturn]] void fail(int error) const;

    std::string name_;
    std::filesystem::path destination_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

}  // namespace parakin::output
