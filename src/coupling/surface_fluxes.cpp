#include "coupling/surface_fluxes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "gas/conserved.hpp"

namespace parakin::coupling {
namespace {

constexpr std::size_t body_values = 4;  // the force and the heat

// Sides of the domain whose fluxes share their datasets.
struct SideSet {
    std::string name;
    std::string group;  // of the datasets
    ArrayMap::Over over;
    std::string scale;  // the dataset that labels the entries
    Range sides;
};

// The ends of a line are single faces, so one array holds both.
std::vector<SideSet> side_sets(int dimensions) {
    if (dimensions == 1)
        return {{"end", "/boundary", ArrayMap::Over::ends, "/boundary/side", {0, 2}}};
    std::vector<SideSet> sets;
    for (int side = 0; side < 2 * dimensions; ++side) {
        const std::string name = grid::side_names.at(side);
        sets.push_back({name,
                        "/boundary/" + name,
                        side < 2 ? ArrayMap::Over::along_y : ArrayMap::Over::along_x,
                        side < 2 ? "/y" : "/x",
                        {side, side + 1}});
    }
    return sets;
}

// Every rank gets the flux at both faces of all lines of the domain, and sums the fluxes in the
// order of the lines. So the sums have the same bits for any split.
class Surfaces {
public:
    Surfaces(const grid::Grid& grid, EndFluxes end_fluxes)
        : grid_(grid),
          whole_(grid.whole()),
          end_fluxes_(std::move(end_fluxes)),
          fluxes_(2 * whole_.lines().size()) {}

    // Each face has one owner, and the other ranks give it −∞. So a maximum gathers the fluxes.
    void measure(velocity::ConstDistribution f, double time) {
        const std::vector<Moments> own = end_fluxes_(f, time);
        const std::span values = grid::as_doubles(std::span(fluxes_));
        std::ranges::fill(values, -HUGE_VAL);
        for (int n = 0; n < std::ssize(own); ++n) {
            const grid::Line& line = grid_.lines()[n / 2];
            const int side = n % 2, cell = grid_.global(line.outermost(side));
            const int number = whole_.line_through(cell, line.axis);
            if (whole_.lines()[number].outermost(side) == cell) fluxes_[2 * number + side] = own[n];
        }
        grid_.group().maximum(values);
    }

    // The entries of each side follow those of the side before. Nothing passes where a body lies
    // against a side.
    void at_sides(Range sides, std::span<Moments> entries) const {
        std::ranges::fill(entries, Moments());
        const int per_side = static_cast<int>(entries.size()) / sides.size();
        for (int n = 0; n < std::ssize(fluxes_); ++n) {
            const grid::Line& line = whole_.lines()[n / 2];
            const int a = line.axis, upper = n % 2, side = 2 * a + upper;
            if (sides.contains(side) &&
                line.start[a] + upper * line.count == upper * whole_.axis(a).cells())
                entries[(side - sides.begin) * per_side + line.start[1 - a]] = fluxes_[n];
        }
    }

    // The heat is the energy less the work on a wall that slides.
    void on_bodies(double time, std::span<double> entries) const {
        std::ranges::fill(entries, 0.0);
        for (std::size_t n = 0; n < fluxes_.size(); ++n) {
            const grid::Line& line = whole_.lines()[n / 2];
            const grid::Face& face = line.faces[n % 2];
            if (face.end < grid::Grid::first_body) continue;
            const Moments taken =
                (2 * face.side - 1) * whole_.area(line.first, face.axis) * fluxes_[n];
            const Vector3 u =
                whole_.end(face.end).is_wall ? whole_.gas_at(face, time).velocity : Vector3{};
            double* entry = &entries[(face.end - grid::Grid::first_body) * body_values];
            for (int a = 0; a < 3; ++a) entry[a] += taken.momentum[a];
            entry[3] += taken.energy - dot(u, taken.momentum);
        }
    }

private:
    grid::Grid grid_;
    grid::Grid whole_;
    EndFluxes end_fluxes_;
    std::vector<Moments> fluxes_;
};

}  // namespace

std::vector<Diagnostic> surface_fluxes(const Timetable& times, const grid::Grid& grid,
                                       EndFluxes end_fluxes) {
    const auto surfaces = std::make_shared<Surfaces>(grid, std::move(end_fluxes));
    std::vector<Diagnostic> all;
    for (const SideSet& set : side_sets(grid.dimensions())) {
        const auto measure = [surfaces, sides = set.sides](velocity::ConstDistribution f,
                                                           const BlockProjection& projection,
                                                           std::span<double> entries) {
            if (sides.begin == 0) surfaces->measure(f, projection.time());
            surfaces->at_sides(sides, as_moments(entries));
        };
        std::vector<std::string> datasets(flux_names.begin(), flux_names.end());
        for (std::string& name : datasets) name.insert(0, set.group + "/");
        all.push_back(
            {set.name + "_fluxes", set.over, times, datasets, measure, 1, {"/t", set.scale}});
    }
    if (grid.bodies() == 0) return all;
    const auto measure = [=](velocity::ConstDistribution /*f*/, const BlockProjection& projection,
                             std::span<double> entries) {
        surfaces->on_bodies(projection.time(), entries);
    };
    all.push_back({"body_fluxes",
                   ArrayMap::Over::bodies,
                   times,
                   {"/solids/force_x", "/solids/force_y", "/solids/force_z", "/solids/heat"},
                   measure,
                   1,
                   {"/t", "/solids/body"}});
    return all;
}

}  // namespace parakin::coupling
