// Which rank computes which slices. Slices count from 1; iteration k recomputes k, ..., Ng.
#pragma once

#include <vector>

#include "core/threads.hpp"
#include "drivers/slice_store.hpp"

namespace parakin::drivers {

/// The partition of one iteration: work = Ng − k + 1 slices over Np = clamp(work / least, 1, ranks)
/// ranks. Each takes chunk = work / Np of them, and the first work mod Np take one more.
class Partition {
public:
    Partition(int slices, int iteration, int ranks, int least_per_rank);

    /// Np. The other ranks sit this iteration out.
    [[nodiscard]] int active_ranks() const { return active_; }
    [[nodiscard]] Range all() const { return {first_, first_ + work_}; }
    [[nodiscard]] Range slices_of(int rank) const;
    [[nodiscard]] int owner(int slice) const;
    /// The items of a store that must travel before this iteration, in their order.
    [[nodiscard]] std::vector<SliceStore::Move> moves(const SliceStore& store) const;

private:
    int first_;
    int work_;
    int active_;
};

/// The most slices that `rank` has in any iteration.
int largest_share(int slices, int ranks, int least_per_rank, int rank);

}  // namespace parakin::drivers
