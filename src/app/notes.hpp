// A file through which a job script and its run talk, past the launcher. A launcher may die of a
// signal that it should pass on, and may kill the other ranks when one exits with a code above 0.
#pragma once

#include <limits>
#include <string>
#include <utility>

namespace parakin::app {

/// For one rank. The script makes the file, and both sides add lines to it.
class Notes {
public:
    /// An empty name stands for no file.
    explicit Notes(std::string name) : name_(std::move(name)) {}

    /// Whether the file has the line "stop". It is read at most twice a second.
    bool ask_to_stop();
    /// Adds the line "exit CODE". False if it cannot.
    [[nodiscard]] bool record_exit(int code) const;

private:
    std::string name_;
    double next_look_ = std::numeric_limits<double>::lowest();
};

}  // namespace parakin::app
