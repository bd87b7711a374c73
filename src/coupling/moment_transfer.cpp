#include "coupling/moment_transfer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gas/extremes.hpp"

namespace parakin::coupling {
namespace {

constexpr std::size_t flux_count = 4;  // three stresses and the heat flux, along each axis of space

}  // namespace

MomentTransfer::MomentTransfer(grid::Grid grid, const velocity::Layout& layout,
                               MaxwellianKind maxwellian, const LiftingFactory& lifting,
                               std::unique_ptr<CoarseModel> fluid)
    : grid_(std::move(grid)),
      layout_(layout),
      safeguard_(layout, maxwellian),
      fluid_(std::move(fluid)),
      workspaces_([&] {
          return std::make_unique<Workspace>(Workspace{lifting(), velocity::Separable(layout), {}});
      }) {}

MomentTransfer::WithGhosts MomentTransfer::with_ghosts(std::span<const Moments> cells) const {
    WithGhosts result{cells, {}};
    for (const grid::Line& line : grid_.lines())
        result.beyond.push_back({cells[line.outermost(0)], cells[line.outermost(1)]});
    grid_.look_beyond(std::span(result.beyond),
                      [](int /*line*/, int /*side*/, const Moments& inside) { return inside; });
    return result;
}

Stencil MomentTransfer::stencil_of(const WithGhosts& moments, int cell) const {
    Stencil stencil{moments.cells[cell]};
    for (int a = 0; a < grid_.dimensions() && grid_.is_whole(cell); ++a) {
        const int number = grid_.line_through(cell, a);
        const grid::Line& line = grid_.lines()[number];
        const bool first = cell == line.outermost(0), last = cell == line.outermost(1);
        const int i = grid_.block(a).begin + grid_.index(cell)[a];
        const double below = first && !line.faces[0].is_open() ? 0 : grid_.axis(a).gap(i);
        const double above = last && !line.faces[1].is_open() ? 0 : grid_.axis(a).gap(i + 1);
        stencil.along[a] = {
            first ? &moments.beyond[number].front() : &moments.cells[cell - line.stride],
            last ? &moments.beyond[number].back() : &moments.cells[cell + line.stride],
            below + above > 0 ? below + above : grid_.axis(a).width(i)};
    }
    return stencil;
}

// Fails at the first cell for which body(cell, workspace) is false.
template <class Body>
std::optional<Failure> MomentTransfer::for_each_cell(std::span<const Moments> cells, Body body) {
    for (const auto& workspace : workspaces_.all()) workspace->failed.reset();
    workspaces_.for_each(grid_.cells(), [&](int cell, Workspace& workspace) {
        workspace.sum.clear();
        if (!body(cell, workspace) && !workspace.failed) workspace.failed = cell;
    });
    std::optional<Failure> failure;
    for (const auto& workspace : workspaces_.all()) {
        if (!failure && workspace->failed)
            failure = Failure{0, *workspace->failed, cells[*workspace->failed]};
    }
    return grid_.first_failure(failure);
}

std::optional<Failure> MomentTransfer::lift(ConstState state, velocity::Distribution f) {
    const WithGhosts moments = with_ghosts(as_moments(state));
    return for_each_cell(moments.cells, [&](int cell, Workspace& workspace) {
        const bool exists = workspace.lifting->add(stencil_of(moments, cell), 1, workspace.sum);
        workspace.sum.blend(0, nullptr, f[cell]);
        return exists;
    });
}

std::optional<Failure> MomentTransfer::match(velocity::ConstDistribution old, ConstState old_state,
                                             ConstState state, velocity::Distribution f) {
    const WithGhosts before = with_ghosts(as_moments(old_state));
    const WithGhosts after = with_ghosts(as_moments(state));
    return for_each_cell(after.cells, [&](int cell, Workspace& workspace) {
        const bool exists = workspace.lifting->add(stencil_of(after, cell), 1, workspace.sum) &&
                            workspace.lifting->add(stencil_of(before, cell), -1, workspace.sum);
        if (!exists) workspace.sum.clear();
        workspace.sum.blend(1, old[cell], f[cell]);
        return exists || after.cells[cell] == before.cells[cell];  // an unchanged cell needs no L
    });
}

std::optional<Failure> MomentTransfer::advance(State state, double start, double end) {
    const std::span<Moments> cells = as_moments(state);
    if (auto failure = fluid_->advance(cells, start, end)) return failure;
    const double densest = grid_.maximum(largest_density(cells));
    std::optional<Failure> failure;
    for (int i = 0; !failure && i < grid_.cells(); ++i) {
        const Primitive cell = primitive(cells[i]);
        if (!is_gas_or_vacuum(cell) && !(is_finite(cell) && is_thin(cell.density, densest)))
            failure = Failure{end, i, cells[i]};
    }
    return grid_.first_failure(failure);
}

std::size_t MomentTransfer::fingerprint_size(int axis) const {
    return axis < grid_.dimensions() ? flux_count + layout_.nodes(axis).padded : 0;
}

ArrayMap MomentTransfer::fingerprint_map() const {
    ArrayMap map{"values", ArrayMap::Over::cells, 0, fingerprint_size(0) + fingerprint_size(1), {}};
    for (int a = 0; a < grid_.dimensions(); ++a) {
        for (std::size_t p = 0; p < flux_count; ++p)
            map.order.push_back(a * fingerprint_size(0) + p);
        for (int j = 0; j < layout_.nodes(a).axis.cells; ++j)
            map.order.push_back(a * fingerprint_size(0) + flux_count +
                                layout_.nodes(a).position(j));
    }
    return map;
}

double MomentTransfer::fingerprint(const BlockProjection& projection,
                                   std::span<const double> before, std::span<double> after) {
    const WithGhosts moments = with_ghosts(projection.moments());
    workspaces_.for_each(grid_.cells(), [&](int cell, Workspace& workspace) {
        const auto& [stress, heat_flux] = projection.non_equilibrium(cell);
        workspace.sum.clear();
        if (!workspace.lifting->add(stencil_of(moments, cell), -1, workspace.sum))
            workspace.sum.clear();
        for (int a = 0; a < grid_.dimensions(); ++a) {
            double* entry = &after[cell * (fingerprint_size(0) + fingerprint_size(1)) +
                                   a * fingerprint_size(0)];
            *std::ranges::copy(stress[a], entry).out = heat_flux[a];
            std::copy_n(projection.marginal(cell, a), layout_.nodes(a).padded, entry + flux_count);
            workspace.sum.add_marginal(a, entry + flux_count);
        }
    });

    std::size_t at = 0;
    const auto next_change = [&] {
        const double change = std::abs(after[at] - (before.empty() ? 0 : before[at]));
        ++at;
        return change;
    };
    double largest = 0;
    for (const Moments& cell : moments.cells) {
        const double density = is_vacuum(cell.mass) ? 1 : std::abs(cell.mass);
        for (int a = 0; a < grid_.dimensions(); ++a) {
            for (std::size_t p = 0; p < flux_count; ++p)
                largest = std::max(largest, next_change() / std::min(density, 1.0));
            double sum = 0;
            for (int j = 0; j < layout_.nodes(a).padded; ++j) sum += next_change();
            largest = std::max(largest, sum * layout_.nodes(0).spacing / density);
        }
    }
    return largest;
}

bool MomentTransfer::admissible(ConstState state) const {
    const auto lifts = [&](const Moments& cell) {
        return safeguard_.has_equilibrium(primitive(cell));
    };
    return grid_.maximum(std::ranges::all_of(as_moments(state), lifts) ? 0 : 1) == 0;
}

void MomentTransfer::correct(State state, ConstState correction) const {
    for (int i = 0; i < grid_.cells(); ++i) {
        Moments& fine = as_moments(state)[i];
        const Moments& change = as_moments(correction)[i];
        if (const double part = safeguard_.part_to_take(fine, change); part > 0)
            fine = fine + part * change;
    }
}

}  // namespace parakin::coupling
