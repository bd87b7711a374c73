#include "coupling/surface_fluxes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "coupling/state.hpp"

namespace parakin::coupling {
namespace {

constexpr std::size_t body_values = 4;

// Every rank gets the flux at both faces of all lines of the domain, and sums them in their order.
class Surfaces {
public:
    Surfaces(const grid::Grid& grid, kinetic::Propagator& propagator)
        : grid_(grid),
          whole_(grid.whole()),
          propagator_(propagator),
          fluxes_(2 * whole_.lines().size()) {}

    void measure(velocity::ConstDistribution f, double time) {
        const std::vector<Moments> own = propagator_.end_fluxes(f, time);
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

    // Nothing passes where a body lies against the side.
    void at_side(int axis, int side, std::span<Moments> entries) const {
        std::ranges::fill(entries, Moments());
        for (std::size_t n = 0; n < whole_.lines().size(); ++n) {
            const grid::Line& line = whole_.lines()[n];
            if (line.axis == axis &&
                line.start[axis] + side * line.count == side * whole_.axis(axis).cells())
                entries[line.start[1 - axis]] = fluxes_[2 * n + side];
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
    kinetic::Propagator& propagator_;
    std::vector<Moments> fluxes_;
};

}  // namespace

std::vector<Diagnostic> surface_fluxes(const Timetable& times, const grid::Grid& grid,
                                       kinetic::Propagator& propagator) {
    const auto surfaces = std::make_shared<Surfaces>(grid, propagator);
    std::vector<Diagnostic> all;
    for (int end = 0; end < grid::Grid::first_body; ++end) {
        const std::string name = grid::side_names.at(end);
        const auto measure = [=](velocity::ConstDistribution f, const Digest& digest,
                                 std::span<double> entries) {
            if (end == 0) surfaces->measure(f, digest.time());
            surfaces->at_side(end / 2, end % 2, as_moments(entries));
        };
        all.push_back({name + "_fluxes",
                       end < 2 ? Form::Over::along_y : Form::Over::along_x,
                       times,
                       flux_datasets("/boundary/" + name),
                       measure,
                       1,
                       {"/t", end < 2 ? "/y" : "/x"}});
    }
    if (grid.bodies() == 0) return all;
    const auto measure = [=](velocity::ConstDistribution /*f*/, const Digest& digest,
                             std::span<double> entries) {
        surfaces->on_bodies(digest.time(), entries);
    };
    all.push_back({"body_fluxes",
                   Form::Over::bodies,
                   times,
                   {"/solids/force_x", "/solids/force_y", "/solids/force_z", "/solids/heat"},
                   measure,
                   1,
                   {"/t", "/solids/body"}});
    return all;
}

}  // namespace parakin::coupling
