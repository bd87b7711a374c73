#include "coupling/steady/moment_equations.hpp"

#include <cmath>

#include "coupling/steady/galerkin.hpp"
#include "coupling/steady/messages.hpp"
#include "coupling/steady/moment_scheme.hpp"
#include "kinetic/walls/wall_set.hpp"

namespace parakin::coupling {
namespace {

// First takes all that needs a cell's own functions, and then passes their fluxes through the
// faces.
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
          outflows_(gases.size()),
          walls_(grid, model.layout, model.make_wall),
          matrix_(2 * gases.size()) {
        for (const LocalGas& gas : gases)
            to_frame_.emplace_back(galerkin_.to_frame(gas.state).bottomRows(sizes_[others]));
    }

    BlockMatrix take(double damping) && {
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            for (const Kind kind : {conserved, others})
                block(cell, kind, cell, kind).diagonal().array() +=
                    grid_.is_solved(cell) ? damping : 1;
            if (!grid_.is_solved(cell)) continue;
            galerkin_.fit(gases_[cell].state);
            add_collisions(cell);
            for (int n = 0; n < 2 * grid_.dimensions(); ++n)
                outflows_[cell][n] = galerkin_.outflow(n / 2, n % 2);
            for (const MomentScheme::Exit& exit : scheme_.exits(cell)) {
                if (exit.face.is_end()) add_wall(cell, exit);
            }
            if (const Vector3& force = gases_[cell].force; force != Vector3{})
                add(cell, cell, {-1, -1}, false, galerkin_.acceleration(force));
        }
        for (int cell = 0; cell < grid_.cells(); ++cell) {
            for (const MomentScheme::Exit& exit : scheme_.exits(cell)) {
                if (!exit.face.is_end()) add_transport(cell, exit);
            }
        }
        return std::move(matrix_);
    }

private:
    // A cell has a block row and a block column for each kind of moments.
    enum Kind { conserved, others };

    Block& block(int row, Kind of_row, int column, Kind of_column) {
        return matrix_[2 * row + of_row]
            .try_emplace(2 * column + of_column, Block::Zero(sizes_[of_row], sizes_[of_column]))
            .first->second;
    }

    // `sums` is what the functions of the cell `column` give the sums at rest of the cell `row`.
    void add(int row, int column, Share share, bool is_stiff, const Galerkin::Matrix& sums) {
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

    void add_transport(int cell, const MomentScheme::Exit& exit) {
        const int a = exit.face.axis;
        const bool is_stiff = scheme_.is_stiff(cell, a) && scheme_.is_stiff(exit.next, a);
        for (const auto& [column, share] : exit.terms) {
            const Galerkin::Matrix flux = outflows_[column][2 * a + exit.face.side];
            add(cell, column, exit.area / grid_.volume(cell) * share, is_stiff, flux);
            add(exit.next, column, -exit.area / grid_.volume(exit.next) * share, is_stiff, flux);
        }
    }

    void add_wall(int cell, const MomentScheme::Exit& exit) {
        const grid::Face& face = exit.face;
        kinetic::Wall& wall = walls_.at(face);
        const Galerkin::Matrix flux =
            exit.area / grid_.volume(cell) *
            galerkin_.outflow(wall, face, grid_.gas_at(face, model_.time));
        const bool is_stiff = scheme_.is_stiff(cell, face.axis);
        using enum kinetic::Wall::Approach;
        if (wall.approach() == level || (wall.approach() == mirrored && grid_.is_whole(cell)))
            return add(cell, cell, {1, 1}, is_stiff, flux);
        for (const auto& [column, share] : exit.terms) add(cell, column, share, is_stiff, flux);
    }

    const MomentModel& model_;
    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    MomentScheme scheme_;
    Galerkin galerkin_;
    std::array<int, 2> sizes_;     // of each kind
    std::vector<Block> to_frame_;  // from a cell's sums at rest to its stress and heat flux
    std::vector<std::array<Eigen::MatrixXd, 4>> outflows_;  // of each cell, towards each side
    kinetic::WallSet walls_;
    BlockMatrix matrix_;
};

}  // namespace

BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping) {
    return Assembly(model, grid, gases).take(damping);
}

}  // namespace parakin::coupling
