#include "grid/bodies/gradient.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <iterator>

namespace parakin::grid {
namespace {

// Each neighbour counts by its direction alone, with distances in units of the cell. A direction in
// which there is next to no neighbour, as across a gap, gets no slope.
std::vector<GradientTerm> least_squares(std::span<const Neighbour> neighbours,
                                        const Rectangle& cell) {
    constexpr double least_spread = 0.2, least_distance = 0.1;
    const Eigen::Array2d widths(cell[0].length(), cell[1].length());
    std::vector<std::pair<int, Eigen::Vector2d>> ways;
    Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
    for (const Neighbour& neighbour : neighbours) {
        const Eigen::Vector2d way = Eigen::Array2d(neighbour.way.x, neighbour.way.y) / widths;
        const auto is_same = [&](const auto& known) {
            return known.first == neighbour.cell && known.second.isApprox(way);
        };
        if (way.norm() < least_distance || std::ranges::any_of(ways, is_same)) continue;
        ways.emplace_back(neighbour.cell, way);
        spread += way * way.transpose() / way.squaredNorm();
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix2d> directions(spread);
    const Eigen::Array2d sizes = directions.eigenvalues();
    const Eigen::Vector2d inverses = (sizes > least_spread * sizes.maxCoeff()).select(1 / sizes, 0);
    const Eigen::Matrix2d inverse =
        directions.eigenvectors() * inverses.asDiagonal() * directions.eigenvectors().transpose();

    std::vector<GradientTerm> terms;
    for (const auto& [other, way] : ways) {
        const Eigen::Array2d weight = (inverse * way).array() / way.squaredNorm() / widths;
        terms.push_back({other, {weight[0], weight[1]}});
    }
    return terms;
}

double longest_lever(std::span<const GradientTerm> terms, std::span<const CutFace> faces) {
    double longest = 0;
    for (const CutFace& face : faces) {
        double lever = 0;
        for (const GradientTerm& term : terms) lever += std::abs(dot(term.weight, face.offset));
        longest = std::max(longest, lever);
    }
    return longest;
}

// Whether a volume's walls face ways so different that it lies in a corner or a gap, or at a tip.
bool is_cornered(std::span<const CutFace> faces) {
    Point sum;
    double length = 0;
    for (const CutFace& each : faces) {
        if (!each.face.is_end()) continue;
        sum = sum + each.face.area * each.face.normal;
        length += each.face.area;
    }
    return sum.length() < 0.95 * length;
}

}  // namespace

std::vector<GradientTerm> fit_gradient(std::span<const CutFace> faces,
                                       std::span<const Neighbour> second_layer,
                                       const Rectangle& cell) {
    constexpr double longest_in_one_layer = 0.8;
    const double longest = is_cornered(faces) ? 0.8 : 1.1;
    std::vector<Neighbour> neighbours;
    for (const CutFace& face : faces) {
        if (face.face.is_open())
            neighbours.push_back({face.beyond, face.offset - face.offset_beyond});
    }
    std::vector<GradientTerm> terms = least_squares(neighbours, cell);
    if (longest_lever(terms, faces) > longest_in_one_layer) {
        std::ranges::copy(second_layer, std::back_inserter(neighbours));
        terms = least_squares(neighbours, cell);
    }
    const double kept = longest / std::max(longest, longest_lever(terms, faces));
    for (GradientTerm& term : terms) term.weight = kept * term.weight;
    return terms;
}

}  // namespace parakin::grid
