#include "advice/accuracy/measured/coarsening.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

namespace parakin::advice {
namespace {

// The mean of a linear profile in each cell is its value at the centre.
Values plane_on(const Faces& faces) {
    Values values;
    for (std::size_t j = 0; j + 1 < faces[1].size(); ++j) {
        for (std::size_t i = 0; i + 1 < faces[0].size(); ++i) {
            values.push_back(1 + 2 * std::midpoint(faces[0][i], faces[0][i + 1]) -
                             3 * std::midpoint(faces[1][j], faces[1][j + 1]));
        }
    }
    return values;
}

TEST(Coarsening, KeepsALinearProfileOnCellsThatDoNotNest) {
    const Faces fine{Values{0, 0.1, 0.3, 0.6, 0.8, 1}, Values{0, 0.5, 1.5, 2}};
    const Faces coarse{Values{0, 0.35, 0.7, 1}, Values{0, 1, 2}};
    EXPECT_THAT(Coarsening(fine, coarse).mean(plane_on(fine)),
                testing::Pointwise(testing::DoubleNear(1e-14), plane_on(coarse)));
}

TEST(Coarsening, WeighsTheGasAndLeavesBodiesOut) {
    const double body = std::nan("");
    const Coarsening halving({Values{0, 1, 3, 4, 5, 6, 7}, Values{0, 1}},
                             {Values{0, 3, 5, 7}, Values{0, 1}});
    const Values means =
        halving.mean(Values{8, 2, 5, body, body, body}, Values{1, 0.25, 1, 0, 0, 0});
    EXPECT_DOUBLE_EQ(means[0], (8 * 1 + 2 * 0.5) / 1.5);
    EXPECT_DOUBLE_EQ(means[1], 5);
    EXPECT_TRUE(std::isnan(means[2]));
}

}  // namespace
}  // namespace parakin::advice
