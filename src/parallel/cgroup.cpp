#include "parallel/cgroup.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>
#include <vector>

namespace parakin::parallel {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

bool lists(const std::string& list, const std::string& word) {
    return ("," + list + ",").find("," + word + ",") != std::string::npos;
}

// A container often sees only a branch of the hierarchy.
struct Mount {
    std::string branch;
    std::string point;
};

// The mount of a controller's hierarchy in version 1. An empty name finds the one of version 2.
Mount find_mount(const std::string& root, const std::string& controller) {
    Mount found{"/", "/sys/fs/cgroup/" + controller};
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        std::istringstream words(line);
        Mount mount;
        std::string skipped, type, options;
        words >> skipped >> skipped >> skipped >> mount.branch >> mount.point;
        while (skipped != "-" && words) words >> skipped;
        words >> type >> skipped >> options;
        if (controller.empty() ? type == "cgroup2" : type == "cgroup" && lists(options, controller))
            found = mount;  // a later mount covers an earlier one
    }
    return found;
}

// The folders of this process's groups for a controller, and of all visible groups above them.
std::vector<fs::path> folders(const std::string& root, const std::string& controller) {
    std::vector<fs::path> all;
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                             std::getline(groups, controllers, ':') &&
                                             std::getline(groups, group);) {
        if (!controllers.empty() && !lists(controllers, controller)) continue;
        const Mount mount = find_mount(root, controllers.empty() ? "" : controller);
        all.emplace_back(root + mount.point);
        for (const fs::path& step : fs::path(group).lexically_relative(mount.branch)) {
            if (step == "..") break;
            all.push_back(all.back() / step);
        }
    }
    return all;
}

// No limit is written as "max" or as −1.
double read_limit(const fs::path& file) {
    double value = 0;
    return std::ifstream(file) >> value && value >= 0 ? value : unlimited;
}

// The memory that the group cannot give back. Its cache of files does not count.
double held_bytes(const fs::path& folder) {
    std::ifstream statistics(folder / "memory.stat");
    double held = 0;
    double bytes = 0;
    for (std::string name; statistics >> name >> bytes;) {
        if (name == "anon" || name == "total_rss") held += bytes;
    }
    return held;
}

}  // namespace

double cgroup_memory(const std::string& root) {
    double least = unlimited;
    for (const fs::path& folder : folders(root, "memory")) {
        const double limit = std::min(read_limit(folder / "memory.max"),
                                      read_limit(folder / "memory.limit_in_bytes"));
        least = std::min(least, std::max(0.0, limit - held_bytes(folder)));
    }
    return least;
}

double cgroup_cores(const std::string& root) {
    double least = unlimited;
    for (const fs::path& folder : folders(root, "cpu")) {
        double quota = 0;
        double period = 0;
        if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
            quota = read_limit(folder / "cpu.cfs_quota_us");
            period = read_limit(folder / "cpu.cfs_period_us");
        }
        if (quota < unlimited && period < unlimited) least = std::min(least, quota / period);
    }
    return least;
}

}  // namespace parakin::parallel
