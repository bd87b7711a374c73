#include "velocity/hermite_polynomials.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <utility>

namespace parakin::velocity {

double hermite_polynomial(int degree, double x) {
    double below = 0, value = 1;
    for (int n = 1; n <= degree; ++n)
        below = std::exchange(value, (x * value - std::sqrt(n - 1) * below) / std::sqrt(n));
    return value;
}

// Golub and Welsch: the nodes are the eigenvalues of the recurrence's matrix.
std::vector<GaussNode> gauss_hermite(int count, bool folded) {
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.computeFromTridiagonal(Eigen::VectorXd::Zero(count),
                                  Eigen::VectorXd::LinSpaced(count - 1, 1, count - 1).cwiseSqrt());
    std::vector<GaussNode> nodes(folded ? count / 2 : count);
    for (int i = 0; i < std::ssize(nodes); ++i)
        nodes[i] = {solver.eigenvalues()[i],
                    (folded ? 2 : 1) * std::pow(solver.eigenvectors()(0, i), 2)};
    return nodes;
}

}  // namespace parakin::velocity
