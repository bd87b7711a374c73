#include "output/pending_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "output/mpi_path.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {

namespace fs = std::filesystem;

namespace {

// The destination's own name, or its checksum if MPI-IO could not take that.
std::string temporary_stem(const fs::path& destination) {
    std::string name = destination.filename();
    if (MpiPath::suits(name)) return name;
    return fmt::format("parakin-{:08x}",
                       crc32_z(0, reinterpret_cast<const Bytef*>(name.data()), name.size()));
}

}  // namespace

PendingFile::PendingFile(const std::string& destination) : name_(destination) {
    std::error_code error;
    destination_ = fs::weakly_canonical(fs::absolute(destination, error), error);  // through links
    if (error) fail(error.message());
    const fs::file_status status = fs::status(destination_, error);
    if (error == std::errc::filename_too_long) fail(error.message());
    if (fs::is_directory(status) || !destination_.has_filename()) fail("it is a directory");
    if (fs::exists(status) && !fs::is_regular_file(status)) fail("it is not a regular file");
    if (fs::exists(status) && access(destination_.c_str(), W_OK) != 0) fail(errno);

    temporary_ =
        destination_.parent_path() /
        fmt::format("{}.{:08x}.partial", temporary_stem(destination_), std::random_device()());
    descriptor_ = open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno == ENOENT) fail("its directory does not exist");
    if (descriptor_ < 0) fail(errno);
}

PendingFile::~PendingFile() {
    close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::remove_leftovers(const std::string& destination) {
    std::error_code ignored;
    const fs::path whole = fs::weakly_canonical(fs::absolute(destination, ignored), ignored);
    for (const fs::directory_entry& entry : fs::directory_iterator(whole.parent_path(), ignored)) {
        // Open MPI adds an ending to the name for a file of its own, which a kill leaves too.
        const std::string name = entry.path().filename();
        const std::size_t end = name.rfind(".partial");
        const fs::path tagged = name.substr(0, end);
        const std::string tag = tagged.extension();
        const std::string rest = end == std::string::npos ? "" : name.substr(end);
        if ((rest == ".partial" || rest.starts_with(".partial.locktest")) &&
            tagged.stem() == temporary_stem(whole) && tag.size() == 9 &&
            tag.find_first_not_of(".0123456789abcdef") == std::string::npos)
            fs::remove(entry.path(), ignored);
    }
}

void PendingFile::reserve(std::uint64_t bytes) {
#ifdef __linux__
    int error = EINTR;
    while (error == EINTR)
        error = fallocate(descriptor_, 0, 0, static_cast<off_t>(bytes)) == 0 ? 0 : errno;
    if (error == 0) return;
    if (error != EOPNOTSUPP) fail(error);
#endif
    struct statvfs disk {};
    struct stat file {};
    if (fstatvfs(descriptor_, &disk) != 0 || fstat(descriptor_, &file) != 0) fail(errno);
    const std::uint64_t room = disk.f_bavail * disk.f_frsize + file.st_size;
    if (disk.f_blocks > 0 && room < bytes) fail(ENOSPC);
}

void PendingFile::commit() {
    if (fsync(descriptor_) != 0) fail(errno);
    if (rename(temporary_.c_str(), destination_.c_str()) != 0) fail(errno);
    temporary_.clear();
    // The new name is lasting once the directory is synced, where the file system can do that.
    const int directory = open(destination_.parent_path().c_str(), O_RDONLY | O_CLOEXEC);
    if (directory < 0) return;
    fsync(directory);
    close(directory);
}

void PendingFile::fail(const std::string& cause) const {
    throw RunError(fmt::format("cannot write {}: {}", name_, cause));
}

void PendingFile::fail(int error) const { fail(std::generic_category().message(error)); }

}  // namespace parakin::output
