#include "kinetic/steppers/summed.hpp"

#include <utility>

namespace parakin::kinetic {

SummedPropagator::SummedPropagator(const velocity::Layout& full,
                                   std::unique_ptr<const velocity::Layout> sums,
                                   std::unique_ptr<Propagator> on_sums, int cells)
    : sums_(std::move(sums)),
      on_sums_(std::move(on_sums)),
      slabs_(sums_->slab_size(), cells),
      workspaces_([&] {
          return std::make_unique<Workspace>(
              Workspace{velocity::TransverseFit(full, *sums_), velocity::Projector(*sums_)});
      }) {}

void SummedPropagator::take_sums(velocity::ConstDistribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        workspace.fit.sum(f[cell], slabs_[cell]);
    });
}

std::optional<Failure> SummedPropagator::advance(velocity::Distribution f, double start,
                                                 double end) {
    take_sums(f);
    if (auto failure = on_sums_->advance(slabs_, start, end)) return failure;
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        const Primitive gas = primitive(workspace.projector.project(slabs_[cell]));
        workspace.fit.spread(gas, slabs_[cell], f[cell]);
    });
    return std::nullopt;
}

std::vector<Moments> SummedPropagator::end_fluxes(velocity::ConstDistribution f, double time) {
    take_sums(f);
    return on_sums_->end_fluxes(slabs_, time);
}

}  // namespace parakin::kinetic
