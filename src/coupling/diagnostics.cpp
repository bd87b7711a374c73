#include "coupling/diagnostics.hpp"

#include <algorithm>

#include "gas/conserved.hpp"

namespace parakin::coupling {

Diagnostic profiles(const Timetable& times, const velocity::Layout& layout) {
    std::vector<std::string> datasets{"/stress_xx", "/stress_xy",   "/stress_xz",  "/heat_flux_x",
                                      "/stress_yy", "/heat_flux_y", "/heat_flux_z"};
    for (std::size_t p = layout.sums(); p < datasets.size(); ++p) datasets[p].clear();
    const auto measure = [](velocity::ConstDistribution f, const BlockProjection& projection,
                            std::span<double> entries) {
        for (int cell = 0; cell < f.cells(); ++cell) {
            const auto& [stress, q] = projection.non_equilibrium(cell);
            const std::array<double, profile_count> values{
                stress[0][0], stress[0][1], stress[0][2], q[0], stress[1][1], q[1], q[2]};
            std::ranges::copy(values, &entries[cell * profile_count]);
        }
    };
    return {"profiles", ArrayMap::Over::cells, times, datasets, measure};
}

Diagnostic sampled_moments(const Timetable& times) {
    const auto measure = [](velocity::ConstDistribution /*f*/, const BlockProjection& projection,
                            std::span<double> entries) {
        std::ranges::copy(projection.moments(), as_moments(entries).begin());
    };
    return {sampled_name, ArrayMap::Over::cells, times, std::vector<std::string>(moment_count),
            measure};
}

Diagnostic marginals(const Timetable& times, const velocity::Layout& layout) {
    const velocity::Nodes& nodes = layout.nodes(0);
    const auto measure = [&nodes](velocity::ConstDistribution f, const BlockProjection& projection,
                                  std::span<double> entries) {
        auto value = entries.begin();
        for (int cell = 0; cell < f.cells(); ++cell) {
            for (int j = 0; j < nodes.axis.cells; ++j)
                *value++ =
                    projection.marginal(cell)[nodes.position(j)] / nodes.weight[nodes.position(j)];
        }
    };
    return {"marginals",
            ArrayMap::Over::cells,
            times,
            {"/marginal/f"},
            measure,
            static_cast<std::size_t>(nodes.axis.cells),
            {"/marginal/time", "/x", "/marginal/vx"}};
}

}  // namespace parakin::coupling
