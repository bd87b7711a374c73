#include <gtest/gtest.h>

#include <numeric>

#include "parakin/core/error.hpp"
#include "parallel/mpi_exchange.hpp"

namespace parakin::parallel {
namespace {

using drivers::Partition;
using drivers::SliceStore;

// mpi4py tells MPI to return its errors, which our calls would then ignore.
TEST(Communicator, ErrorsEndTheJobWhateverTheHostHasSet) {
    const auto host = OwnedCommunicator::duplicate(Communicator(MPI_COMM_WORLD));
    MPI_Comm_set_errhandler(host.handle(), MPI_ERRORS_RETURN);
    const auto handler_is = [](const Communicator& ranks, MPI_Errhandler expected) {
        MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
        MPI_Comm_get_errhandler(ranks.handle(), &handler);
        const bool same = handler == expected;
        MPI_Errhandler_free(&handler);
        return same;
    };
    const auto ours = OwnedCommunicator::duplicate(host);
    EXPECT_TRUE(handler_is(ours, MPI_ERRORS_ARE_FATAL));
    EXPECT_TRUE(handler_is(OwnedCommunicator::split(ours, 0), MPI_ERRORS_ARE_FATAL));
    EXPECT_TRUE(handler_is(host, MPI_ERRORS_RETURN));
}

// The limit on a message is 4 values here, in place of the billions that overflow MPI's counts.
TEST(Exchange, ItemsTravelWholeInPiecesAndBothWays) {
    const Communicator world(MPI_COMM_WORLD);
    const Ranks ranks(world, 1);
    MpiExchange exchange(ranks, 4);
    SliceStore store("f", SliceStore::Reader::same_slice, 10, 12);
    for (int item = 1; item <= 12; ++item) {
        const int holder = (14 - item) % world.size();
        store.assign(item, holder, world.rank());
        if (holder != world.rank()) continue;
        Buffer values = store.take();
        std::iota(values.data(), values.data() + 10, 100.0 * item);
        store.put(item, std::move(values));
    }
    const Partition partition(12, 1, world.size(), 1);
    exchange.move(store, partition.moves(store));
    for (int item = 1; item <= 12; ++item) {
        const Buffer* values = store.find(item);
        ASSERT_EQ(values != nullptr, partition.owner(item) == world.rank());
        for (int i = 0; values != nullptr && i < 10; ++i) EXPECT_EQ((*values)[i], 100 * item + i);
    }
}

TEST(Exchange, NoRankWaitsForOneThatHasNoRoom) {
    const Communicator world(MPI_COMM_WORLD);
    SliceStore store("f", SliceStore::Reader::same_slice,
                     world.rank() == 1 ? std::size_t{1} << 61U : 10, 1);
    store.assign(1, 0, world.rank());
    if (world.is_root()) store.put(1, store.take());
    EXPECT_THROW(MpiExchange(Ranks(world, 1)).move(store, {{1, 0, 1}}), RunError);
}

TEST(Exchange, AStateTooLargeToCountIsRefused) {
    EXPECT_THROW(
        MpiExchange(Ranks(Communicator(MPI_COMM_WORLD), 1)).broadcast(std::size_t{1} << 31U, {}),
        RunError);
}

TEST(Group, AHaloTravelsWholeInPiecesAndBothWays) {
    const Communicator world(MPI_COMM_WORLD);
    const int left = (world.rank() + world.size() - 1) % world.size();
    const int right = (world.rank() + 1) % world.size();
    const auto values = [](int rank, int side) {
        std::vector<double> ten(10);
        std::iota(ten.begin(), ten.end(), 100.0 * rank + 10 * side);
        return ten;
    };
    const std::array sent{values(world.rank(), 0), values(world.rank(), 1)};
    std::array received = sent;
    MpiGroup group(world, 4);
    group.start(grid::Channel::slabs,
                {{left, right}, {sent[0], sent[1]}, {received[0], received[1]}});
    group.finish(grid::Channel::slabs);
    EXPECT_EQ(received, (std::array{values(left, 1), values(right, 0)}));
}

TEST(Communicator, AnErrorOnOneRankReachesAll) {
    const Communicator world(MPI_COMM_WORLD);
    std::string message;
    try {
        world.together([&] {
            if (world.rank() == world.size() - 1) throw std::bad_alloc();
        });
    } catch (const RunError& error) {
        message = error.what();
    }
    EXPECT_TRUE(message.starts_with("out of memory"));
}

}  // namespace
}  // namespace parakin::parallel

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    testing::InitGoogleTest(&argc, argv);
    const int code = RUN_ALL_TESTS();
    MPI_Finalize();
    return code;
}
