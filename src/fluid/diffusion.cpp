#include "fluid/diffusion.hpp"

#include <algorithm>

namespace parakin::fluid {

// The last cell is set aside, which leaves a tridiagonal system. Thomas's algorithm gives the
// others as base + slope · last, and the last cell's own equation then closes the ring.
std::vector<double> diffuse(std::span<const double> capacity, std::span<const double> link,
                            std::span<const double> old) {
    const std::size_t last = old.size() - 1;
    std::vector<double> base(old.size());
    std::vector<double> slope(old.size(), 1.0);
    std::vector<double> onward(old.size());  // how much of its right neighbour each cell takes
    for (std::size_t i = 0; i < last; ++i) {
        const std::size_t before = i > 0 ? i - 1 : last;
        const double pivot = capacity[i] + link[i] * (1 - onward[before]) + link[i + 1];
        base[i] = (capacity[i] * old[i] + link[i] * base[before]) / pivot;
        slope[i] = link[i] * slope[before] / pivot;
        onward[i] = link[i + 1] / pivot;
    }
    for (std::size_t i = last; i-- > 0;) {
        base[i] += onward[i] * base[i + 1];
        slope[i] += onward[i] * slope[i + 1];
    }

    // The sum of all equations says that the total is kept. That sum is better conditioned than the
    // last cell's equation, unless the last cell holds next to nothing.
    double missing = 0;
    double weight = 0;
    for (std::size_t i = 0; i <= last; ++i) {
        missing += capacity[i] * (old[i] - base[i]);
        weight += capacity[i] * slope[i];
    }
    if (last > 0 && capacity[last] < 1e-6 * *std::max_element(capacity.begin(), capacity.end())) {
        missing = capacity[last] * old[last] + link[0] * base[0] + link[last] * base[last - 1];
        weight = capacity[last] + link[0] * (1 - slope[0]) + link[last] * (1 - slope[last - 1]);
    }
    for (std::size_t i = 0; i <= last; ++i) base[i] += slope[i] * missing / weight;
    return base;
}

}  // namespace parakin::fluid
