#include "coupling/steady/moment_equations.hpp"

#include <algorithm>
#include <cmath>

#include "core/tune.hpp"
#include "coupling/steady/galerkin.hpp"
#include "kinetic/transport/central_weight.hpp"

namespace parakin::coupling {
namespace {

using Matrix = Galerkin::Matrix;

using velocity::Grad;

// The weight of one cell's functions in a flux. The flux of the conserved moments that the
// conserved functions carry has its own.
struct Share {
    double conserved = 0;
    double other = 0;
};

// Goes through the cells, and adds the flux of each cell's functions to all rows that it reaches.
class Assembly {
public:
    Assembly(const MomentModel& model, const grid::Grid& grid, std::span<const LocalGas> gases)
        : model_(model),
          grid_(grid),
          gases_(gases),
          galerkin_(model.layout),
          conserved_(
              static_cast<int>(std::ranges::count_if(galerkin_.indices(), Grad::is_conserved))),
          others_(static_cast<int>(galerkin_.indices().size()) - conserved_),
          matrix_(2 * grid.cells()) {
        for (int cell = 0; cell < grid.cells(); ++cell) {
            to_frame_.emplace_back(galerkin_.to_frame(gases[cell].state));
            sloped_.push_back(
                {sloped_part(cell, 0), grid.dimensions() > 1 ? sloped_part(cell, 1) : 0});
        }
    }

    BlockMatrix take(double damping) && {
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            add_diagonal(cell, grid_.solid(cell) == 0 ? damping : 1);
            if (grid_.solid(cell) != 0) continue;
            galerkin_.fit(gases_[cell].state);
            for (int n = 0; n < 2 * grid_.dimensions(); ++n) add_transport(cell, n / 2, n % 2);
            if (gases_[cell].force != Vector3{})
                add(cell, cell, {-1, -1}, false, galerkin_.acceleration(gases_[cell].force));
        }
        return std::move(matrix_);
    }

private:
    // A face's value is the cell's, plus these parts of the differences from the cell upwind and to
    // the cell downwind.
    struct Slope {
        double upwind = 0;
        Share downwind;
    };

    [[nodiscard]] double width(int cell, int a) const {
        return grid_.width(a, grid_.index(cell)[a]);
    }
    [[nodiscard]] double paths(int cell, int a) const {
        return gases_[cell].opacity() * width(cell, a);
    }
    [[nodiscard]] bool is_thick(int cell, int a) const { return paths(cell, a) > TUNE(WIDE, 1.5); }

    // Whether the gas loses its stress and its heat flux well before it has crossed the cell.
    [[nodiscard]] bool is_stiff(int cell, int a) const {
        const auto& [density, u, temperature] = gases_[cell].state;
        return is_thick(cell, a) &&
               paths(cell, a) >
                   TUNE(THICK, 1.5) * (1 + TUNE(MA, 2) * std::abs(u[a]) / std::sqrt(temperature));
    }

