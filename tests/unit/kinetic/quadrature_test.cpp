#include "kinetic/boltzmann/quadrature.hpp"

#include <gtest/gtest.h>

namespace parakin::kinetic {

TEST(Quadrature, GaussLegendreIsExactToItsDegree) {
    for (const int count : {2, 12, 128}) {
        double integral = 0;
        for (const auto& [place, weight] : gauss_legendre(count))
            integral += weight * std::pow(place, 2 * count - 1);
        EXPECT_NEAR(integral, 0.5 / count, 1e-14);
    }
}

// The mean of (a · n)^d over the sphere is 1/(d + 1), for any unit vector a and even d.
TEST(Quadrature, HalfSpheresAreExactToTheirDegrees) {
    for (const auto& [count, degree] : {std::pair{6, 5}, {16, 9}, {25, 9}, {64, 15}}) {
        ASSERT_EQ(half_sphere(count).size(), count);
        for (int power = 0; power <= degree; power += 2) {
            double mean = 0;
            for (const auto& [unit, weight] : half_sphere(count))
                mean += weight * std::pow(dot(unit, {2.0 / 7, -3.0 / 7, 6.0 / 7}), power);
            EXPECT_NEAR(mean, 1.0 / (power + 1), 1e-14) << count;
        }
    }
}

}  // namespace parakin::kinetic
