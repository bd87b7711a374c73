#include "coupling/steady/moment_equations.hpp"

#include <cmath>

#include "coupling/steady/galerkin.hpp"
#include "coupling/steady/messages.hpp"
#include "coupling/steady/moment_scheme.hpp"

namespace parakin::coupling {
namespace {

// Goes through the cells, and adds the flux of each cell's functions to all rows that it reaches.
class Assembly {
public:
    Assembly(const MomentModel& model, const grid::Grid& grid, std::span<const LocalGas> gases)
        : model_(model),
          grid_(grid),
          gases_(gases),
          scheme_(grid, gases, model.order),
          galerkin_(model.layout),
          sizes_{galerkin_.conserved(),
                 static_cast<int>(galerkin_.indices().size()) - galerkin_.conserved()},
          matrix_(2 * gases.size()) {
        for (const LocalGas& gas : gases)
            to_frame_.emplace_back(galerkin_.to_frame(gas.state).bottomRows(sizes_[others]));
    }

    BlockMatrix take(double damping) && {
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            for (const Kind kind : {conserved, others})
                block(cell, kind, cell, kind).diagonal().array() +=
                    grid_.solid(cell) == 0 ? damping : 1;
            if (grid_.solid(cell) != 0) continue;
            galerkin_.fit(gases_[cell].state);
            add_collisions(cell);
            for (int n = 0; n < 2 * grid_.dimensions(); ++n) add_transport(cell, n / 2, n % 2);
            if (const Vector3& force = gases_[cell].force; force != Vector3{})
                add(cell, cell, {-1, -1}, false, galerkin_.acceleration(force));
        }
        return std::move(matrix_);
    }

private:
    using Matrix = Galerkin::Matrix;
    // A cell has a block row and a block column for each kind of moments.
    enum Kind { conserved, others };

    Block& block(int row, Kind of_row, int column, Kind of_column) {
        return matrix_[2 * row + of_row]
            .try_emplace(2 * column + of_column, Block::Zero(sizes_[of_row], sizes_[of_column]))
            .first->second;
    }

    // `sums` is what the functions of the cell `column` give the sums at rest of the cell `row`.
    void add(int row, int column, Share share, bool is_stiff, const Matrix& sums) {
        const auto of_conserved = sums.leftCols(sizes_[conserved]),
                   of_others = sums.rightCols(sizes_[others]);
        if (share.conserved != 0)
            block(row, conserved, column, conserved) +=
                share.conserved * of_conserved.topRows(sizes_[conserved]);
        if (share.other == 0) return;
        block(row, conserved, column, others) += share.other * of_others.topRows(sizes_[conserved]);
        block(row, others, column, conserved) +=
            share.other * to_frame_[row].lazyProduct(of_conserved);
        if (!is_stiff)
            block(row, others, column, others) +=
                share.other * to_frame_[row].lazyProduct(of_others);
    }

    void add_collisions(int cell) {
        constexpr double mixing_crossings = 4;
        const LocalGas& gas = gases_[cell];
        const double mixing =
            is_physical(gas.state)
                ? mixing_crossings * std::sqrt(gas.state.temperature) / grid_.length()
                : 0;
        Block& own = block(cell, others, cell, others);
        for (int k = 0; k < sizes_[others]; ++k)
            own(k, k) +=
                relative_decay(galerkin_.indices()[sizes_[conserved] + k], model_.prandtl) *
                (gas.frequency + mixing);
    }

    // The cell's functions pass its own face towards a side, and through the slopes the faces
    // before and after that.
    void add_transport(int cell, int a, int side) {
        const Matrix flux = galerkin_.outflow(a, side);
        const auto pass = [&](int from, int to, Share MomentScheme::Stencil::*place) {
            const Share share = scheme_.stencil(from, a, side).*place;
            const bool is_stiff = scheme_.is_stiff(from, a) && scheme_.is_stiff(to, a);
            add(from, cell, 1 / scheme_.width(from, a) * share, is_stiff, flux);
            add(to, cell, -1 / scheme_.width(to, a) * share, is_stiff, flux);
        };
        const std::optional behind = grid_.neighbour(cell, a, 1 - side),
                            ahead = grid_.neighbour(cell, a, side);
        if (behind) pass(*behind, cell, &MomentScheme::Stencil::downwind);
        if (!ahead) return add_wall(cell, a, side, behind);
        pass(cell, *ahead, &MomentScheme::Stencil::own);
        if (const std::optional beyond = grid_.neighbour(*ahead, a, side))
            pass(*ahead, *beyond, &MomentScheme::Stencil::upwind);
    }

    void add_wall(int cell, int a, int side, std::optional<int> next) {
        const grid::Face face = grid_.face(grid_.index(cell), a, side);
        auto& wall = walls_[{face.end, a, side}];
        if (!wall) wall = model_.make_wall(face, model_.layout);
        const Matrix flux = galerkin_.outflow(*wall, face, grid_.gas_at(face, model_.time)) /
                            scheme_.width(cell, a);
        const bool extrapolates = next && wall->approach() == kinetic::Wall::Approach::extrapolated;
        const double lever = extrapolates ? scheme_.lever(cell, *next, a) : 0;
        add(cell, cell, {1 + lever, 1 + lever}, scheme_.is_stiff(cell, a), flux);
        if (extrapolates) add(cell, *next, {-lever, -lever}, scheme_.is_stiff(cell, a), flux);
    }

    const MomentModel& model_;
    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    MomentScheme scheme_;
    Galerkin galerkin_;
    std::array<int, 2> sizes_;     // of each kind
    std::vector<Block> to_frame_;  // from a cell's sums at rest to its stress and heat flux
    std::map<std::array<int, 3>, std::unique_ptr<kinetic::Wall>> walls_;  // by end, axis and side
    BlockMatrix matrix_;
};

}  // namespace

BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping) {
    return Assembly(model, grid, gases).take(damping);
}

}  // namespace parakin::coupling
