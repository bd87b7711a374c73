#include "parakin/coupling/bridge.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::coupling {
namespace {

constexpr int watched_profiles = 4;  // the first ones, which every layout holds

std::array<double, profile_names.size()> profile_values(const velocity::NonEquilibrium& part) {
    return {part.stress[0][0], part.stress[0][1], part.stress[0][2], part.heat_flux[0],
            part.stress[1][1], part.heat_flux[1], part.heat_flux[2]};
}

}  // namespace

Bridge::Bridge(const Settings& settings, const velocity::Layout& layout)
    : layout_(layout), cells_(settings.space.axis.cells), workspaces_([&] {
          return std::make_unique<Workspace>(Workspace{make_lifting(settings, layout),
                                                       velocity::Separable(layout),
                                                       velocity::Projector(layout),
                                                       {}});
      }) {}

template <class Body>
std::optional<int> Bridge::first_failure(Body body) {
    for (const auto& workspace : workspaces_.all()) workspace->failed.reset();
    workspaces_.for_each(cells_, [&](int cell, Workspace& workspace) {
        workspace.sum.clear();
        if (!body(cell, workspace) && !workspace.failed) workspace.failed = cell;
    });
    for (const auto& workspace : workspaces_.all()) {
        if (workspace->failed) return workspace->failed;
    }
    return std::nullopt;
}

std::optional<int> Bridge::lift(std::span<const Moments> moments, velocity::Distribution f) {
    return first_failure([&](int cell, Workspace& workspace) {
        const bool exists = workspace.lifting->add(moments, cell, 1, workspace.sum);
        workspace.sum.blend(0, nullptr, f[cell]);
        return exists;
    });
}

std::optional<int> Bridge::match(velocity::ConstDistribution old,
                                 std::span<const Moments> old_moments,
                                 std::span<const Moments> moments, velocity::Distribution f) {
    return first_failure([&](int cell, Workspace& workspace) {
        const bool exists = workspace.lifting->add(moments, cell, 1, workspace.sum) &&
                            workspace.lifting->add(old_moments, cell, -1, workspace.sum);
        if (!exists) workspace.sum.clear();
        workspace.sum.blend(1, old[cell], f[cell]);
        return exists;
    });
}

void Bridge::project(velocity::ConstDistribution f, std::span<Moments> moments,
                     std::span<double> profiles, std::span<double> fingerprint) {
    const std::ptrdiff_t nodes = layout_.width();
    const auto print_of = [&](std::size_t cell) {
        return fingerprint.data() + cell * (watched_profiles + nodes);
    };
    workspaces_.for_each(cells_, [&](int cell, Workspace& workspace) {
        velocity::Projector& projector = workspace.projector;
        moments[cell] = projector.project(f[cell], layout_.sums());
        const auto values = profile_values(projector.non_equilibrium(primitive(moments[cell])));
        for (std::size_t p = 0; p < values.size(); ++p) profiles[p * cells_ + cell] = values[p];
        if (fingerprint.empty()) return;
        double* marginal = std::copy_n(values.begin(), watched_profiles, print_of(cell));
        std::copy_n(projector.sum(velocity::sum_1), nodes, marginal);
    });
    if (fingerprint.empty()) return;
    // A pass of its own, since a lifting may read the moments of the neighbours.
    workspaces_.for_each(cells_, [&](int cell, Workspace& workspace) {
        workspace.sum.clear();
        if (workspace.lifting->add(moments, cell, -1, workspace.sum)) {
            workspace.sum.add_marginal(print_of(cell) + watched_profiles);
        }
    });
}

std::size_t Bridge::fingerprint_size() const {
    return static_cast<std::size_t>(cells_) * (watched_profiles + layout_.width());
}

double Bridge::fingerprint_change(std::span<const double> before, std::span<const double> after,
                                  std::span<const Moments> moments) const {
    std::size_t at = 0;
    const auto next_change = [&] {
        const double change = std::abs(after[at] - (before.empty() ? 0 : before[at]));
        ++at;
        return change;
    };
    const velocity::Nodes& nodes = layout_.nodes(0);
    double largest = 0;
    for (const Moments& cell : moments) {
        for (int p = 0; p < watched_profiles; ++p) {
            largest = std::max(largest, next_change() / std::min(cell.mass, 1.0));
        }
        double sum = 0;
        for (int j = 0; j < nodes.padded; ++j) sum += next_change();
        largest = std::max(largest, sum * nodes.spacing / cell.mass);
    }
    return largest;
}

}  // namespace parakin::coupling
