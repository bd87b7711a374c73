#include "fluid/navier_stokes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fluid/cut_viscosity.hpp"
#include "fluid/diffusion.hpp"
#include "gas/conserved.hpp"

namespace parakin::fluid {
namespace {

// The derivative of u along an axis, in all cells of the domain. The differences are central, but
// one-sided beside an end, a body or a vacuum.
std::vector<Vector3> velocity_gradient(const grid::Grid& grid, std::span<const Moments> cells,
                                       int a) {
    const grid::SpaceAxis& axis = grid.axis(a);
    const int count = axis.cells(), stride = a == 0 ? 1 : grid.axis(0).cells();
    std::vector<Vector3> gradient(cells.size());
    for (int cell = 0; cell < std::ssize(cells); ++cell) {
        const int i = cell / stride % count;
        double distance = 0;
        const auto beside = [&](int step) {
            const int next = cell + ((i + step + count) % count - i) * stride;
            const bool is_gas = (axis.is_periodic() || Range{0, count}.contains(i + step)) &&
                                !is_vacuum(cells[next].mass);
            if (is_gas) distance += axis.gap(std::max(i, i + step));
            return primitive(cells[is_gas ? next : cell]).velocity;
        };
        const Vector3 before = beside(-1), after = beside(1);
        for (int b = 0; b < 3 && distance > 0; ++b)
            gradient[cell][b] = (after[b] - before[b]) / distance;
    }
    return gradient;
}

// The implicit step on the rows along one axis. A row crosses the whole domain, and its moments are
// turned so that it lies along x. Face i is the lower one of cell i.
class ViscousStep {
public:
    ViscousStep(const grid::SpaceAxis& axis, const Gas& gas, double dt)
        : axis_(axis),
          gas_(gas),
          count_(axis.cells()),
          mass_(count_),
          viscosity_(count_),
          conductivity_(count_),
          values_(count_) {
        for (int i = 0; i < count_; ++i) {
            per_width_.push_back(1 / axis.width(i));
            dt_per_gap_.push_back(i > 0 || axis.is_periodic() ? dt / axis.gap(i) : 0);
        }
    }

    // `across` holds the derivative of u across the row in each cell. In 1D it is empty.
    void advance(std::span<Moments> row, std::span<const Vector3> across) {
        if (!take_coefficients(row)) return;  // the next Euler stage reports the cell
        for (int a = 0; a < 3; ++a) diffuse_momentum(row, across, a);
        for (int i = 0; i < count_; ++i) values_[i] = primitive(row[i]).temperature;
        const std::vector<double> link = links(conductivity_, 1 / Gas::cv);
        const std::vector<double> theta = diffuse(mass_, link, values_);
        for (int i = 0; i < count_; ++i)
            transfer(row, i, {0, {}, Gas::cv * link[i] * (theta[i] - theta[before(i)])});
    }

private:
    [[nodiscard]] int before(int i) const { return (i == 0 ? count_ : i) - 1; }

    // False if a cell is neither a gas nor a vacuum.
    bool take_coefficients(std::span<const Moments> row) {
        for (int i = 0; i < count_; ++i) {
            const Primitive state = primitive(row[i]);
            mass_[i] = axis_.width(i);  // a vacuum has no links, so any mass serves
            viscosity_[i] = conductivity_[i] = 0;
            if (is_vacuum(state.density)) continue;
            if (!is_physical(state)) return false;
            // A free path of 100 domains levels the flow as well as any longer one, and keeps the
            // round-off small.
            const double most = 100 * axis_.length() * state.density * std::sqrt(state.temperature);
            const auto [viscosity, conductivity] = gas_.transport(state);
            mass_[i] *= state.density;
            viscosity_[i] = std::min(viscosity, most);
            conductivity_[i] = std::min(conductivity, Gas::cp * most);
        }
        return true;
    }

    // The links of `diffuse`, from a transport coefficient in the cells.
    [[nodiscard]] std::vector<double> links(std::span<const double> coefficients,
                                            double factor) const {
        std::vector<double> link(count_);
        for (int i = 0; i < count_; ++i) {
            // Beside a far thinner gas, the round-off of a flow at the mean would swamp that gas.
            const auto [least, most] = std::minmax(coefficients[i], coefficients[before(i)]);
            link[i] = factor * std::min(0.5 * (least + most), 100 * least) * dt_per_gap_[i];
        }
        return link;
    }

