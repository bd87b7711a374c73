#include "coupling/steady/sparse_lu.hpp"

#include <metis.h>
#include <umfpack.h>

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <new>
#include <numeric>
#include <set>

#include "core/timers.hpp"
#include "core/tune.hpp"

extern "C" {
int openblas_get_num_threads();
void openblas_set_num_threads(int count);
}

namespace parakin::coupling {
namespace {

using Long = SuiteSparse_long;

// The place of each block row in a nested dissection.
std::vector<int> dissect(const BlockMatrix& matrix) {
    std::vector<std::set<idx_t>> linked(matrix.size());
    for (idx_t row = 0; row < std::ssize(matrix); ++row) {
        for (const auto& [column, block] : matrix[row]) {
            if (column == row) continue;
            linked[row].insert(column);
            linked[column].insert(row);
        }
    }
    std::vector<idx_t> starts{0}, links;
    for (const std::set<idx_t>& others : linked) {
        links.insert(links.end(), others.begin(), others.end());
        starts.push_back(static_cast<idx_t>(links.size()));
    }
    std::vector<idx_t> order(matrix.size()), places(matrix.size());
    std::iota(places.begin(), places.end(), 0);
    auto count = static_cast<idx_t>(matrix.size());
    if (!links.empty() && METIS_NodeND(&count, starts.data(), links.data(), nullptr, nullptr,
                                       order.data(), places.data()) != METIS_OK)
        throw std::bad_alloc();
    return {places.begin(), places.end()};
}

// The diagonal blocks are the identity, so pivots on the diagonal serve, and keep the order.
std::array<double, UMFPACK_CONTROL> controls() {
    std::array<double, UMFPACK_CONTROL> control{};
    umfpack_dl_defaults(control.data());
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_NONE;
    control[UMFPACK_SYM_PIVOT_TOLERANCE] = TUNE(PIV, 1e-7);
    control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
    control[UMFPACK_SINGLETONS] = 0;
    control[UMFPACK_BLOCK_SIZE] = TUNE(BLK, 32);
    control[UMFPACK_IRSTEP] = 0;
    return control;
}

// The rows of a matrix, end to end. UMFPACK takes them as the columns of the transpose.
struct Rows {
    std::vector<Long> starts{0};
    std::vector<Long> columns;
    std::vector<double> values;

    void append(const std::map<int, Eigen::MatrixXd>& blocks) {
        const Eigen::Index size = blocks.begin()->second.rows();
        for (Eigen::Index i = 0; i < size; ++i) {
            for (const auto& [place, block] : blocks) {
                for (Eigen::Index j = 0; j < size; ++j) {
                    columns.push_back(place * size + j);
                    values.push_back(block(i, j));
                }
            }
            starts.push_back(std::ssize(values));
        }
    }
};

}  // namespace

SparseLu::SparseLu(BlockMatrix matrix) : scales_(matrix.size()) {
    const double t0 = wall_seconds();
    places_ = dissect(matrix);
    std::vector<int> order(matrix.size());
    for (int row = 0; row < std::ssize(matrix); ++row) order[places_[row]] = row;
    Rows rows;
    for (const int row : order) {
        scales_[row] = matrix[row].at(row).inverse();
        std::map<int, Eigen::MatrixXd> scaled;
        for (const auto& [column, block] : matrix[row])
            scaled[places_[column]] = scales_[row] * block;
        rows.append(scaled);
        matrix[row].clear();
    }

    const double t1 = wall_seconds();
    const Long size = std::ssize(rows.starts) - 1;
    std::array<double, UMFPACK_INFO> info{};
    void *analysis = nullptr, *factors = nullptr;
    umfpack_dl_symbolic(size, size, rows.starts.data(), rows.columns.data(), nullptr, &analysis,
                        controls().data(), nullptr);
    const double t2 = wall_seconds();
    // More threads might change the bits.
    const int threads = openblas_get_num_threads();
    openblas_set_num_threads(1);
    umfpack_dl_numeric(rows.starts.data(), rows.columns.data(), rows.values.data(), analysis,
                       &factors, controls().data(), info.data());
    openblas_set_num_threads(threads);
    umfpack_dl_free_symbolic(&analysis);
    if (factors == nullptr) throw std::bad_alloc();
    factors_ = {factors, [](void* held) { umfpack_dl_free_numeric(&held); }};
    operations_ = info[UMFPACK_FLOPS];
    if (TUNE(V, 0) > 1)
        printf("    lu n=%ld prep %.3f sym %.3f num %.3f flops %.3g nnz %.3g off %g peak %.0f MB\n",
               size, t1 - t0, t2 - t1, wall_seconds() - t2, operations_,
               info[UMFPACK_LNZ] + info[UMFPACK_UNZ], info[UMFPACK_NOFF_DIAG],
               info[UMFPACK_PEAK_MEMORY] * info[UMFPACK_SIZE_OF_UNIT] / 1e6);
}

Eigen::MatrixXd SparseLu::solve(const Eigen::MatrixXd& right) const {
    Eigen::MatrixXd scaled(right.rows(), right.cols()), ordered(right.rows(), right.cols());
    for (int row = 0; row < right.cols(); ++row)
        scaled.col(places_[row]).noalias() = scales_[row] * right.col(row);
    if (umfpack_dl_solve(UMFPACK_At, nullptr, nullptr, nullptr, ordered.data(), scaled.data(),
                         factors_.get(), controls().data(), nullptr) < UMFPACK_OK)
        throw std::bad_alloc();
    return ordered(Eigen::all, places_);
}

}  // namespace parakin::coupling
