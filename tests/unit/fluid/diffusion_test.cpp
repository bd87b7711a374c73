#include "fluid/diffusion.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace parakin::fluid {

TEST(Diffusion, SolvesItsEquationsOnARingAndALine) {
    for (const int count : {1, 2, 3, 9}) {
        for (const double closing : {0.0, 2.5}) {
            std::vector<double> capacity, link, old;
            for (int i = 0; i < count; ++i) {
                capacity.push_back(1 + 0.3 * i);
                link.push_back(i == 0 ? closing : 4.0 / i);
                old.push_back(std::sin(2.0 * i + 1));
            }
            const std::vector<double> u = diffuse(capacity, link, old);
            const auto flow = [&](int i) {
                return link[i % count] * (u[i % count] - u[(i + count - 1) % count]);
            };
            for (int i = 0; i < count; ++i)
                EXPECT_NEAR(capacity[i] * (u[i] - old[i]), flow(i + 1) - flow(i), 1e-14);
        }
    }
}

}  // namespace parakin::fluid
