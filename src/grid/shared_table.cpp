#include "grid/shared_table.hpp"

#include "core/threads.hpp"

namespace parakin::grid {

std::vector<double> shared_table(Group& group, int rows, int width,
                                 const std::function<void(int row, std::span<double>)>& fill) {
    const auto size = static_cast<std::size_t>(width);
    std::vector<double> own, whole;
    std::vector<int> counts;
    group.together([&] {
        for (int rank = 0; rank < group.size(); ++rank)
            counts.push_back(share(rows, group.size(), rank).size() * width);
        whole.resize(rows * size);
        own.resize(counts[group.rank()]);
        const Range mine = share(rows, group.size(), group.rank());
        for (int row = mine.begin; row < mine.end; ++row)
            fill(row, std::span(own).subspan((row - mine.begin) * size, size));
    });
    group.gather(own, counts, whole);
    return whole;
}

}  // namespace parakin::grid
