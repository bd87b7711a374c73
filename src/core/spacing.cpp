#include "core/spacing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parakin/core/error.hpp"

namespace parakin {
namespace {

// New faces, with equal parts of ∫ dx/h between them. The integral is taken by the midpoint rule on
// the old cells, each cut into `parts`.
std::vector<double> equidistribute(const std::vector<double>& faces, const Spacing& spacing,
                                   int parts) {
    const std::size_t cells = faces.size() - 1;
    const auto edge = [&](std::size_t k) {
        const std::size_t cell = std::min(k / parts, cells - 1);
        return std::lerp(faces[cell], faces[cell + 1], 1.0 * (k - cell * parts) / parts);
    };
    std::vector<double> integral(cells * parts + 1);
    for (std::size_t k = 0; k < cells * parts; ++k) {
        const double from = edge(k), to = edge(k + 1);
        integral[k + 1] = integral[k] + (to - from) / spacing(std::midpoint(from, to));
    }
    std::vector<double> moved = faces;
    for (std::size_t i = 1, k = 0; i < cells; ++i) {
        const double wanted = integral.back() * i / cells;
        while (integral[k + 1] < wanted) ++k;
        moved[i] = std::lerp(edge(k), edge(k + 1),
                             (wanted - integral[k]) / (integral[k + 1] - integral[k]));
    }
    return moved;
}

}  // namespace

std::vector<double> graded_faces(const Axis& extent, const Spacing& spacing, char name) {
    const auto checked = [&](double place) {
        const double value = spacing(place);
        if (value > 0 && std::isfinite(value) && std::isfinite(1 / value)) return value;
        throw InputError(fmt::format("must be {}, but is {:g} at {} = {:g}",
                                     value > 1 ? "finite" : "> 0",
                                     std::isnan(value) ? std::abs(value) : value, name, place));
    };
    std::vector<double> faces(extent.cells + 1);
    for (int i = 0; i <= extent.cells; ++i) {
        faces[i] = std::lerp(extent.lower, extent.upper, 1.0 * i / extent.cells);
        checked(faces[i]);
    }
    // Each round samples the spacing more finely where the last one found it small.
    constexpr int rounds = 6;
    const int parts = std::max(2, 8192 / extent.cells);
    for (int round = 0; round < rounds; ++round) faces = equidistribute(faces, checked, parts);
    return faces;
}

// A cell that straddles a jump has a width in between, so the spacing at the centres counts too.
void require_gentle(const std::vector<double>& faces, const Spacing& spacing, bool periodic,
                    char name) {
    constexpr double largest_ratio = 2 * (1 + 1e-6);
    const auto ratio = [](double a, double b) { return std::max(a / b, b / a); };
    const auto width = [&](std::size_t i) { return faces[i + 1] - faces[i]; };
    const auto at_centre = [&](std::size_t i) { return spacing(faces[i] + 0.5 * width(i)); };
    const std::size_t cells = faces.size() - 1;
    for (std::size_t i = 0; i + (periodic ? 0 : 1) < cells; ++i) {
        const std::size_t next = (i + 1) % cells;
        const double jump =
            std::max(ratio(at_centre(i), at_centre(next)), ratio(width(i), width(next)));
        if (jump <= largest_ratio) continue;
        throw InputError(fmt::format(
            "changes by a factor of {:.3g} from one cell to the next at {} = {:g}{}, and may "
            "change "
            "by 2 at most; let it change more slowly, or take more cells",
            jump, name, faces[i + 1], next == 0 ? ", where the periodic ends meet" : ""));
    }
}

}  // namespace parakin
