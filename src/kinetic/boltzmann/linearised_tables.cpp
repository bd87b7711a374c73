#include "kinetic/boltzmann/linearised_tables.hpp"

#include <Eigen/Cholesky>

#include "kinetic/boltzmann/brackets.hpp"
#include "velocity/gauss_rows.hpp"

namespace parakin::kinetic {
namespace {

using Eigen::MatrixXd;
using velocity::GaussNode;

// A product of Gauss's rules on one octant, which serves for functions that are even along each
// axis. Across x it has the very nodes on which the sums of the quartic layout are spread.
class OctantRule {
public:
    OctantRule(const Kernel& kernel, const velocity::Layout& layout) {
        constexpr int resolving = 16;
        const int across = layout.is_full() ? resolving : velocity::GaussRows::nodes_per_axis;
        const std::vector<GaussNode> transverse = velocity::gauss_hermite(across, true);
        for (const GaussNode x : velocity::gauss_hermite(resolving, true)) {
            for (const GaussNode y : transverse) {
                for (const GaussNode z : transverse) {
                    const Vector3& c = points_.emplace_back(Vector3{x.place, y.place, z.place});
                    colliding_.push_back(x.weight * y.weight * z.weight *
                                         kernel.frequency().at(dot(c, c)));
                    tapered_.push_back(colliding_.back() * Taper::at(dot(c, c)));
                }
            }
        }
    }

    // A and T.
    [[nodiscard]] std::array<MatrixXd, 2> gram_matrices(
        const std::vector<velocity::Degrees>& polynomials) const {
        const auto value = [&](Eigen::Index p, Eigen::Index i) {
            return hermite_product(polynomials[p], points_[i]);
        };
        const MatrixXd values =
            MatrixXd::NullaryExpr(std::ssize(polynomials), std::ssize(points_), value);
        const auto under = [&](const std::vector<double>& weights) -> MatrixXd {
            return values * Eigen::VectorXd::Map(weights.data(), values.cols()).asDiagonal() *
                   values.transpose();
        };
        return {under(colliding_), under(tapered_)};
    }

private:
    std::vector<Vector3> points_;
    std::vector<double> colliding_;  // the weights times ν
    std::vector<double> tapered_;    // and times t
};

}  // namespace

LinearisedTables::LinearisedTables(const Physics& physics, const velocity::Layout& layout)
    : kernel(physics, layout.axes()) {
    const Brackets brackets(kernel);
    const OctantRule rule(kernel, layout);
    for (int parity = 0; parity < 8; ++parity) {
        const velocity::Degrees odd{parity % 2, parity / 2 % 2, parity / 4};
        if ((odd[1] == 1 && layout.is_folded(1)) || (odd[2] == 1 && layout.is_folded(2))) continue;
        auto& [polynomials, entries] = blocks.emplace_back();
        polynomials = polynomials_of({0, 1, 2, 3, 4, 5});
        std::erase_if(polynomials, [&](velocity::Degrees degrees) {
            return velocity::Degrees{degrees[0] % 2, degrees[1] % 2, degrees[2] % 2} != odd;
        });

        const auto count = std::ssize(polynomials);
        const MatrixXd exact = MatrixXd::NullaryExpr(count, count, [&](auto row, auto column) {
            return brackets(polynomials[row], polynomials[column]);
        });
        const auto [whole, tapered] = rule.gram_matrices(polynomials);
        entries.resize(count * count);
        MatrixXd::Map(entries.data(), count, count) =  // the transpose, column by column
            tapered.ldlt().solve(whole.ldlt().solve(whole + exact).transpose());
    }
}

}  // namespace parakin::kinetic
