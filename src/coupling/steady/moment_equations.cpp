#include "coupling/steady/moment_equations.hpp"

#include <algorithm>
#include <cmath>

#include "core/tune.hpp"
#include "coupling/steady/galerkin.hpp"
#include "kinetic/transport/central_weight.hpp"

namespace parakin::coupling {
namespace {

using Matrix = Galerkin::Matrix;

// Goes through the cells, and adds the flux of each cell's functions to all rows that it reaches.
class Assembly {
public:
    Assembly(const MomentModel& model, const grid::Grid& grid, std::span<const LocalGas> gases)
        : model_(model),
          grid_(grid),
          gases_(gases),
          galerkin_(model.layout),
          matrix_(grid.cells()) {
        for (int n = 0; n < grid.cells() * grid.dimensions(); ++n)
            is_wide_ = is_wide_ || paths(n % grid.cells(), n / grid.cells()) > TUNE(WIDE, 4);
    }

    BlockMatrix take(double damping) && {
        const auto size = std::ssize(galerkin_.indices());
        std::vector<Eigen::MatrixXd> to_frame(grid_.cells());
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            matrix_[cell].try_emplace(cell, Matrix::Zero(size, size));
            if (grid_.solid(cell) != 0) continue;
            galerkin_.fit(gases_[cell].state);
            to_frame[cell] = galerkin_.to_frame();
            for (int n = 0; n < 2 * grid_.dimensions(); ++n) add_transport(cell, n / 2, n % 2);
            if (gases_[cell].force != Vector3{})
                add(cell, cell, -1, galerkin_.acceleration(gases_[cell].force));
        }
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            for (auto& [column, block] : matrix_[cell]) {
                if (grid_.solid(cell) == 0) block = Matrix(to_frame[cell].lazyProduct(block));
            }
            for (int k = 0; k < size; ++k)
                matrix_[cell][cell](k, k) +=
                    grid_.solid(cell) != 0
                        ? 1
                        : damping +
                              relative_decay(galerkin_.indices()[k], model_.prandtl) *
                                  (gases_[cell].frequency + TUNE(NU, 4) * mixing(cell)) +
                              TUNE(DTHIN, 0) * mixing(cell) /
                                  (1 + std::pow(gases_[cell].opacity() * length(), 2));
        }
        return std::move(matrix_);
    }

private:
    // A face's value is the cell's, plus these parts of the differences from the cell upwind and to
    // the cell downwind.
    struct Slope {
        double upwind = 0;
        double downwind = 0;
    };

    [[nodiscard]] double width(int cell, int a) const {
        return grid_.width(a, grid_.index(cell)[a]);
    }
    [[nodiscard]] double paths(int cell, int a) const {
        return gases_[cell].opacity() * width(cell, a);
    }

    double length() const {
        return std::max(grid_.axis(0).length(),
                        grid_.dimensions() > 1 ? grid_.axis(1).length() : 0);
    }
    double mixing(int cell) const {
        return std::sqrt(is_physical(gases_[cell].state) ? gases_[cell].state.temperature : 1) /
               length();
    }
    // The part of its slope that a cell has. Across a shock the limiter leaves little.
    [[nodiscard]] double sloped_part(int cell, int a) const {
        if (model_.order == 1) return 0;
        const Primitive& own = gases_[cell].state;
        std::array<Eigen::Matrix<double, 5, 1>, 2> rises;
        for (int side = 0; side < 2; ++side) {
            const Primitive& other = gases_[grid_.neighbour(cell, a, side).value_or(cell)].state;
            if (!is_physical(own) || !is_physical(other)) return 0;
            const double speed = std::sqrt(0.5 * (own.temperature + other.temperature));
            rises[side] << std::log(other.density / own.density),
                std::log(other.temperature / own.temperature),
                (other.velocity[0] - own.velocity[0]) / speed,
                (other.velocity[1] - own.velocity[1]) / speed,
                (other.velocity[2] - own.velocity[2]) / speed;
        }
        const double both = rises[0].squaredNorm() + rises[1].squaredNorm();
        const double kink =
            (rises[0] + rises[1]).squaredNorm() / (both + 2 * std::pow(TUNE(AFLOOR, 0.1), 2));
        const double h = std::pow(paths(cell, a) * TUNE(HS, 1), TUNE(HP, 1));
        return h / (1 + h) * std::max(0.0, 1 - TUNE(KINK, 1) * kink) /
               (1 + both / std::pow(TUNE(JUMP, 1), 2));
    }

    // For the molecules that leave a cell towards a side, where another cell lies.
    [[nodiscard]] Slope slope(int cell, int a, int side) const {
        const int i = grid_.index(cell)[a];
        const double own = grid_.width(a, i), part = sloped_part(cell, a);
        if (!is_wide_ || !grid_.neighbour(cell, a, 1 - side))
            return {0, part * own / (own + grid_.width(a, i + 2 * side - 1))};
        const double central =
            part * kinetic::central_weight(grid_.width(a, i - 1), own, grid_.width(a, i + 1));
        return {central, central};
    }

    void add(int row, int column, double weight, const Matrix& block) {
        if (weight == 0) return;
        const auto [place, is_new] = matrix_[row].try_emplace(column, weight * block);
        if (!is_new) place->second += weight * block;
    }

    void add_transport(int cell, int a, int side) {
        const Matrix flux = galerkin_.outflow(a, side);
        // The functions of `cell` have this weight in what leaves `from`.
        const auto pass = [&](int from, int to, double weight) {
            add(from, cell, weight / width(from, a), flux);
            add(to, cell, -weight / width(to, a), flux);
        };
        const std::optional behind = grid_.neighbour(cell, a, 1 - side),
                            ahead = grid_.neighbour(cell, a, side);
        if (behind) pass(*behind, cell, slope(*behind, a, side).downwind);
        if (!ahead) return add_wall(cell, a, side, behind);
        const Slope own = slope(cell, a, side);
        pass(cell, *ahead, 1 + own.upwind - own.downwind);
        if (const std::optional beyond = grid_.neighbour(*ahead, a, side))
            pass(*ahead, *beyond, -slope(*ahead, a, side).upwind);
    }

    void add_wall(int cell, int a, int side, std::optional<int> next) {
        const grid::Face face = grid_.face(grid_.index(cell), a, side);
        auto& wall = walls_[{face.end, a, side}];
        if (!wall) wall = model_.make_wall(face, model_.layout);
        const Matrix flux = galerkin_.outflow(*wall, face, grid_.gas_at(face, model_.time));
        double lever = 0;
        if (next && wall->approach() == kinetic::Wall::Approach::extrapolated)
            lever = sloped_part(cell, a) * width(cell, a) / (width(cell, a) + width(*next, a));
        add(cell, cell, (1 + lever) / width(cell, a), flux);
        if (next) add(cell, *next, -lever / width(cell, a), flux);
    }

    const MomentModel& model_;
    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    Galerkin galerkin_;
    std::map<std::array<int, 3>, std::unique_ptr<kinetic::Wall>> walls_;  // by end, axis and side
    bool is_wide_ = false;  // whether a slope reads the cell upwind
    BlockMatrix matrix_;
};

}  // namespace

BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping) {
    return Assembly(model, grid, gases).take(damping);
}

}  // namespace parakin::coupling
