#include "parakin/app/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace parakin::app {

TEST(NodeMemory, IsTheLeastOfTheFreeMemoryAndEveryCgroupAbove) {
    const std::string root = testing::TempDir() + "parakin" + std::to_string(getpid());
    const auto put = [&](const std::string& name, const char* text) {
        std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
        std::ofstream(root + name) << text;
    };
    put("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n");
    EXPECT_EQ(node_memory(root).bytes, 800 * 1024);

    put("/proc/self/cgroup", "0::/job/step\n");
    put("/sys/fs/cgroup/job/step/memory.max", "max\n");
    put("/sys/fs/cgroup/job/memory.max", "5000\n");
    EXPECT_EQ(node_memory(root).bytes, 5000);

    put("/proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
    put("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
    EXPECT_EQ(node_memory(root).bytes, 7000);
    std::filesystem::remove_all(root);
}

}  // namespace parakin::app
