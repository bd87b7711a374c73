#include "app/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "parallel/cgroup.hpp"

namespace parakin::app {

// A /proc and a /sys of the test's own.
struct Limits : testing::Test {
    void put(const std::string& name, const char* text) const {
        std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
        std::ofstream(root + name) << text;
    }
    void TearDown() override { std::filesystem::remove_all(root); }

    std::string root = testing::TempDir() + "parakin" + std::to_string(getpid());
};

TEST_F(Limits, MemoryIsTheLeastOfTheFreeMemoryAndEveryCgroupAbove) {
    put("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n");
    EXPECT_EQ(node_memory(root).bytes, 800 * 1024);

    put("/proc/self/cgroup", "0::/job/step\n");
    put("/sys/fs/cgroup/job/step/memory.max", "max\n");
    put("/sys/fs/cgroup/job/memory.max", "5000\n");
    EXPECT_EQ(node_memory(root).bytes, 5000);

    put("/proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
    put("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
    EXPECT_EQ(node_memory(root).bytes, 7000);
}

TEST_F(Limits, MemoryThatAGroupHoldsIsTakenOffButNotItsCache) {
    put("/proc/self/cgroup", "0::/job\n");
    put("/sys/fs/cgroup/job/memory.max", "5000\n");
    put("/sys/fs/cgroup/job/memory.stat", "anon 1000\nfile 3000\nanon_thp 500\n");
    EXPECT_EQ(parallel::cgroup_memory(root), 4000);

    put("/proc/self/cgroup", "4:memory:/job\n");
    put("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
    put("/sys/fs/cgroup/memory/job/memory.stat", "rss 10\ntotal_cache 3000\ntotal_rss 2000\n");
    EXPECT_EQ(parallel::cgroup_memory(root), 5000);
}

TEST_F(Limits, ControllersMayShareAMountThatShowsOnlyABranch) {
    put("/proc/self/cgroup", "3:cpuset:/other\n2:cpu,memory:/box/job:1\n0::/\n");
    put("/proc/self/mountinfo",
        "37 36 0:33 /box /groups rw shared:9 - cgroup cgroup rw,cpu,memory\n"
        "38 36 0:34 / /sets rw - cgroup cgroup rw,cpuset\n");
    put("/groups/job:1/memory.limit_in_bytes", "7000\n");
    put("/groups/job:1/cpu.cfs_quota_us", "-1\n");
    put("/groups/job:1/cpu.cfs_period_us", "100000\n");
    EXPECT_EQ(parallel::cgroup_memory(root), 7000);
    EXPECT_TRUE(std::isinf(parallel::cgroup_cores(root)));

    put("/groups/cpu.cfs_quota_us", "150000\n");
    put("/groups/cpu.cfs_period_us", "50000\n");
    EXPECT_EQ(parallel::cgroup_cores(root), 3);
}

TEST_F(Limits, CoresAreTheLeastQuotaOverItsPeriod) {
    put("/proc/self/cgroup", "0::/job/step\n");
    put("/sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    EXPECT_TRUE(std::isinf(parallel::cgroup_cores(root)));
    put("/sys/fs/cgroup/cpu.max", "800000 100000\n");
    put("/sys/fs/cgroup/job/cpu.max", "250000 100000\n");
    EXPECT_EQ(parallel::cgroup_cores(root), 2.5);
}

}  // namespace parakin::app
