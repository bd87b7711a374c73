// The kinetic equation in one cell, projected on Grad's polynomials times the cell's Maxwellian.
//
// A column of each matrix belongs to the function that changes one of Grad's moments by 1, and a
// row to the sum of one polynomial in v, at rest. All sums are those of the velocity grid.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <vector>

#include "kinetic/walls/wall.hpp"
#include "velocity/grad.hpp"

namespace parakin::coupling {

class Galerkin {
public:
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, velocity::Grad::count,
                                 velocity::Grad::count>;

    /// The layout must outlive the projection.
    explicit Galerkin(const velocity::Layout& layout);

    /// The moments that the matrices have, in their order.
    [[nodiscard]] const std::vector<int>& indices() const { return indices_; }

    /// How many of them are conserved. Those come first.
    [[nodiscard]] int conserved() const {
        return static_cast<int>(std::ranges::count_if(indices_, velocity::Grad::is_conserved));
    }

    /// Goes to a cell. For a gas that the grid does not resolve, it takes the nearest one that the
    /// grid does.
    void fit(const Primitive& gas);

    /// The flux out of the cell along an axis, of the molecules that move towards one side.
    [[nodiscard]] Matrix outflow(int axis, int side);
    /// The flux out through a wall, less what the wall sends back. `gas` is the end's own.
    [[nodiscard]] Matrix outflow(kinetic::Wall& wall, const grid::Face& face, const Primitive& gas);
    /// The rate at which a force changes the sums.
    [[nodiscard]] Matrix acceleration(const Vector3& force) const;
    /// Takes sums at rest to Grad's moments in the frame that `fit` gives a gas.
    [[nodiscard]] Matrix to_frame(const Primitive& gas) const;

private:
    /// Σ cⁿ g along one axis, over Σ g.
    using Powers = velocity::PowerSums;

    [[nodiscard]] Powers powers(int axis, std::optional<int> side = {});
    [[nodiscard]] Matrix products(const std::array<Powers, 3>& powers) const;
    template <class Map>
    [[nodiscard]] Matrix matrix_of(Map map) const;

    const velocity::Layout& layout_;
    std::vector<int> indices_;
    velocity::Maxwellian maxwellian_;
    velocity::Separable term_;
    velocity::GradForm form_;
    Buffer slab_;
    Buffer row_;  ///< room for a value at each node of any axis
    std::array<Powers, 3> powers_{};
    Matrix to_rest_;  ///< from the sums of polynomials in v − u to those in v

    Matrix basis_;  ///< the coefficients of the polynomials in each function
    Matrix sums_;   ///< of each function
};

}  // namespace parakin::coupling
