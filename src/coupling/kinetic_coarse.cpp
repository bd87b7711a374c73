#include "coupling/kinetic_coarse.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "gas/extremes.hpp"
#include "velocity/combine.hpp"

namespace parakin::coupling {
namespace {

using Signature = KineticCoarse::Signature;
constexpr std::size_t signature_size = std::tuple_size_v<Signature>;

Signature signature_of(const Moments& moments, const velocity::NonEquilibrium& part) {
    using velocity::Grad;
    const Primitive gas = primitive(moments);
    const auto [ux, uy, uz] = gas.velocity;
    Signature signature{gas.density, ux, uy, uz, gas.temperature};
    const Grad grad = Grad::from(moments, part);
    for (int k = Grad::xx; k < Grad::count && !is_vacuum(gas.density); ++k) {
        const double speed = Grad::is_heat_flux(k) ? std::sqrt(1 + std::abs(gas.temperature)) : 1;
        signature[k] = grad[k] / (gas.density * speed);
    }
    signature.back() = 1;
    return signature;
}

}  // namespace

KineticCoarse::KineticCoarse(TwoScales& problem, std::unique_ptr<kinetic::Propagator> coarse,
                             const grid::Grid& grid, const velocity::Layout& layout,
                             MaxwellianKind maxwellian)
    : problem_(problem),
      coarse_(std::move(coarse)),
      grid_(grid),
      layout_(layout),
      safeguard_(layout, maxwellian),
      memory_(problem.add_store("jumps",
                                signatures_offset() + depth * signature_size * grid.cells(),
                                [this] { return memory_maps(); })),
      old_signatures_(grid.cells()),
      new_signatures_(grid.cells()),
      products_(grid.cells()),
      all_products_(grid.all_cells()),
      workspaces_([&] {
          return std::make_unique<Workspace>(Workspace{
              velocity::Projector(layout), Buffer(layout.slab_size()), Buffer(layout.slab_size())});
      }) {}

velocity::ConstDistribution KineticCoarse::slabs_of(const Buffer& item) const {
    return {item.data(), layout_.slab_size(), grid_.cells()};
}

std::size_t KineticCoarse::signatures_offset() const {
    return velocity::Distribution::footprint(layout_.slab_size(), depth * grid_.cells());
}

std::vector<ArrayMap> KineticCoarse::memory_maps() const {
    constexpr ArrayMap::Over cells = ArrayMap::Over::cells;
    std::vector maps{
        ArrayMap::packed("signatures", cells, depth * signature_size, signatures_offset())};
    for (int age = 0; age < depth; ++age) {
        maps.push_back(ArrayMap::of_slabs("jump_" + std::to_string(age), cells, layout_,
                                          static_cast<std::size_t>(age) * grid_.cells()));
    }
    return maps;
}

bool KineticCoarse::advance(int slice, const Buffer& from, Buffer& to) {
    std::ranges::copy(from.span(), to.data());
    const velocity::Distribution f = problem_.slabs_of(to);
    if (problem_.cross(slice,
                       [&](double start, double end) { return coarse_->advance(f, start, end); })) {
        std::ranges::copy(from.span(), to.data());
        return false;
    }
    workspaces_.for_each(grid_.cells(), [&](int cell, Workspace& workspace) {
        if (!is_gas_or_vacuum(primitive(workspace.projector.project(f[cell]))))
            std::copy_n(slabs_of(from)[cell], layout_.slab_size(), f[cell]);
    });
    return true;
}

void KineticCoarse::sign(const Buffer& item, std::vector<Signature>& signatures) {
    workspaces_.for_each(grid_.cells(), [&](int cell, Workspace& workspace) {
        const Moments moments = workspace.projector.project(slabs_of(item)[cell], layout_.sums());
        signatures[cell] =
            signature_of(moments, workspace.projector.non_equilibrium(primitive(moments)));
    });
}

double KineticCoarse::distance(const Buffer& a, const Buffer& b) {
    sign(a, old_signatures_);
    sign(b, new_signatures_);
    double largest = 0;
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        for (std::size_t k = 0; k < signature_size; ++k)
            largest =
                std::max(largest, std::abs(new_signatures_[cell][k] - old_signatures_[cell][k]));
    }
    return largest;
}

