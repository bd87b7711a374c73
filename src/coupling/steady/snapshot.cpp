#include "coupling/steady/snapshot.hpp"

#include <algorithm>
#include <functional>

#include "gas/extremes.hpp"

namespace parakin::coupling {

GradField as_field(const Eigen::VectorXd& values) {
    GradField field(values.size() / velocity::Grad::count);
    std::ranges::copy(values, grid::as_doubles(std::span(field)).begin());
    return field;
}

GradField operator+(GradField a, const GradField& b) {
    std::ranges::transform(a, b, a.begin(), std::plus());
    return a;
}

GradField operator-(GradField a, const GradField& b) {
    std::ranges::transform(a, b, a.begin(), std::minus());
    return a;
}

double mean_norm(const GradField& field) {
    return as_vector(field).norm() / std::sqrt(field.size());
}

Snapshot::Snapshot(const grid::Grid& whole, std::span<const CellReport> reports,
                   std::span<const Vector3> forces) {
    for (int cell = 0; cell < whole.cells(); ++cell) {
        const CellReport& report = reports[cell];
        before.push_back(report.before);
        swept.push_back(report.swept);
        residual.push_back(report.residual);
        const Primitive state = primitive(report.swept.conserved());
        gases.push_back({state, is_physical(state) ? report.frequency : 0, forces[cell]});
        densest = std::max(densest, state.density);
    }
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (!is_dense(cell)) continue;
        const auto& [density, u, temperature] = gases[cell].state;
        crossing_rate =
            std::max(crossing_rate, std::sqrt(temperature + dot(u, u)) / whole.length());
        thickness = std::max(thickness, gases[cell].opacity() * whole.length());
    }
    if (crossing_rate == 0) crossing_rate = 1 / whole.length();  // an empty domain
}

bool Snapshot::has_lost_gas() const {
    return std::ranges::any_of(gases, [&](const LocalGas& gas) {
        return !is_gas_or_vacuum(gas.state) && !is_thin(gas.state.density, densest);
    });
}

bool Snapshot::is_dense(int cell) const {
    return is_physical(gases[cell].state) && !is_thin(gases[cell].state.density, densest);
}

}  // namespace parakin::coupling