    // The part of its slope that a cell has. At a kink or a jump the limiter leaves little.
    [[nodiscard]] double sloped_part(int cell, int a) const {
        const Primitive& own = gases_[cell].state;
        if (model_.order == 1 || !is_physical(own)) return 0;
        std::array<Eigen::Vector<double, moment_count>, 2> rises;
        for (int side = 0; side < 2; ++side) {
            const Primitive& other = gases_[grid_.neighbour(cell, a, side).value_or(cell)].state;
            if (!is_physical(other) || grid_.is_beside_outflow(a, grid_.index(cell)[a], side))
                return 0;
            rises[side] << std::log(other.density / own.density),
                std::log(other.temperature / own.temperature),
                (Eigen::Vector3d(other.velocity.data()) - Eigen::Vector3d(own.velocity.data())) /
                    std::sqrt(0.5 * (own.temperature + other.temperature));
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
        const double own = grid_.width(a, i), part = sloped_[cell][a];
        const double one_sided = part * own / (own + grid_.width(a, i + 2 * side - 1));
        if (!is_thick(cell, a) || !grid_.neighbour(cell, a, 1 - side))
            return {0, {one_sided, one_sided}};
        const double central =
            part * kinetic::central_weight(grid_.width(a, i - 1), own, grid_.width(a, i + 1));
        return {central, {central, one_sided}};
    }

    // Each cell has two block rows: of its conserved moments, and of the others.
    void add(int row, int column, Share share, bool stiff, const Matrix& sums) {
        for (int part = 0; part < 4; ++part) {
            const int i = part / 2, j = part % 2;
            const double weight = part == 0 ? share.conserved : share.other;
            if (weight == 0 || (stiff && part == 3)) continue;
            const int rows = i == 0 ? conserved_ : others_, columns = j == 0 ? conserved_ : others_;
            Block& block = matrix_[2 * row + i]
                               .try_emplace(2 * column + j, Block::Zero(rows, columns))
                               .first->second;
            const auto given = sums.middleCols(j * conserved_, columns);
            if (i == 0) block += weight * given.topRows(rows);
            if (i == 1) block += weight * to_frame_[row].bottomRows(rows).lazyProduct(given);
        }
    }

    void add_diagonal(int cell, double damping) {
        const LocalGas& gas = gases_[cell];
        const double mixing = is_physical(gas.state)
                                  ? TUNE(NU, 4) * std::sqrt(gas.state.temperature) / grid_.length()
                                  : 0;
        matrix_[2 * cell]
            .try_emplace(2 * cell, Block::Zero(conserved_, conserved_))
            .first->second.diagonal()
            .array() += damping;
        Block& block = matrix_[2 * cell + 1]
                           .try_emplace(2 * cell + 1, Block::Zero(others_, others_))
                           .first->second;
        for (int k = 0; k < others_; ++k)
            block(k, k) +=
                damping + relative_decay(galerkin_.indices()[conserved_ + k], model_.prandtl) *
                              (gas.frequency + mixing);
    }

    void add_transport(int cell, int a, int side) {
        const Matrix flux = galerkin_.outflow(a, side);
        // The functions of `cell` have this share in what leaves `from`.
        const auto pass = [&](int from, int to, Share share) {
            const bool stiff = is_stiff(from, a) && is_stiff(to, a);
            for (const auto& [row, sign] : {std::pair{from, 1}, std::pair{to, -1}}) {
                const double scale = sign / width(row, a);
                add(row, cell, {scale * share.conserved, scale * share.other}, stiff, flux);
            }
        };
        const std::optional behind = grid_.neighbour(cell, a, 1 - side),
                            ahead = grid_.neighbour(cell, a, side);
        if (behind) pass(*behind, cell, slope(*behind, a, side).downwind);
        if (!ahead) return add_wall(cell, a, side, behind);
        const auto [upwind, downwind] = slope(cell, a, side);
        pass(cell, *ahead, {1 + upwind - downwind.conserved, 1 - downwind.other});
        if (const std::optional beyond = grid_.neighbour(*ahead, a, side))
            pass(*ahead, *beyond, {-slope(*ahead, a, side).upwind, 0});
    }

    void add_wall(int cell, int a, int side, std::optional<int> next) {
        const grid::Face face = grid_.face(grid_.index(cell), a, side);
        auto& wall = walls_[{face.end, a, side}];
        if (!wall) wall = model_.make_wall(face, model_.layout);
        const Matrix flux =
            galerkin_.outflow(*wall, face, grid_.gas_at(face, model_.time)) / width(cell, a);
        double lever = 0;
        if (next && wall->approach() == kinetic::Wall::Approach::extrapolated)
            lever = sloped_[cell][a] * width(cell, a) / (width(cell, a) + width(*next, a));
        const bool stiff = is_stiff(cell, a);
        add(cell, cell, {1 + lever, 1 + lever}, stiff, flux);
        if (next) add(cell, *next, {-lever, -lever}, stiff, flux);
    }

    const MomentModel& model_;
    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    Galerkin galerkin_;
    int conserved_;  // how many of the moments are
    int others_;
    std::vector<Eigen::MatrixXd> to_frame_;
    std::vector<std::array<double, 2>> sloped_;                           // along each axis
    std::map<std::array<int, 3>, std::unique_ptr<kinetic::Wall>> walls_;  // by end, axis and side
    BlockMatrix matrix_;
};

}  // namespace

BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping) {
    return Assembly(model, grid, gases).take(damping);
}

}  // namespace parakin::coupling
