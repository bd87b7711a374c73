#include "kinetic/boltzmann/brackets.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "kinetic/boltzmann/quadrature.hpp"

namespace parakin::kinetic {
namespace {

using velocity::Degrees;

int total_degree(Degrees degrees) { return degrees[0] + degrees[1] + degrees[2]; }

// The mean of B Δψ Δφ for polynomials of g. On each sphere, the part of Legendre's degree l keeps
// the share P(cos χ) of itself in a collision.
Eigen::MatrixXd relative_brackets(const Kernel& kernel, const std::vector<Degrees>& polynomials) {
    constexpr double farthest = 9;
    const std::vector<Direction> directions = half_sphere(16);
    const auto turning = [&](Eigen::Index i, Eigen::Index j) {
        const double square = std::pow(dot(directions[i].unit, directions[j].unit), 2);
        const double second = (3 * square - 1) / 2;
        const double fourth = ((35 * square - 30) * square + 3) / 8;
        return 2 * directions[i].weight * directions[j].weight *
               (5 * kernel.cross_section(2) * second + 9 * kernel.cross_section(4) * fourth);
    };
    const auto count = std::ssize(polynomials), points = std::ssize(directions);
    const Eigen::MatrixXd on_sphere = Eigen::MatrixXd::NullaryExpr(points, points, turning);

    Eigen::MatrixXd brackets = Eigen::MatrixXd::Zero(count, count);
    for (const LineNode node : gauss_legendre(24)) {
        const double g = farthest * node.place;
        const auto value = [&](Eigen::Index p, Eigen::Index i) {
            const auto [x, y, z] = directions[i].unit;
            return hermite_product(polynomials[p], {g * x, g * y, g * z});
        };
        const Eigen::MatrixXd values = Eigen::MatrixXd::NullaryExpr(count, points, value);
        const double density = std::sqrt(2 / std::numbers::pi) * g * g * std::exp(-0.5 * g * g);
        brackets += farthest * node.weight * density *
                    std::pow(std::numbers::sqrt2 * g, kernel.power()) * values * on_sphere *
                    values.transpose();
    }
    return brackets;
}

// The share of ψ_(whole − part)(V) ψ_part(g) in ψ_whole(v).
double share_of(Degrees part, Degrees whole) {
    double square = 1;
    for (int a = 0; a < 3; ++a) {
        for (int k = 0; k < part[a]; ++k) square *= (whole[a] - k) / (k + 1.0);
    }
    return std::sqrt(std::abs(std::ldexp(square, -total_degree(whole))));
}

}  // namespace

std::vector<Degrees> polynomials_of(std::initializer_list<int> totals) {
    std::vector<Degrees> all;
    for (const int total : totals) {
        for (int x = 0; x <= total; ++x) {
            for (int y = 0; x + y <= total; ++y) all.push_back({x, y, total - x - y});
        }
    }
    return all;
}

double hermite_product(Degrees degrees, const Vector3& c) {
    double product = 1;
    for (int a = 0; a < 3; ++a) product *= velocity::hermite_polynomial(degrees[a], c[a]);
    return product;
}

Brackets::Brackets(const Kernel& kernel) : of_g_(polynomials_of({2, 4})) {
    const Eigen::MatrixXd relative = relative_brackets(kernel, of_g_);
    relative_.assign(relative.data(), relative.data() + relative.size());
}

double Brackets::operator()(Degrees row, Degrees column) const {
    double sum = 0;
    for (std::size_t first = 0; first < of_g_.size(); ++first) {
        Degrees other{};  // with the same polynomial of V
        for (int a = 0; a < 3; ++a) other[a] = of_g_[first][a] + column[a] - row[a];
        const std::size_t second = std::ranges::find(of_g_, other) - of_g_.begin();
        if (second == of_g_.size()) continue;
        sum -= share_of(of_g_[first], row) * share_of(other, column) *
               relative_[first * of_g_.size() + second];
    }
    return sum;
}

}  // namespace parakin::kinetic
