// A sparse matrix of small blocks, and its LU factors. METIS orders the blocks, and UMFPACK
// factorises.
#pragma once

#include <Eigen/Core>
#include <map>
#include <memory>
#include <vector>

namespace parakin::coupling {

using Block = Eigen::MatrixXd;
/// The blocks of each row, by their column. Every row has its diagonal block, which is square.
using BlockMatrix = std::vector<std::map<int, Block>>;

class SparseLu {
public:
    /// Throws std::bad_alloc if the factors do not fit. A singular matrix gives solutions that are
    /// not finite.
    explicit SparseLu(BlockMatrix matrix);

    [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right) const;

private:
    std::vector<Eigen::Index> starts_;  ///< of each block row, in the order of elimination
    std::vector<Block> scales_;         ///< the inverse of each diagonal block
    std::shared_ptr<void> factors_;
};

}  // namespace parakin::coupling
