#include "kinetic/boltzmann/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <numbers>

namespace parakin::kinetic {
namespace {

using std::numbers::phi;
using std::numbers::pi;

void add_unit(std::vector<Direction>& rule, const Vector3& point, double weight) {
    const double length = std::sqrt(dot(point, point));
    rule.push_back({{point[0] / length, point[1] / length, point[2] / length}, weight});
}

// The cyclic permutations of (0, ±a, b).
void add_cycles(std::vector<Direction>& rule, double a, double b, double weight) {
    for (const double s : {a, -a}) {
        for (const Vector3& point : {Vector3{0, s, b}, Vector3{s, b, 0}, Vector3{b, 0, s}})
            add_unit(rule, point, weight);
    }
}

}  // namespace

// The roots of Legendre's polynomial are the eigenvalues of the tridiagonal matrix of its
// recurrence (Golub and Welsch).
std::vector<LineNode> gauss_legendre(int count) {
    Eigen::VectorXd off_diagonal(count - 1);
    for (int n = 1; n < count; ++n) off_diagonal[n - 1] = n / std::sqrt(4.0 * n * n - 1);
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.computeFromTridiagonal(Eigen::VectorXd::Zero(count), off_diagonal,
                                  Eigen::EigenvaluesOnly);
    std::vector<LineNode> rule;
    for (const double x : solver.eigenvalues()) {
        const double slope =
            count * (std::legendre(count - 1, x) - x * std::legendre(count, x)) / (1 - x * x);
        rule.push_back({0.5 * (1 + x), 1 / ((1 - x * x) * slope * slope)});
    }
    return rule;
}

std::vector<Direction> half_sphere(int count) {
    std::vector<Direction> rule;
    if (count == 6) {
        add_cycles(rule, 1, phi, 1.0 / 6);
    } else if (count == 16) {
        add_cycles(rule, 1, phi, 50.0 / 840);
        add_cycles(rule, phi, 1 / phi, 54.0 / 840);
        for (const double y : {1, -1}) {
            for (const double z : {1, -1}) add_unit(rule, {1, y, z}, 54.0 / 840);
        }
    } else {
        const int side = static_cast<int>(std::lround(std::sqrt(count)));
        for (const auto& [place, weight] : gauss_legendre(side)) {
            const double x = 2 * place - 1;
            const double across = std::sqrt(1 - x * x);
            for (int i = 0; i < side; ++i) {
                const double angle = pi * (i + 0.5) / side;
                rule.push_back(
                    {{x, across * std::cos(angle), across * std::sin(angle)}, weight / side});
            }
        }
    }
    return rule;
}

std::vector<Direction> first_octant(int count) {
    int azimuths = 8;
    for (int more = 16; more * more <= 4 * count; more += 8) {
        if (count % more == 0) azimuths = more;
    }
    std::vector<Direction> rule;
    for (const auto& [place, weight] : gauss_legendre(2 * count / azimuths)) {
        const double x = 2 * place - 1;
        const double across = std::sqrt(1 - x * x);
        for (int i = 0; x > 0 && 4 * i < azimuths; ++i) {
            const double angle = 2 * pi * (i + 0.5) / azimuths;
            rule.push_back(
                {{x, across * std::cos(angle), across * std::sin(angle)}, 8 * weight / azimuths});
        }
    }
    return rule;
}

}  // namespace parakin::kinetic
