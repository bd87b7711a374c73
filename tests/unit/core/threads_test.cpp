#include "core/threads.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "core/buffer.hpp"

namespace parakin {

TEST(Share, PutsTheLongerRunsFirst) {
    EXPECT_EQ(share(10, 4, 0), (Range{0, 3}));
    EXPECT_EQ(share(10, 4, 2), (Range{6, 8}));
    EXPECT_EQ(share(2, 4, 3).size(), 0);
}

#if defined(__SSE2__) || defined(__aarch64__)
TEST(Team, FlushesSubnormalsOnlyWhileItRuns) {
    const volatile double smallest = std::numeric_limits<double>::min();
    std::vector<double> halves(3, 1.0);
    run_team(3, [&](Thread thread) { halves[thread.index] = smallest / 2; });
    EXPECT_EQ(halves, std::vector<double>(3, 0.0));
    EXPECT_GT(smallest / 2, 0);
}
#endif

TEST(Buffer, StartsAtZeroAndRefusesOverflow) {
    for (const std::size_t size : {3, 1'000'001}) {
        const Buffer buffer(size);
        EXPECT_EQ(std::count(buffer.data(), buffer.data() + size, 0.0), size);
    }
    EXPECT_THROW(Buffer(std::size_t{1} << 61U), std::bad_alloc);
}

}  // namespace parakin
