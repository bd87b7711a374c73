#include "advice/accuracy/measured/warm_start.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "setup/saved_cells.hpp"
#include "velocity/layout.hpp"

namespace parakin::advice {

// A cell of a body keeps its density of NaN. Any other value that is missing is 0.
Values moments_to_start_from(const Readings& readings) {
    constexpr std::array<const char*, start_values> names{
        "density",   "velocity_x", "velocity_y", "velocity_z",  "temperature", "stress_xx",
        "stress_xy", "stress_xz",  "stress_yy",  "heat_flux_x", "heat_flux_y", "heat_flux_z"};
    const std::vector<Quantity>& quantities = readings.quantities();
    Values moments(start_values * readings.at(0, density_field).size());
    for (std::size_t k = 0; k < start_values; ++k) {
        const auto found = std::ranges::find(quantities, names[k], &Quantity::name);
        if (found == quantities.end()) continue;
        const Values& field = readings.at(0, found - quantities.begin());
        for (std::size_t i = 0; i < field.size(); ++i)
            moments[i * start_values + k] = k > 0 && std::isnan(field[i]) ? 0 : field[i];
    }
    return moments;
}

setup::Case started_from(Settings companion, const Faces& faces, Values moments,
                         Symmetry symmetry) {
    const auto cells = std::make_shared<setup::SavedCells>();
    for (int a = 0; a < companion.space.dimensions(); ++a) cells->faces[a] = faces[a];
    for (std::size_t at = 0; at < moments.size(); at += start_values) {
        cells->solid.push_back(std::isnan(moments[at]));
        cells->largest_density = std::fmax(cells->largest_density, moments[at]);
    }
    const int planar_sums = static_cast<int>(velocity::planar_weights(symmetry.even_z).size());
    const setup::SavedStart start{.read =
                                      [all = std::make_shared<const Values>(std::move(moments))](
                                          int cell, std::span<double> values) {
                                          std::copy_n(&(*all)[cell * start_values], start_values,
                                                      values.begin());
                                      },
                                  .values_per_cell = start_values,
                                  .has_f = false,
                                  .sums = companion.space.y ? planar_sums : velocity::all_sums,
                                  .axes = companion.velocity.axes,
                                  .cells = cells,
                                  .pins_shock = true};
    companion.initial = {
        InitialPart{.density = {}, .velocity = {}, .temperature = {}, .file = "the result"}};
    return setup::Case(std::move(companion), {{0, start}}, {}, symmetry);
}

}  // namespace parakin::advice
