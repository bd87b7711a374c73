// A sparse matrix of small square blocks, and its LU factors. METIS orders the blocks, and UMFPACK
// factorises.
#pragma once

#include <Eigen/Core>
#include <map>
#include <memory>
#include <vector>

namespace parakin::coupling {

/// The blocks of each row, by their column. Every row has its diagonal block.
using BlockMatrix = std::vector<std::map<int, Eigen::MatrixXd>>;

class SparseLu {
public:
    /// Throws std::bad_alloc if the factors do not fit. A singular matrix gives solutions that are
    /// not finite.
    explicit SparseLu(BlockMatrix matrix);

    /// Solves for a vector that has one column for each block row.
    [[nodiscard]] Eigen::MatrixXd solve(const Eigen::MatrixXd& right) const;
    /// The multiplications and additions that the factors took.
    [[nodiscard]] double operations() const { return operations_; }

private:
    std::vector<int> places_;              ///< of each block row in the order of elimination
    std::vector<Eigen::MatrixXd> scales_;  ///< the inverse of each diagonal block
    std::shared_ptr<void> factors_;
    double operations_ = 0;
};

}  // namespace parakin::coupling