    void diffuse_momentum(std::span<Moments> row, std::span<const Vector3> across, int a) {
        const std::vector<double> link = links(viscosity_, a == 0 ? Gas::normal_stress_along : 1);
        // σxx has a part in ∂y uy, and σxy has −μ ∂y ux.
        const double cross_part = a == 0 ? Gas::normal_stress_across / Gas::normal_stress_along : 1;
        std::vector<double> explicit_flow(count_ + 1);
        for (int i = 0; i < std::ssize(across) && a < 2; ++i) {
            const double slope = 0.5 * (across[i][1 - a] + across[before(i)][1 - a]);
            explicit_flow[i] = cross_part * link[i] * axis_.gap(i) * slope;
        }
        explicit_flow.back() = explicit_flow.front();
        for (int i = 0; i < count_; ++i) {
            const double gain = explicit_flow[i + 1] - explicit_flow[i];
            values_[i] = (row[i].momentum[a] + gain * per_width_[i]) / (mass_[i] * per_width_[i]);
        }
        const std::vector<double> u = diffuse(mass_, link, values_);
        for (int i = 0; i < count_; ++i) {
            Moments flow;
            flow.momentum[a] = link[i] * (u[i] - u[before(i)]) + explicit_flow[i];
            flow.energy = flow.momentum[a] * 0.5 * (u[i] + u[before(i)]);
            transfer(row, i, flow);
        }
    }

    // The cell above the face loses what the cell below gains, so all is conserved to round-off.
    void transfer(std::span<Moments> row, int face, const Moments& flow) const {
        const int below = before(face);
        row[below] = row[below] + per_width_[below] * flow;
        row[face] = row[face] - per_width_[face] * flow;
    }

    const grid::SpaceAxis& axis_;
    const Gas& gas_;
    int count_;
    std::vector<double> per_width_, dt_per_gap_;
    std::vector<double> mass_, viscosity_, conductivity_;  // ρ Δx, μ and κ in each cell of the row
    std::vector<double> values_;                           // of the quantity that diffuses
};

}  // namespace

// An implicit step couples all the cells, and each rank solves for them all in the same order.
void NavierStokes::after_step(std::span<Moments> cells, double dt) const {
    std::vector<Moments> whole;
    grid().gather(cells, whole);
    diffuse_through_cut_faces(grid(), gas_, dt, whole);
    std::vector<Moments> hosted;  // to the rows, the cut cells are a vacuum
    for (const grid::CutVolume& volume : grid().cut().volumes())
        hosted.push_back(std::exchange(whole[volume.host], {}));

    const int columns = grid().axis(0).cells();
    for (int a = 0; a < grid().dimensions(); ++a) {
        const int rows = grid().axis(1 - a).cells();
        const auto gradient =
            rows > 1 ? velocity_gradient(grid(), whole, 1 - a) : std::vector<Vector3>();
        ViscousStep step(grid().axis(a), gas_, dt);
        std::vector<Moments> row(grid().axis(a).cells());
        std::vector<Vector3> across(gradient.empty() ? 0 : row.size());
        for (int r = 0; r < rows; ++r) {
            const auto cell = [&](std::size_t i) {
                return a == 0 ? r * columns + i : i * columns + r;
            };
            for (std::size_t i = 0; i < row.size(); ++i) row[i] = turned(whole[cell(i)], a);
            for (std::size_t i = 0; i < across.size(); ++i)
                across[i] = turned(gradient[cell(i)], a);
            step.advance(row, across);
            for (std::size_t i = 0; i < row.size(); ++i) whole[cell(i)] = turned(row[i], a);
        }
    }
    for (std::size_t n = 0; n < hosted.size(); ++n)
        whole[grid().cut().volumes()[n].host] = hosted[n];
    grid().take_block(whole, cells);
}

// The gas that arrives at a wall is no Maxwellian: it already carries half the stress and heat
// flux.
double NavierStokes::wall_factor(const Wall& wall) const {
    return 2 / (2 - std::lerp(wall.accommodation.diffuse, 1.0, wall.absorbed));
}

}  // namespace parakin::fluid
