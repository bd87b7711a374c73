#include "grid/blocks.hpp"

#include <algorithm>
#include <numeric>

namespace parakin::grid {

// Each block takes its share of the work that is left, to the nearest layer.
std::vector<int> balanced_blocks(std::span<const int> work, int blocks) {
    const int layers = static_cast<int>(work.size()), thinnest = std::min(2, layers / blocks);
    double left = std::accumulate(work.begin(), work.end(), 0.0);
    std::vector<int> firsts{0};
    for (int later = blocks - 1, layer = 0; later > 0; --later) {
        const double for_later = left * later / (later + 1);
        while (layer < firsts.back() + thinnest ||
               (layer < layers - later * thinnest && left - 0.5 * work[layer] >= for_later))
            left -= work[layer++];
        firsts.push_back(layer);
    }
    firsts.push_back(layers);
    return firsts;
}

}  // namespace parakin::grid
