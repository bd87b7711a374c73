// A path that MPI-IO can take. Open MPI copies it into 256 bytes, along with a suffix, and ROMIO
// reads whatever comes before a colon as the kind of file system.
#pragma once

#include <string>

namespace parakin::output {

/// For one rank. The path must outlive the open file.
class MpiPath {
public:
    /// Whether MPI-IO can take a file of this name, in a directory with a short path.
    static bool suits(const std::string& file_name);

    /// `file` exists, and its own name suits. Throws RunError, naming `shown_as`, if this rank
    /// cannot reach it.
    MpiPath(const std::string& file, const std::string& shown_as);
    MpiPath(const MpiPath&) = delete;
    MpiPath& operator=(const MpiPath&) = delete;
    ~MpiPath();

    /// The path itself if it will do, or else one through a descriptor of its directory.
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_;
    int directory_ = -1;
};

}  // namespace parakin::output
