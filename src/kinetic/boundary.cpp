#include "parakin/kinetic/boundary.hpp"

#include <algorithm>

namespace parakin::kinetic {
namespace {

// Ghosts that are copies of cells: of the nearest one, or of those at the other end.
class Copying final : public Boundary {
public:
    Copying(const velocity::Layout& layout, bool periodic)
        : slab_size_(layout.slab_size()), periodic_(periodic) {}

    void fill(const Inward& f, velocity::Distribution ghosts) override {
        for (int g = 0; g < ghosts.cells(); ++g) {
            std::copy_n(f[periodic_ ? -1 - g : 0], slab_size_, ghosts[g]);
        }
    }

private:
    std::ptrdiff_t slab_size_;
    bool periodic_;
};

}  // namespace

std::unique_ptr<Boundary> make_boundary(const Settings& settings, const velocity::Layout& layout,
                                        int side) {
    const bool periodic = settings.space.boundary[side].type == BoundaryType::periodic;
    return std::make_unique<Copying>(layout, periodic);
}

}  // namespace parakin::kinetic
