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

[[noreturn]] void refuse(const std::string& name, const std::string& cause) {
    throw RunError(fmt::format("cannot write {}: {}", name, cause));
}

}  // namespace

fs::path resolve(const std::string& name, std::error_code& error) {
    fs::path path = fs::weakly_canonical(fs::absolute(name, error), error);
    std::error_code is_absent;
    for (int links = 0; !error && fs::is_symlink(path, is_absent); ++links) {
        const fs::path next = path.parent_path() / fs::read_symlink(path, error);
        if (!error) path = fs::weakly_canonical(next, error);
        if (links == 40) error = make_error_code(std::errc::too_many_symbolic_link_levels);
    }
    return path;
}

fs::path find_destination(const std::string& name) {
    std::error_code error;
    fs::path destination = resolve(name, error);
    if (error) refuse(name, error.message());
    const fs::file_status status = fs::status(destination, error);
    if (error == std::errc::filename_too_long) refuse(name, error.message());
    if (fs::is_directory(status) || !destination.has_filename()) refuse(name, "it is a directory");
    if (fs::exists(status) && !fs::is_regular_file(status))
        refuse(name, "it is not a regular file");
    if (!fs::is_directory(destination.parent_path(), error))
        refuse(name, "its directory does not exist");
    return destination;
}

std::string short_name(const fs::path& destination) {
    std::string name = destination.filename();
    if (MpiPath::suits(name)) return name;
    return fmt::format("parakin-{:08x}",
                       crc32_z(0, reinterpret_cast<const Bytef*>(name.data()), name.size()));
}

PendingFile::PendingFile(const std::string& destination)
    : name_(destination), destination_(find_destination(destination)) {
    if (access(destination_.c_str(), W_OK) != 0 && errno != ENOENT) fail(errno);
    temporary_ = destination_.parent_path() /
                 fmt::format("{}.{:08x}.partial", short_name(destination_), std::random_device()());
    descriptor_ = open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail(errno);
}

PendingFile::~PendingFile() {
    close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::remove_leftovers(const std::string& destination) {
    std::error_code ignored;
    const fs::path whole = resolve(destination, ignored);
    for (const fs::directory_entry& entry : fs::directory_iterator(whole.parent_path(), ignored)) {
        // Open MPI adds an ending to the name for a file of its own, which a kill leaves too.
        const std::string name = entry.path().filename();
        const std::size_t end = name.rfind(".partial");
        const fs::path tagged = name.substr(0, end);
        const std::string tag = tagged.extension();
        const std::string rest = end == std::string::npos ? "" : name.substr(end);
        if ((rest == ".partial" || rest.starts_with(".partial.locktest")) &&
            tagged.stem() == short_name(whole) && tag.size() == 9 &&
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
    if (fstatvfs(descriptor_, &disk) != 0) fail(errno);
    if (disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize + allocated() < bytes) fail(ENOSPC);
}

std::uint64_t PendingFile::allocated() const {
    constexpr std::uint64_t block = 512;
    struct stat file {};
    if (fstat(descriptor_, &file) != 0) fail(errno);
    return block * file.st_blocks;
}

void PendingFile::sync() {
    if (fsync(descriptor_) != 0) fail(errno);
}

void PendingFile::commit() { rename_to(destination_); }

std::string PendingFile::set_aside() {
    const fs::path name = fs::path(temporary_).replace_extension(".h5");
    rename_to(name);
    return name;
}

void PendingFile::rename_to(const fs::path& name) {
    if (rename(temporary_.c_str(), name.c_str()) != 0) fail(errno);
    temporary_.clear();
    // The new name is lasting once the directory is synced, where the file system can do that.
    const int directory = open(destination_.parent_path().c_str(), O_RDONLY | O_CLOEXEC);
    if (directory < 0) return;
    fsync(directory);
    close(directory);
}

void PendingFile::fail(int error) const { refuse(name_, std::generic_category().message(error)); }

}  // namespace parakin::output
