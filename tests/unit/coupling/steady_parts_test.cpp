#include <gtest/gtest.h>

#include <Eigen/LU>

#include "coupling/steady/anderson.hpp"
#include "coupling/steady/pseudo_time.hpp"
#include "coupling/steady/sparse_lu.hpp"
#include "coupling/steady/watch.hpp"

namespace parakin::coupling {
namespace {

// On a linear map it is GMRES, which ends after as many steps as there are unknowns.
TEST(Anderson, FindsTheFixedPointOfALinearMapThatDiverges) {
    const Eigen::Matrix3d map{{1.5, 0.2, 0}, {0.1, -1.2, 0.3}, {0, 0.4, 0.5}};
    const Eigen::Vector3d fixed{1, -2, 3};
    Anderson anderson(3);
    Eigen::Vector3d x = Eigen::Vector3d::Zero();
    for (int step = 0; step < 4; ++step) {
        const Eigen::Vector3d image = fixed + map * (x - fixed);
        anderson.add(image, image - x);
        x = image + anderson.shift();
    }
    EXPECT_LT((x - fixed).norm(), 1e-3);  // the regularisation leaves a little
}

TEST(SparseLu, SolvesARingOfBlocksOfTwoSizes) {
    constexpr int blocks = 40;
    const auto size = [](int block) { return 2 + block % 2; };
    const auto start = [](int block) { return 5 * (block / 2) + 2 * (block % 2); };
    BlockMatrix matrix(blocks);
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(start(blocks), start(blocks));
    for (int row = 0; row < blocks; ++row) {
        for (const int column : {row, (row + 1) % blocks, (row + 7) % blocks}) {
            Block& block = matrix[row][column] =
                Block::NullaryExpr(size(row), size(column), [&](auto i, auto j) {
                    return std::sin(row + 3 * column + 5 * i + 11 * j) +
                           (row == column && i == j ? 8 : 0);
                });
            dense.block(start(row), start(column), block.rows(), block.cols()) = block;
        }
    }
    const Eigen::VectorXd expected = Eigen::VectorXd::LinSpaced(dense.rows(), -1, 2);
    EXPECT_LT((SparseLu(matrix).solve(dense * expected) - expected).norm(), 1e-12);
}

using enum Verdict::Course;

TEST(Watch, KeepsTheLeastUpdateAndGoesBackFromABlowUp) {
    for (const double last : {20.0, HUGE_VAL, std::nan("")}) {
        Watch watch;
        EXPECT_EQ(watch.judge(1, 0), keep_and_go_on);
        EXPECT_EQ(watch.judge(0.1, 0), keep_and_go_on);
        EXPECT_EQ(watch.judge(0.05, 9), go_on);  // small only through its damping
        EXPECT_EQ(watch.judge(last, 0), go_back);
    }
}

TEST(Watch, GoesBackFromAStallSoonerWithoutDamping) {
    const auto iterations = [](double damping) {
        Watch watch;
        watch.judge(1, damping);
        int count = 0;
        while (count < 1000 && watch.judge(2, damping) == go_on) ++count;
        return count;
    };
    EXPECT_GT(iterations(0), 5);
    EXPECT_GT(iterations(1), 2 * iterations(0));
    EXPECT_LT(iterations(1), 1000);
}

TEST(PseudoTime, DampsOnlyWhileTheCorrectionsAreLarge) {
    PseudoTime time;
    EXPECT_TRUE(time.accepts(0.1));
    EXPECT_EQ(time.damping(), 0);
    EXPECT_FALSE(time.accepts(10));
    const double first = time.damping();
    EXPECT_GT(first, 0);

    time.distrust(1);
    EXPECT_GT(time.damping(), first);
    for (int n = 0; n < 10; ++n) time.follow(1e-6);
    EXPECT_EQ(time.damping(), 0);
}

}  // namespace
}  // namespace parakin::coupling