// The cells' shares are added in their order, so that any split gives the same bits. Large weights
// would extrapolate far beyond the starts that F has seen, and are dropped.
KineticCoarse::Weights KineticCoarse::find_weights(const Buffer& memory) {
    constexpr double most_weight = 2;
    using Normal = Eigen::Matrix<double, depth, depth + 1>;
    using Column = Eigen::Matrix<double, signature_size, 1>;
    const double* remembered = &memory[signatures_offset()];
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        const auto last = Column::Map(old_signatures_[cell].data());
        Eigen::Matrix<double, signature_size, depth + 1> moves;
        for (int age = 0; age < depth; ++age, remembered += signature_size)
            moves.col(age) = remembered[signature_size - 1] * (Column::Map(remembered) - last);
        moves.col(depth) = Column::Map(new_signatures_[cell].data()) - last;
        Normal::Map(products_[cell].data()) = moves.leftCols<depth>().transpose() * moves;
    }
    grid_.gather<Products>(products_, all_products_);
    Normal normal = Normal::Zero();
    for (const Products& products : all_products_) normal += Normal::Map(products.data());

    Weights weights{};
    auto solution = Eigen::Matrix<double, depth, 1>::Map(weights.data());
    normal.diagonal() *= 1 + 1e-8;  // the moves are often nearly parallel
    solution = normal.leftCols<depth>().ldlt().solve(normal.col(depth));
    return solution.allFinite() && solution.cwiseAbs().maxCoeff() <= most_weight ? weights
                                                                                 : Weights{};
}

void KineticCoarse::correct(const drivers::Movement& movement, Buffer& memory, Buffer& result) {
    sign(movement.old_start, old_signatures_);
    sign(movement.new_start, new_signatures_);
    const Weights weights = find_weights(memory);

    const std::ptrdiff_t size = layout_.slab_size();
    const int cells = grid_.cells();
    const velocity::Distribution jumps(memory.data(), size, depth * cells);
    workspaces_.for_each(cells, [&](int cell, Workspace& workspace) {
        using velocity::combine;
        double* fine = problem_.slabs_of(result)[cell];
        double* jump = workspace.jump.data();
        double* correction = workspace.correction.data();
        const double* old_coarse = slabs_of(movement.old_coarse)[cell];
        combine(size, {1, fine}, {-1, old_coarse}, jump);
        combine(size, {1, slabs_of(movement.new_coarse)[cell]}, {-1, old_coarse}, correction);
        for (int age = depth - 1; age >= 0; --age) {
            double* older = jumps[age * cells + cell];
            combine(size, {weights[age], older}, {-weights[age], jump}, {1, correction},
                    correction);
            std::copy_n(age > 0 ? jumps[(age - 1) * cells + cell] : jump, size, older);
        }
        double* signatures = &memory[signatures_offset() + depth * signature_size * cell];
        std::shift_right(signatures, signatures + depth * signature_size, signature_size);
        std::ranges::copy(old_signatures_[cell], signatures);

        const Moments of_fine = workspace.projector.project(fine);
        const double part =
            safeguard_.part_to_take(of_fine, workspace.projector.project(correction));
        if (part > 0) combine(size, {1, fine}, {part, correction}, fine);
    });
}

void KineticCoarse::read_state(Buffer& item, drivers::State state) {
    workspaces_.for_each(grid_.cells(), [&](int cell, Workspace& workspace) {
        as_moments(state)[cell] = workspace.projector.project(slabs_of(item)[cell], layout_.sums());
    });
    std::ranges::copy(state, item.span().last(state.size()).begin());
}

}  // namespace parakin::coupling
