#include "advice/accuracy/measured/coarsening.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace parakin::advice {

Faces faces_of(const SpaceSettings& space) {
    return {space.faces(0), space.y ? space.faces(1) : Values{0, 1}};
}

std::vector<std::vector<Overlap>> overlaps(const Values& fine, const Values& coarse) {
    constexpr double sliver = 1e-4;  // graded faces that should coincide differ by less
    std::vector<std::vector<Overlap>> all(coarse.size() - 1);
    for (std::size_t i = 0, c = 0; i + 1 < fine.size() && c < all.size();) {
        const double from = std::max(fine[i], coarse[c]), to = std::min(fine[i + 1], coarse[c + 1]);
        if (to - from > sliver * (fine[i + 1] - fine[i]))
            all[c].push_back({static_cast<int>(i), std::midpoint(from, to), to - from});
        ++(fine[i + 1] < coarse[c + 1] ? i : c);
    }
    return all;
}

Coarsening::Coarsening(const Faces& fine, const Faces& coarse) : fine_width_(fine[0].size() - 1) {
    for (int a = 0; a < 2; ++a) {
        const auto centre = [&](int i) { return std::midpoint(fine[a][i], fine[a][i + 1]); };
        const int last = static_cast<int>(fine[a].size()) - 2;
        for (const std::vector<Overlap>& parts : overlaps(fine[a], coarse[a])) {
            double width = 0;
            for (const Overlap& part : parts) width += part.length;
            Stencil& stencil = stencils_[a].emplace_back();
            for (const auto& [cell, middle, length] : parts) {
                stencil.push_back({cell, length / width});
                const double offset = middle - centre(cell);
                if (std::abs(offset) < 1e-4 * length) continue;
                const int below = std::max(cell - 1, 0), above = std::min(cell + 1, last);
                const double rise = length / width * offset / (centre(above) - centre(below));
                stencil.insert(stencil.end(), {{above, rise}, {below, -rise}});
            }
        }
    }
}

Values Coarsening::mean(std::span<const double> values) const {
    Values means;
    for (const Stencil& along_y : stencils_[1]) {
        for (const Stencil& along_x : stencils_[0]) {
            double& sum = means.emplace_back(0);
            for (const Term& y : along_y) {
                for (const Term& x : along_x)
                    sum += y.factor * x.factor * values[y.cell * fine_width_ + x.cell];
            }
        }
    }
    return means;
}

Values Coarsening::mean(std::span<const double> values, std::span<const double> weights) const {
    Values products(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
        products[i] = weights[i] > 0 ? weights[i] * values[i] : 0;
    Values means = mean(products);
    const Values totals = mean(weights);
    for (std::size_t i = 0; i < means.size(); ++i)
        means[i] = totals[i] > 0 ? means[i] / totals[i] : std::nan("");
    return means;
}

Values Coarsening::mean_along(int axis, std::span<const double> values) const {
    Values means;
    for (const Stencil& stencil : stencils_[axis]) {
        double& sum = means.emplace_back(0);
        for (const auto& [cell, factor] : stencil) sum += factor * values[cell];
    }
    return means;
}

}  // namespace parakin::advice
