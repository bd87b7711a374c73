// An end of the domain or the wall of a body, as the ghost cells beyond one face of it.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include "grid/grid.hpp"
#include "parakin/core/methods.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

/// The cells as seen from one end.
class Inward {
public:
    /// Those of a 1D block. `side` is 0 for the left end and 1 for the right.
    Inward(velocity::ConstDistribution f, int side) {
        for (int depth = -2; depth < 2; ++depth) {
            const int index = (depth + 2 * f.cells()) % f.cells();
            slabs_[depth + 2] = f[side == 0 ? index : f.cells() - 1 - index];
        }
    }
    Inward(const double* nearest, const double* next) : slabs_{nullptr, nullptr, nearest, next} {}

    /// The slab at depth 0 or 1. A 1D block wraps round, so that depth −1 is at its other end.
    const double* operator[](int depth) const { return slabs_[depth + 2]; }

private:
    std::array<const double*, 4> slabs_{};
};

/// What a boundary is built from. The layout must outlive it.
struct Site {
    const grid::End& end;
    int axis;
    int side;
    const velocity::Layout& layout;
    MaxwellianKind maxwellian;
    Primitive gas;  ///< of the end, at first
};

class Boundary {
public:
    virtual ~Boundary() = default;

    /// For an end that changes in time or along itself: its gas in the calls to `fill` that follow.
    virtual void set_gas(const Primitive& /*gas*/) {}

    /// Fills every ghost slab. The first is the one next to the domain. `sloped` asks for
    /// second order at the end, which may leave ghosts that are negative.
    virtual void fill(const Inward& f, bool sloped, velocity::Distribution ghosts) = 0;
};

/// Ghosts that are copies of cells: of the nearest one, or of those at the other end.
class Copying final : public Boundary {
public:
    explicit Copying(const Site& site)
        : slab_size_(site.layout.slab_size()), periodic_(site.end.type == BoundaryType::periodic) {}

    void fill(const Inward& f, bool sloped, velocity::Distribution ghosts) override;

private:
    std::ptrdiff_t slab_size_;
    bool periodic_;
};

/// A specular wall: the ghosts are the mirror images of the cells.
class Mirror final : public Boundary {
public:
    explicit Mirror(const Site& site) : layout_(site.layout), axis_(site.axis) {}

    void fill(const Inward& f, bool sloped, velocity::Distribution ghosts) override;

private:
    const velocity::Layout& layout_;
    int axis_;
};

/// Nothing enters, and what leaves is like the gas in the nearest cell.
class Vacuum final : public Boundary {
public:
    explicit Vacuum(const Site& site)
        : layout_(site.layout), axis_(site.axis), outward_(site.side == 0 ? -1 : 1) {}

    void fill(const Inward& f, bool sloped, velocity::Distribution ghosts) override;

private:
    const velocity::Layout& layout_;
    int axis_;
    int outward_;  ///< the sign of the leaving velocities
};

/// Whether a wall or an inflow stands at a face, and so sets the values on it.
inline bool emits_at(const grid::Grid& grid, const grid::Face& face) {
    return face.is_end() && (grid.end(face.end).is_wall || grid.end(face.end).absorbed > 0);
}

/// Copies the velocities with one sign of vx, or of vy.
void copy_one_way(const velocity::Layout& layout, int axis, const double* slab, int sign,
                  double* out);

/// out(vx) = slab(−vx) or the same for vy, on a symmetric axis.
void reflect(const velocity::Layout& layout, int axis, const double* slab, double* out);

/// Makes the boundary of the end at a face. It serves all faces of that end with that orientation.
using BoundaryFactory = std::function<std::unique_ptr<Boundary>(const grid::Face& face,
                                                                const velocity::Layout& layout)>;

}  // namespace parakin::kinetic
