#include "output/mpi_path.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "parakin/core/error.hpp"

namespace parakin::output {
namespace {

constexpr std::size_t longest_path = 200;
constexpr std::size_t longest_name = 150;

bool fits(const std::string& text, std::size_t longest) {
    return text.size() <= longest && text.find(':') == std::string::npos;
}

}  // namespace

bool MpiPath::suits(const std::string& file_name) { return fits(file_name, longest_name); }

MpiPath::MpiPath(const std::string& file, const std::string& shown_as) : text_(file) {
    if (access(file.c_str(), W_OK) != 0) {
        throw RunError(fmt::format("cannot write {}: not every rank can reach its directory ({})",
                                   shown_as, std::generic_category().message(errno)));
    }
    if (fits(file, longest_path)) return;
    const std::filesystem::path path = file;
    directory_ = open(path.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    text_ = fmt::format("/proc/self/fd/{}/{}", directory_, path.filename().string());
    if (access(text_.c_str(), W_OK) == 0) return;
    if (directory_ >= 0) close(directory_);
    throw RunError(fmt::format(
        "cannot write {}: MPI-IO needs a directory with a shorter path, and no colon in it",
        shown_as));
}

MpiPath::~MpiPath() {
    if (directory_ >= 0) close(directory_);
}

}  // namespace parakin::output
