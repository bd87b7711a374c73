#include "advice/accuracy/measured/readings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace parakin::advice {
namespace {

Values gas_fractions(const grid::Grid& grid) {
    Values gas(grid.cells());
    for (int cell = 0; cell < grid.cells(); ++cell) gas[cell] = grid.gas_fraction(cell);
    return gas;
}

// The axis along which a side lies.
int axis_along(int side) { return 1 - side / 2; }

// What a uniform normal stress along x and y makes of a flux or a load.
double value_at_rest(const Quantity& quantity, grid::Point stress, const grid::Grid& grid) {
    if (quantity.is_normal_stress()) return stress[quantity.axis];
    const bool is_force = quantity.kind == Quantity::Kind::force && quantity.axis < 2;
    if (!is_force && quantity.kind != Quantity::Kind::torque) return 0;
    double sum = 0;
    for (const grid::EndFace& piece : grid.surface()) {
        const grid::Face& face = piece.face;
        if (face.body != quantity.number + 1) continue;
        const grid::Point force{-stress.x * face.normal.x, -stress.y * face.normal.y};
        sum += face.area * (is_force ? force[quantity.axis] : cross(face.middle, force));
    }
    return sum;
}

}  // namespace

Readings::Readings(std::vector<Quantity> quantities, Faces faces, Values gas)
    : quantities_(std::move(quantities)), faces_(std::move(faces)), gas_(std::move(gas)) {}

// The result is read one time after another, since all its times might not fit the memory.
Readings::Readings(const setup::Case& run, const RowReader& read, const std::vector<int>& rows,
                   const Faces& faces)
    : quantities_(quantities_of(run.settings)), faces_(faces) {
    const Readings own(quantities_, faces_of(run.settings.space), gas_fractions(run.grid()));
    const Coarsening coarsening(own.faces_, faces);
    gas_ = coarsening.mean(own.gas_);
    for (const int number : rows) {
        Row row;
        for (const Quantity& quantity : quantities_) {
            Values& values = row.emplace_back(read(quantity.dataset, number));
            const bool shares_dataset =
                quantity.is_load() || (quantity.is_flux() && !run.settings.space.y);
            if (shares_dataset) values = {values.at(quantity.number)};
        }
        values_.push_back(own.coarsened(row, coarsening));
    }
    if (run.settings.has_kinetic_solver()) take_off_pressure(run.grid());
}

// On the velocity nodes even a gas at rest has a slight stress, which would outweigh a weak drive.
// So the mean stress goes with the mean pressure.
void Readings::take_off_pressure(const grid::Grid& grid) {
    const TimeSeries pressure = mean(pressure_field);
    const std::array<TimeSeries, 2> normal_stress{
        pressure + mean(stress_xx_field),
        grid.dimensions() == 2 ? TimeSeries(pressure + mean(stress_yy_field)) : pressure};
    for (std::size_t time = 0; time < times(); ++time) {
        const grid::Point stress{normal_stress[0][time], normal_stress[1][time]};
        for (std::size_t q = 0; q < quantities_.size(); ++q) {
            const double at_rest = value_at_rest(quantities_[q], stress, grid);
            for (double& value : values_[time][q]) value -= at_rest;
        }
    }
}

Readings Readings::coarsened(const Faces& faces) const {
    const Coarsening coarsening(faces_, faces);
    Readings coarse(quantities_, faces, coarsening.mean(gas_));
    for (const Row& row : values_) coarse.values_.push_back(coarsened(row, coarsening));
    return coarse;
}

Readings::Row Readings::coarsened(const Row& row, const Coarsening& coarsening) const {
    Row coarse;
    for (std::size_t q = 0; q < row.size(); ++q) {
        const Quantity& quantity = quantities_[q];
        if (quantity.is_field()) {
            coarse.push_back(coarsening.mean(row[q], gas_in_cells(row, q)));
        } else {
            coarse.push_back(quantity.is_load()
                                 ? row[q]
                                 : coarsening.mean_along(axis_along(quantity.number), row[q]));
        }
    }
    return coarse;
}

Primitive Readings::gas_at(std::size_t time, std::size_t cell) const {
    const auto field = [&](std::size_t number) { return at(time, number)[cell]; };
    return {field(density_field), {field(1), field(2), field(3)}, field(temperature_field)};
}

// The volume or the mass of gas that a field stands for in each cell, for a unit of the cell's
// size.
Values Readings::gas_in_cells(const Row& row, std::size_t quantity) const {
    Values all(gas_.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        const double density = quantities_[quantity].is_by_mass() ? row[density_field][i] : 1;
        if (density > 0 && gas_[i] > 0 && !std::isnan(row[quantity][i])) all[i] = gas_[i] * density;
    }
    return all;
}

Values Readings::weights(std::size_t time, std::size_t quantity) const {
    const Quantity& of = quantities_[quantity];
    if (of.is_load()) return {1};
    const auto width = [&](int a, std::size_t i) { return faces_[a][i + 1] - faces_[a][i]; };
    const std::size_t columns = faces_[0].size() - 1;
    Values all = of.is_field() ? gas_in_cells(values_[time], quantity)
                               : Values(at(time, quantity).size(), 1);
    for (std::size_t i = 0; i < all.size(); ++i)
        all[i] *= of.is_field() ? width(0, i % columns) * width(1, i / columns)
                                : width(axis_along(of.number), i);
    return all;
}

TimeSeries Readings::mean(std::size_t quantity, const Entry& entry) const {
    TimeSeries means(times());
    for (std::size_t time = 0; time < times(); ++time) {
        const Values all = weights(time, quantity);
        double sum = 0, total = 0;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const double value = entry(time, i);
            if (std::isnan(value)) continue;
            sum += all[i] * value;
            total += all[i];
        }
        if (total > 0) means[time] = sum / total;
    }
    return means;
}

TimeSeries Readings::variation(std::size_t quantity) const {
    const TimeSeries level = mean(quantity);
    return mean(quantity, [&](std::size_t time, std::size_t i) {
        return std::abs(at(time, quantity)[i] - level[time]);
    });
}

TimeSeries Readings::size(std::size_t quantity) const {
    if (quantities_[quantity].has_level()) return variation(quantity);
    return mean(quantity,
                [&](std::size_t time, std::size_t i) { return std::abs(at(time, quantity)[i]); });
}

TimeSeries Readings::mean(std::size_t quantity) const {
    return mean(quantity, [&](std::size_t time, std::size_t i) { return at(time, quantity)[i]; });
}

}  // namespace parakin::advice
