#include "drivers/parareal/partition.hpp"

#include <gtest/gtest.h>

#include "drivers/slice_store.hpp"

namespace parakin::drivers {

TEST(Partition, FollowsThePapersFormula) {
    const Partition partition(12, 3, 4, 1);  // ten slices on four ranks
    EXPECT_EQ(partition.slices_of(0), (Range{3, 6}));
    EXPECT_EQ(partition.slices_of(1), (Range{6, 9}));
    EXPECT_EQ(partition.slices_of(2), (Range{9, 11}));
    EXPECT_EQ(partition.slices_of(3), (Range{11, 13}));
    EXPECT_EQ(Partition(32, 2, 8, 4).active_ranks(), 7);
    EXPECT_EQ(Partition(32, 31, 8, 4).active_ranks(), 1);
    EXPECT_EQ(largest_share(32, 8, 4, 0), 7);  // seven slices are too few for two ranks
}

TEST(Partition, GivesEverySliceOneOwner) {
    for (int work = 1; work <= 40; ++work) {
        for (int choice = 0; choice < 36; ++choice) {
            const int ranks = 1 + choice / 4;
            const Partition partition(40, 41 - work, ranks, 1 + choice % 4);
            int next = 41 - work;
            for (int rank = 0; rank < ranks; ++rank) {
                const Range mine = partition.slices_of(rank);
                ASSERT_EQ(mine.begin, next);
                for (; next < mine.end; ++next) ASSERT_EQ(partition.owner(next), rank);
            }
            ASSERT_EQ(next, 41);
        }
    }
}

TEST(SliceStore, SendsAtMostOneItemToTheRight) {
    SliceStore store("f", SliceStore::Reader::next_slice, 1, 23);
    for (int k = 1; k < 23; ++k) {
        const Partition last(23, k, 5, 1);
        for (int n = k; n <= 23; ++n) store.assign(n, last.owner(n), 0);
        store.retire(k, 0);
        EXPECT_EQ(store.holder(k - 1), SliceStore::nowhere);
        int sender = -1;
        for (const auto& move : Partition(23, k + 1, 5, 1).moves(store)) {
            EXPECT_EQ(move.to, move.from + 1);
            EXPECT_GT(move.from, std::exchange(sender, move.from));
        }
    }
}

}  // namespace parakin::drivers
