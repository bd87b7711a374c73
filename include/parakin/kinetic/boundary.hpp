// One end of the domain, as the ghost cells beyond it.
#pragma once

#include <memory>

#include "parakin/core/settings.hpp"
#include "parakin/velocity/distribution.hpp"

namespace parakin::kinetic {

/// The cells as seen from one end.
class Inward {
public:
    /// `side` is 0 for the left end and 1 for the right.
    Inward(velocity::ConstDistribution f, int side) : f_(f), side_(side) {}

    /// The slab `depth` cells from this end. Past the other end it wraps round, so that depth −1 is
    /// the cell at the other end.
    const double* operator[](int depth) const {
        const int cells = f_.cells();
        const int index = (depth % cells + cells) % cells;
        return f_[side_ == 0 ? index : cells - 1 - index];
    }

private:
    velocity::ConstDistribution f_;
    int side_;
};

class Boundary {
public:
    virtual ~Boundary() = default;

    /// Fills every ghost slab. The first is the one next to the domain.
    virtual void fill(const Inward& f, velocity::Distribution ghosts) = 0;
};

/// Ghosts that are copies of cells: of the nearest one, or of those at the other end.
class Copying final : public Boundary {
public:
    Copying(const velocity::Layout& layout, bool periodic)
        : slab_size_(layout.slab_size()), periodic_(periodic) {}

    void fill(const Inward& f, velocity::Distribution ghosts) override;

private:
    std::ptrdiff_t slab_size_;
    bool periodic_;
};

/// A specular wall: the ghosts are the mirror images of the cells.
class Mirror final : public Boundary {
public:
    explicit Mirror(const velocity::Layout& layout) : layout_(layout) {}

    void fill(const Inward& f, velocity::Distribution ghosts) override;

private:
    const velocity::Layout& layout_;
};

/// out(vx) = slab(−vx), on a symmetric axis.
void reflect(const velocity::Layout& layout, const double* slab, double* out);

std::unique_ptr<Boundary> make_boundary(const Settings& settings, const velocity::Layout& layout,
                                        int side);

}  // namespace parakin::kinetic
