#include "coupling/block_projection.hpp"

#include <algorithm>

namespace parakin::coupling {

BlockProjection::BlockProjection(const velocity::Layout& layout, int cells, int dimensions)
    : layout_(layout),
      dimensions_(dimensions),
      moments_(cells),
      non_equilibria_(cells),
      marginals_(layout.width() + (dimensions - 1) * layout.nodes(1).padded, cells),
      projectors_([&] { return std::make_unique<velocity::Projector>(layout); }) {}

void BlockProjection::project(velocity::ConstDistribution f, double time) {
    time_ = time;
    projectors_.for_each(f.cells(), [&](int cell, velocity::Projector& projector) {
        moments_[cell] = projector.project(f[cell], layout_.sums());
        non_equilibria_[cell] = projector.non_equilibrium(primitive(moments_[cell]));
        std::copy_n(projector.sum(velocity::sum_1), layout_.width(), marginals_[cell]);
        if (dimensions_ == 2)
            velocity::marginal(layout_, 1, f[cell], marginals_[cell] + layout_.width());
    });
}

}  // namespace parakin::coupling
