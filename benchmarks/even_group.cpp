#include "even_group.hpp"

#include <mpi.h>

#include <algorithm>

#include "core/timers.hpp"

namespace parakin::benchmark {

void EvenGroup::replay() {
    means_.resize(tape_[rank()].size());
    const auto alike = [&](const auto& other) { return other.size() == means_.size(); };
    const auto count = static_cast<double>(std::ranges::count_if(tape_, alike));
    for (const std::vector<double>& other : tape_) {
        for (std::size_t i = 0; alike(other) && i < means_.size(); ++i)
            means_[i] += other[i] / count;
    }
}

void EvenGroup::between_stretches(const std::function<void()>& call) {
    if (means_.empty()) {
        tape_[rank()].push_back(begun_ > 0 ? wall_seconds() - begun_ : 0);
    } else {
        smpi_execute(means_.at(next_++));
    }
    call();
    begun_ = wall_seconds();
}

}  // namespace parakin::benchmark
