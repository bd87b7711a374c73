// What the user sees. Only the root prints.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace parakin::app {

/// What takes the place of the terminal. None of these may throw.
struct Listener {
    std::function<void(const std::string& line)> say;
    std::function<void(const std::string& message)> warn;
    std::function<void(double fraction, const std::string& label)> progress;
};

class Console {
public:
    Console(bool is_root, bool quiet, const Listener* listener = nullptr);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { clear_bar(); }

    /// A line on standard output, flushed at once.
    void say(const std::string& line);
    /// On standard error, even when quiet.
    void warn(const std::string& message);
    void warn_if(const std::optional<std::string>& message, const std::string& prefix = "") {
        if (message) warn(prefix + *message);
    }
    /// All warnings so far, one on each line. Only the root has them.
    [[nodiscard]] const std::string& warnings() const { return warnings_; }

    /// A bar that redraws itself on a terminal, and an occasional plain line in a log.
    void progress(double fraction, const std::string& label);

private:
    void clear_bar();

    const Listener* listener_;
    bool is_root_;
    bool speaks_;
    bool on_terminal_;
    bool bar_shown_ = false;
    double last_output_;
    std::string warnings_;
};

/// "12.3 s", "4.08 min"
std::string format_duration(double seconds);
/// "52.4 MB"
std::string format_bytes(double bytes);
/// "1 rank", "2 ranks"
std::string counted(double count, const std::string& noun);

}  // namespace parakin::app
