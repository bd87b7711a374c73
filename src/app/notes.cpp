#include "app/notes.hpp"

#include <filesystem>
#include <fstream>

#include "core/timers.hpp"

namespace parakin::app {

// The file is opened afresh each time, since only then does NFS show another node's writes.
bool Notes::ask_to_stop() {
    constexpr double interval = 0.5;
    if (name_.empty() || wall_seconds() < next_look_) return false;
    next_look_ = wall_seconds() + interval;
    std::ifstream file(name_);
    for (std::string line; std::getline(file, line);) {
        if (line == "stop") return true;
    }
    return false;
}

// A file that is missing here is one that this node does not share with the script.
bool Notes::record_exit(int code) const {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(name_, ignored)) return false;
    std::ofstream file(name_, std::ios::app);
    file << "exit " << code << '\n';
    file.close();
    return !file.fail();
}

}  // namespace parakin::app
