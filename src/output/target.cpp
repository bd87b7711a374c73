#include "output/target.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <utility>

#include "output/reader.hpp"
#include "output/seal.hpp"
#include "parakin/core/error.hpp"
#include "setup/methods.hpp"

namespace parakin::output {

namespace fs = std::filesystem;

namespace {

// Beside the result, with `ending` in place of its extension.
std::string companion_name(const Settings& settings, const char* ending) {
    fs::path name = result_name(settings);
    if (name.extension() == ".h5" || name.extension() == ".hdf5") name.replace_extension();
    return name.string() + ending;
}

std::string name_of(const Settings& settings, Target::Kind kind) {
    if (kind == Target::Kind::result) return result_name(settings);
    if (kind == Target::Kind::partial) return companion_name(settings, ".partial.h5");
    const std::string& given = settings.checkpoint.file;
    return given.empty() ? companion_name(settings, ".checkpoint.h5") : given;
}

// Returns 0, or the error. A lock of fcntl holds across the nodes of a cluster, where one of flock
// may not. One that belongs to the open file also parts two runs within one process.
int try_lock(int descriptor) {
#ifdef F_OFD_SETLK
    constexpr int command = F_OFD_SETLK;
#else
    constexpr int command = F_SETLK;
#endif
    struct flock whole {};
    whole.l_type = F_WRLCK;
    whole.l_whence = SEEK_SET;
    return fcntl(descriptor, command, &whole) == 0 ? 0 : errno;
}

bool has_name(int descriptor, const fs::path& name) {
    struct stat opened {};
    struct stat named {};
    return fstat(descriptor, &opened) == 0 && stat(name.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

}  // namespace

std::string result_name(const Settings& settings) {
    if (!settings.output.file.empty()) return settings.output.file;
    const std::string stem = fs::path(settings.source.file).stem().string();
    return (stem.empty() ? "parakin" : stem) + setup::kind_of(settings.mode).ending;
}

Target::Target(const Settings& settings, Kind kind) : name_(name_of(settings, kind)), kind_(kind) {}

Target::~Target() {
    if (!is_locked()) return;
    unlink(lock_file_.c_str());
    close(lock_);
}

const char* Target::key() const {
    return kind_ == Kind::checkpoint ? "checkpoint.file" : "output.file (-o)";
}

void Target::check() const { static_cast<void>(identify_or_refuse()); }

void Target::claim() {
    lock();
    known_ = identify_or_refuse();
}

bool Target::replace_by(PendingFile& file) {
    file.sync();  // first, since it may take long
    if (!is_replaceable()) return false;
    file.commit();
    known_ = identify().value_or("");
    return true;
}

void Target::remove() {
    std::error_code ignored;  // the result is safe, and that is what counts
    if (is_replaceable()) fs::remove(resolve(name_, ignored), ignored);
}

// A text that tells the file from others of its kind: the seal of a checkpoint, or the input of a
// result. The text is empty if there is nothing to lose, and absent for a file of another kind.
std::optional<std::string> Target::identify() const {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(name_, error);
    if (error == std::errc::no_such_file_or_directory || size == 0) return "";
    if (error) return std::nullopt;

    std::optional<std::string> seal = read_seal(name_);
    if (kind_ == Kind::checkpoint) return seal;
    if (seal) return std::nullopt;
    try {
        // A program that derives a file from a result may copy the attributes, but no timings.
        const Reader file(name_);
        const bool is_whole = kind_ == Kind::result && file.has("timing");
        if (file.text("status") == "partial" || is_whole) return file.text("input");
        return std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string Target::identify_or_refuse() const {
    if (std::optional<std::string> found = identify()) return std::move(*found);
    constexpr std::array nouns{"result", "partial result", "checkpoint"};
    throw InputError(
        fmt::format("{} is damaged, or is no {} of Parakin, so the run will not replace it. Move "
                    "it away, or give {} another name",
                    name_, nouns.at(static_cast<std::size_t>(kind_)), key()));
}

bool Target::is_replaceable() const {
    const std::optional<std::string> found = identify();
    return found && (found->empty() || *found == known_);
}

// The lock is on a file of its own, since the real one is replaced at each write. The system lifts
// the lock of a killed run, and the next run takes over the file that it left.
void Target::lock() {
    const fs::path destination = find_destination(name_);
    lock_file_ =
        destination.parent_path() / fmt::format(".{}.parakin-lock", short_name(destination));
    // A run that ends removes the lock file, so the one just opened may have lost its name.
    for (int attempt = 0; attempt < 10; ++attempt) {
        const int file = open(lock_file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (file < 0) return;  // the trial write says what is wrong with the directory
        const int error = try_lock(file);
        if (error == 0 && has_name(file, lock_file_)) {
            fchmod(file, 0666);  // so that another user's run can test the lock
            lock_ = file;
            return;
        }
        close(file);
        if (error == EAGAIN || error == EACCES) {
            throw InputError(fmt::format(
                "another run is writing {}. Wait for it to end, or give {} another name", name_,
                key()));
        }
        if (error != 0) break;
    }
    unlink(lock_file_.c_str());  // the file system has no locks
}

}  // namespace parakin::output
