// The steady solver's values on the faces. With a the difference from the cell upwind and b that to
// the cell downwind, the face lies
//
//   2c (a + t (b − a)),   t = (a² + e²) / (a² + b² + 2e²)
//
// from the cell's value, where c is the cell's `central_weight`. This is van Albada's limiter, with
// a floor e that is a small part of f. The limiter of the march has corners, at which an iteration
// would jitter. This one has none, and leaves the central slope wherever f changes by less than e.
//
// The rows that are sums at one node of velocity all take the t of their mass. So the sums are
// limited alike in any frame.
#pragma once

#include <array>
#include <vector>

#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// e over the f of the cell.
inline constexpr double limiter_floor = 0.1;

class SmoothFaces final : public Reconstruction {
public:
    /// At order 1 a face has the value of its upwind cell.
    SmoothFaces(const grid::Grid& grid, const velocity::Layout& layout, int order);

    /// The values that pass a cell's lower face along an axis, and what becomes of them.
    struct Crossing {
        double* face;         ///< becomes the upper face
        const double* given;  ///< the upper face, or null if it follows from the stencil
        double* rate;         ///< gets −v ∂f along the axis; along y, on top of what it holds
    };

    [[nodiscard]] int reach() const override { return order_; }
    void face(const FaceStencil& f, int axis, int i, double* out) const override;
    /// Crosses a cell with the global index i along an axis. `f` lies round its upper face.
    void cross(const FaceStencil& f, int axis, int i, const Crossing& crossing) const;

    /// What the scheme reads of a cell's size along one axis.
    struct Size {
        double inverse_width;
        double slope;  ///< 2c; 0 at order 1, and beside an outflow
    };

private:
    int order_;
    std::array<std::vector<Size>, 2> sizes_;  ///< of all cells, and one beyond each side
};

}  // namespace parakin::kinetic
