#include "coupling/digest.hpp"

#include <algorithm>

namespace parakin::coupling {

Digest::Digest(const velocity::Layout& layout, int cells, int dimensions)
    : layout_(layout),
      dimensions_(dimensions),
      moments_(cells),
      parts_(cells),
      marginals_(layout.width() + (dimensions - 1) * layout.nodes(1).padded, cells),
      projectors_([&] { return std::make_unique<velocity::Projector>(layout); }) {}

void Digest::take(velocity::ConstDistribution f, double time) {
    time_ = time;
    projectors_.for_each(f.cells(), [&](int cell, velocity::Projector& projector) {
        moments_[cell] = projector.project(f[cell], layout_.sums());
        parts_[cell] = projector.non_equilibrium(primitive(moments_[cell]));
        std::copy_n(projector.sum(velocity::sum_1), layout_.width(), marginals_[cell]);
        if (dimensions_ == 2)
            velocity::marginal_in_vy(layout_, f[cell], marginals_[cell] + layout_.width());
    });
}

}  // namespace parakin::coupling
