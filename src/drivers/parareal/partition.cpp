#include "drivers/parareal/partition.hpp"

#include <algorithm>

namespace parakin::drivers {

Partition::Partition(int slices, int iteration, int ranks, int least_per_rank)
    : first_(iteration),
      work_(slices - iteration + 1),
      active_(std::clamp(work_ / least_per_rank, 1, ranks)) {}

Range Partition::slices_of(int rank) const {
    if (rank >= active_) return {first_ + work_, first_ + work_};
    const Range part = share(work_, active_, rank);
    return {first_ + part.begin, first_ + part.end};
}

int Partition::owner(int slice) const {
    const int chunk = work_ / active_;
    const int remainder = work_ % active_;
    const int index = slice - first_;
    return index < remainder * (chunk + 1) ? index / (chunk + 1) : (index - remainder) / chunk;
}

std::vector<SliceStore::Move> Partition::moves(const SliceStore& store) const {
    std::vector<SliceStore::Move> result;
    for (int item = 0; item < store.items(); ++item) {
        const int from = store.holder(item), slice = store.reading_slice(item);
        if (from != SliceStore::nowhere && all().contains(slice) && from != owner(slice))
            result.push_back({item, from, owner(slice)});
    }
    return result;
}

int largest_share(int slices, int ranks, int least_per_rank, int rank) {
    int largest = 0;
    for (int iteration = 1; iteration <= slices; ++iteration) {
        const Partition partition(slices, iteration, ranks, least_per_rank);
        largest = std::max(largest, partition.slices_of(rank).size());
    }
    return largest;
}

}  // namespace parakin::drivers
