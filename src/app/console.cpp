#include "app/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "core/timers.hpp"

namespace parakin::app {
namespace {

// mpirun hands each rank a terminal or a pipe of its own, whatever its own output goes to. So under
// a launcher we find that among our ancestors, and look at its standard output.
bool output_is_terminal() {
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMI_RANK") == nullptr) {
        return isatty(STDOUT_FILENO) != 0;
    }
    for (int process = getppid(); process > 1;) {
        const std::filesystem::path folder = fmt::format("/proc/{}", process);
        std::string name;
        std::string skipped;
        if (!(std::ifstream(folder / "stat") >> skipped >> name >> skipped >> process)) break;
        if (name.starts_with("(mpirun") || name.starts_with("(mpiexec") ||
            name.ends_with("rterun)")) {
            std::error_code ignored;
            const std::string output = std::filesystem::read_symlink(folder / "fd/1", ignored);
            return output.starts_with("/dev/pts/") || output.starts_with("/dev/tty");
        }
    }
    return false;
}

// A closed or full log is no reason to lose a run.
void put(std::FILE* stream, const std::string& text) {
    std::fputs(text.c_str(), stream);
    std::fflush(stream);
}

}  // namespace

Console::Console(bool is_root, bool quiet, const Listener* listener)
    : listener_(listener),
      is_root_(is_root),
      speaks_(is_root && !quiet),
      on_terminal_(speaks_ && listener == nullptr && output_is_terminal()),
      last_output_(wall_seconds()) {}

void Console::say(const std::string& line) {
    if (!speaks_) return;
    if (listener_ != nullptr) return listener_->say(line);
    clear_bar();
    put(stdout, line + "\n");
    last_output_ = wall_seconds();
}

void Console::warn(const std::string& message) {
    if (!is_root_) return;

    if (!warnings_.empty()) warnings_ += '\n';
    std::replace_copy(message.begin(), message.end(), std::back_inserter(warnings_), '\n', ' ');
    if (listener_ != nullptr) return listener_->warn(message);
    clear_bar();
    put(stderr, "parakin: warning: " + message + "\n");
}

void Console::progress(double fraction, const std::string& label) {
    constexpr double redraw_interval = 0.1;
    constexpr double log_interval = 10;
    constexpr int width = 30;
    if (listener_ != nullptr && is_root_) return listener_->progress(fraction, label);
    const double silence = wall_seconds() - last_output_;
    const double percent = std::floor(100 * fraction);
    if (!on_terminal_) {
        if (silence >= log_interval) say(fmt::format("  {:3.0f}%  {}", percent, label));
    } else if (!bar_shown_ || silence >= redraw_interval) {
        const int filled = std::clamp(static_cast<int>(fraction * width), 0, width);
        put(stdout, fmt::format("\r[{:<{}}] {:3.0f}%  {}\033[K", std::string(filled, '#'), width,
                                percent, label));
        bar_shown_ = true;
        last_output_ = wall_seconds();
    }
}

void Console::clear_bar() {
    if (bar_shown_) put(stdout, "\r\033[K");
    bar_shown_ = false;
}

std::string format_duration(double seconds) {
    if (seconds < 0.1) return fmt::format("{:.3g} ms", 1e3 * seconds);
    if (seconds < 120) return fmt::format("{:.3g} s", seconds);
    if (seconds < 7200) return fmt::format("{:.3g} min", seconds / 60);
    return fmt::format("{:.3g} h", seconds / 3600);
}

std::string format_bytes(double bytes) {
    constexpr std::array<const char*, 6> units{"kB", "MB", "GB", "TB", "PB", "EB"};
    std::size_t unit = 0;
    for (bytes /= 1000; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
    return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string counted(double count, const std::string& noun) {
    return fmt::format("{:.0f} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace parakin::app
