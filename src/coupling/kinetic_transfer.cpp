#include "coupling/kinetic_transfer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gas/extremes.hpp"
#include "velocity/combine.hpp"

namespace parakin::coupling {

KineticTransfer::KineticTransfer(const grid::Grid& grid, const velocity::Layout& layout,
                                 MaxwellianKind maxwellian,
                                 std::unique_ptr<const velocity::Layout> sums,
                                 std::unique_ptr<kinetic::Propagator> coarse)
    : Transfer(grid, layout, maxwellian,
               moment_count + static_cast<std::size_t>(sums->rows()) * sums->nodes(0).axis.cells),
      sums_(std::move(sums)),
      coarse_(std::move(coarse)),
      order_(ArrayMap::of_slabs("sums", ArrayMap::Over::cells, *sums_).order),
      slabs_(sums_->slab_size(), grid.cells()),
      residuals_(grid.cells()),
      workspaces_([&] {
          auto workspace = std::make_unique<Workspace>(Workspace{{},
                                                                 velocity::Projector(*sums_),
                                                                 Buffer(sums_->slab_size()),
                                                                 Buffer(layout.slab_size())});
          if (layout.is_full()) workspace->fit.emplace(layout, *sums_);
          return workspace;
      }) {}

void KineticTransfer::pack(const Moments& moments, const double* sums, int cell,
                           State state) const {
    const State values = state.subspan(cell * values_per_cell());
    as_moments(values).front() = moments;
    for (std::size_t k = 0; k < order_.size(); ++k) values[moment_count + k] = sums[order_[k]];
}

void KineticTransfer::unpack(ConstState state, ConstState less, int cell, double* sums) const {
    std::fill_n(sums, sums_->slab_size(), 0.0);
    std::size_t at = cell * values_per_cell() + moment_count;
    for (const std::size_t place : order_) {
        sums[place] = less.empty() ? state[at] : state[at] - less[at];
        ++at;
    }
}

void KineticTransfer::spread(const Moments& moments, Workspace& workspace, double* slab) const {
    if (!workspace.fit) {
        std::ranges::copy(workspace.sums.span(), slab);
        return;
    }
    workspace.fit->spread(primitive(moments), workspace.sums.data(), slab);
}

void KineticTransfer::restrict(velocity::ConstDistribution f, const BlockProjection& projection,
                               State state) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        const Moments& moments = projection.moments()[cell];
        if (!workspace.fit) return pack(moments, f[cell], cell, state);
        workspace.fit->sum(f[cell], workspace.sums.data());
        pack(moments, workspace.sums.data(), cell, state);

        spread(moments, workspace, workspace.lifted.data());
        double residual = 0;
        for (std::ptrdiff_t row = 0, k = 0; row < layout().rows(); ++row) {
            double sum = 0;
            for (; k < (row + 1) * layout().width(); ++k)
                sum += std::abs(f[cell][k] - workspace.lifted[k]);
            residual += layout().area(static_cast<int>(row)) * sum;
        }
        residuals_[cell] = is_vacuum(moments.mass)
                               ? 0
                               : residual * layout().nodes(0).spacing / std::abs(moments.mass);
    });
}

std::optional<Failure> KineticTransfer::lift(ConstState state, velocity::Distribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        unpack(state, {}, cell, workspace.sums.data());
        spread(moments_in(state, cell), workspace, f[cell]);
    });
    return std::nullopt;
}

std::optional<Failure> KineticTransfer::match(velocity::ConstDistribution old, ConstState old_state,
                                              ConstState state, velocity::Distribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        unpack(state, old_state, cell, workspace.sums.data());
        spread(moments_in(state, cell), workspace, f[cell]);
        velocity::combine(layout().slab_size(), {1, old[cell]}, {1, f[cell]}, f[cell]);
    });
    return std::nullopt;
}

std::optional<Failure> KineticTransfer::advance(State state, double start, double end) {
    workspaces_.for_each(grid().cells(), [&](int cell, Workspace& /*workspace*/) {
        unpack(state, {}, cell, slabs_[cell]);
    });
    if (auto failure = coarse_->advance(slabs_, start, end)) return failure;
    workspaces_.for_each(grid().cells(), [&](int cell, Workspace& workspace) {
        const Moments moments = workspace.projector.project(slabs_[cell]);
        if (is_gas_or_vacuum(primitive(moments))) pack(moments, slabs_[cell], cell, state);
    });
    return std::nullopt;
}

double KineticTransfer::fingerprint(const BlockProjection& /*projection*/,
                                    std::span<const double> before, std::span<double> after) {
    constexpr double effect = 0.005;
    double largest = 0;
    for (std::size_t i = 0; i < residuals_.size(); ++i) {
        after[i] = residuals_[i];
        largest = std::max(largest, std::abs(after[i] - (before.empty() ? 0 : before[i])));
    }
    return effect * largest;
}

}  // namespace parakin::coupling
