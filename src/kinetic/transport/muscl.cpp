#include "kinetic/transport/muscl.hpp"

#include <algorithm>

#include "kinetic/transport/central_weight.hpp"
#include "velocity/combine.hpp"

namespace parakin::kinetic {

Muscl::Muscl(const grid::Grid& grid, const velocity::Layout& layout, ForceFlux flux, bool drifts)
    : Transport(layout),
      framing_(framing_for(layout, drifts)),
      acceleration_(layout, 2, flux, framing_),
      first_{grid.block(0).begin, grid.block(1).begin} {
    for (int a = 0; a < grid.dimensions(); ++a) {
        const grid::SpaceAxis& axis = grid.axis(a);
        for (int i = -1; i <= axis.cells(); ++i) {
            scales_[a].push_back(
                {1 / axis.width(i),
                 central_weight(axis.width(i - 1), axis.width(i), axis.width(i + 1))});
        }
    }
}

std::ptrdiff_t Muscl::spare_size() const {
    return std::max(acceleration_.spare_size(),
                    framing_ == Framing::none ? 0 : framed_spare_slabs * layout().slab_size());
}

void Muscl::prepare(double dt, const field::Field& field) {
    dt_ = dt;
    forced_ = field.largest != Vector3{};
    acceleration_.prepare(dt, field);
}

// The carry is made of f*, so under a force it is filled last.
void Muscl::apply(const Batch& batch, double* spare) const {
    const auto [use, of_old, of_new] = batch.carry;
    const bool fills_last = forced_ && use == Carry::Use::fill;
    stream({layout(),
            framing_,
            dt_,
            {scales(0, first_[0] + batch.index[0]), scales(1, first_[1] + batch.index[1])},
            fills_last ? Carry::Use::none : use,
            !forced_},
           batch, spare);
    for (int i = 0; forced_ && i < batch.count; ++i) {
        add_force(batch.first + i, batch.slab(i), spare, batch.out[i]);
        if (fills_last)
            velocity::combine(layout().slab_size(), {of_new, batch.out[i]}, {of_old, batch.slab(i)},
                              batch.carried[i]);
    }
}

void Muscl::face(const FaceStencil& f, int axis, int i, double* out) const {
    limited_face(layout(), framing_, axis, scales(axis, i - 1), f, out);
}

}  // namespace parakin::kinetic
