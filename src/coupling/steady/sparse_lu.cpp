#include "coupling/steady/sparse_lu.hpp"

#include <metis.h>
#include <umfpack.h>

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <new>
#include <utility>

extern "C" {
int openblas_get_num_threads();
void openblas_set_num_threads(int count);
}

namespace parakin::coupling {
namespace {

using Long = SuiteSparse_long;

// The block rows in the order of a nested dissection.
std::vector<idx_t> dissect(const BlockMatrix& matrix) {
    auto count = static_cast<idx_t>(matrix.size());
    std::vector<std::vector<idx_t>> linked(count);
    std::vector<idx_t> sizes, starts{0}, links, order(count), places(count);
    for (idx_t row = 0; row < count; ++row) {
        sizes.push_back(static_cast<idx_t>(matrix[row].at(row).rows()));
        for (const auto& [column, block] : matrix[row]) {
            if (column != row) linked[row].push_back(column);
            if (!matrix[column].contains(row)) linked[column].push_back(row);
        }
    }
    for (const std::vector<idx_t>& others : linked) {
        links.insert(links.end(), others.begin(), others.end());
        starts.push_back(static_cast<idx_t>(links.size()));
    }
    if (METIS_NodeND(&count, starts.data(), links.data(), sizes.data(), nullptr, order.data(),
                     places.data()) != METIS_OK)
        throw std::bad_alloc();
    return order;
}

// The diagonal blocks are the identity, so pivots on the diagonal serve, and keep the order.
std::array<double, UMFPACK_CONTROL> controls() {
    std::array<double, UMFPACK_CONTROL> control{};
    umfpack_dl_defaults(control.data());
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_NONE;
    control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-7;
    control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
    control[UMFPACK_SINGLETONS] = 0;
    control[UMFPACK_IRSTEP] = 0;
    return control;
}

// The rows of a matrix, end to end. UMFPACK takes them as the columns of the transpose.
struct Rows {
    std::vector<Long> starts{0};
    std::vector<Long> columns;
    std::vector<double> values;

    // The blocks of one block row, by their first column.
    void append(const std::map<Eigen::Index, Block>& blocks) {
        for (Eigen::Index i = 0; i < blocks.begin()->second.rows(); ++i) {
            for (const auto& [first, block] : blocks) {
                for (Eigen::Index j = 0; j < block.cols(); ++j) {
                    columns.push_back(first + j);
                    values.push_back(block(i, j));
                }
            }
            starts.push_back(std::ssize(values));
        }
    }
};

}  // namespace

SparseLu::SparseLu(BlockMatrix matrix) : starts_(matrix.size()), scales_(matrix.size()) {
    const std::vector<idx_t> order = dissect(matrix);
    Eigen::Index placed = 0, entries = 0;
    for (const idx_t row : order) {
        scales_[row] = matrix[row].at(row).inverse();
        for (const auto& [column, block] : matrix[row]) entries += block.size();
        starts_[row] = std::exchange(placed, placed + scales_[row].rows());
    }
    Rows rows;
    rows.columns.reserve(entries);
    rows.values.reserve(entries);
    for (const idx_t row : order) {
        std::map<Eigen::Index, Block> scaled;
        for (const auto& [column, block] : std::exchange(matrix[row], {}))
            scaled[starts_[column]] = scales_[row].lazyProduct(block);
        rows.append(scaled);
    }

    const Long size = std::ssize(rows.starts) - 1;
    void *analysis = nullptr, *factors = nullptr;
    umfpack_dl_symbolic(size, size, rows.starts.data(), rows.columns.data(), nullptr, &analysis,
                        controls().data(), nullptr);
    // More threads might change the bits.
    const int threads = openblas_get_num_threads();
    openblas_set_num_threads(1);
    umfpack_dl_numeric(rows.starts.data(), rows.columns.data(), rows.values.data(), analysis,
                       &factors, controls().data(), nullptr);
    openblas_set_num_threads(threads);
    umfpack_dl_free_symbolic(&analysis);
    if (factors == nullptr) throw std::bad_alloc();
    factors_ = {factors, [](void* held) { umfpack_dl_free_numeric(&held); }};
}

Eigen::VectorXd SparseLu::solve(const Eigen::VectorXd& right) const {
    const auto for_rows = [&](auto body) {
        for (Eigen::Index row = 0, given = 0; row < std::ssize(scales_);
             given += scales_[row++].rows())
            body(scales_[row], Eigen::seqN(given, scales_[row].rows()),
                 Eigen::seqN(starts_[row], scales_[row].rows()));
    };
    Eigen::VectorXd scaled(right.size()), ordered(right.size()), solution(right.size());
    for_rows([&](const Block& scale, auto given, auto placed) {
        scaled(placed) = scale.lazyProduct(right(given));
    });
    if (umfpack_dl_solve(UMFPACK_At, nullptr, nullptr, nullptr, ordered.data(), scaled.data(),
                         factors_.get(), controls().data(), nullptr) < UMFPACK_OK)
        throw std::bad_alloc();
    for_rows([&](const Block& /*scale*/, auto given, auto placed) {
        solution(given) = ordered(placed);
    });
    return solution;
}

}  // namespace parakin::coupling
