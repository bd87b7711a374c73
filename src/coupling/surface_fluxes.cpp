#include "coupling/surface_fluxes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "gas/conserved.hpp"

namespace parakin::coupling {
namespace {

using grid::Point;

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

std::vector<Diagnostic::Total> mass_flows(const SideSet& set, const grid::Grid& grid) {
    std::vector<Diagnostic::Total> totals;
    for (int side = set.sides.begin; side < set.sides.end; ++side) {
        const grid::SpaceAxis& along = grid.axis(1 - side / 2);
        std::vector<double> areas(ArrayMap::entries(set.over, grid));
        for (int i = 0; i < along.cells(); ++i)
            areas[(side - set.sides.begin) * along.cells() + i] = along.width(i);
        totals.push_back(
            {std::string("/boundary/") + grid::side_names.at(side) + "/mass_flow", areas});
    }
    return totals;
}

// What the gas gives a unit of area of a body. The heat is the energy in the frame of the wall.
struct Load {
    double mass;
    Vector3 force;
    double heat;

    [[nodiscard]] Point in_plane() const { return {force[0], force[1]}; }
};

// Every rank gets the flux through all faces at which lines end, and through those of the cut
// cells. It sums them in a fixed order, so the sums have the same bits for any split.
class Surfaces {
public:
    Surfaces(const grid::Grid& grid, EndFluxes end_fluxes)
        : grid_(grid),
          whole_(grid.whole()),
          ends_(grid::end_faces(whole_)),
          end_fluxes_(std::move(end_fluxes)) {}

    // Each face has one owner, so a maximum gathers the fluxes.
    void measure(velocity::ConstDistribution f, double time) {
        const std::vector<Moments> own = end_fluxes_(f, time);
        fluxes_ = kinetic::unmeasured_fluxes(whole_);
        const int of_lines = 2 * static_cast<int>(grid_.lines().size());
        for (int n = 0; n < of_lines; ++n) {
            const grid::Line& line = grid_.lines()[n / 2];
            const int side = n % 2, cell = grid_.global(line.outermost(side));
            const int number = whole_.line_through(cell, line.axis);
            if (whole_.lines()[number].outermost(side) == cell) fluxes_[2 * number + side] = own[n];
        }
        std::copy_backward(own.begin() + of_lines, own.end(), fluxes_.end());
        grid_.group().maximum(grid::as_doubles(std::span(fluxes_)));
    }

    // The entries of each side follow those of the side before. An entry is the mean over a cell's
    // whole side, though a body may cover some of that.
    void at_sides(Range sides, std::span<Moments> entries) const {
        std::ranges::fill(entries, Moments());
        const int per_side = static_cast<int>(entries.size()) / sides.size();
        const auto add = [&](const grid::Face& face, int cell, const Moments& flux) {
            const grid::Index index = whole_.index(cell);
            const int a = face.axis, side = 2 * a + face.side;
            if (face.body != 0 || !sides.contains(side) ||
                index[a] != face.side * (whole_.axis(a).cells() - 1))
                return;
            Moments& entry = entries[(side - sides.begin) * per_side + index[1 - a]];
            entry = entry + face.area / whole_.area(cell, a) * flux;
        };
        const Moments* flux = fluxes_.data();
        for (const grid::Line& line : whole_.lines()) {
            for (const grid::Face& face : line.faces) add(face, line.outermost(face.side), *flux++);
        }
        for (const grid::CutFace& cut : whole_.cut().faces())
            add(cut.face, cut.cell, cut.face.normal[cut.face.axis] * *flux++);
    }

    // Calls take(the number of the entry, a face, its load) for each piece, or for each face of the
    // bodies.
    template <class Take>
    void for_faces(bool is_by_body, double time, Take take) const {
        const std::vector<grid::EndFace>& faces = is_by_body ? ends_ : whole_.surface();
        for (std::size_t n = 0; n < faces.size(); ++n) {
            const auto& [face, cell, number] = faces[n];
            if (face.body == 0) continue;
            const bool ends_line = number < 2 * std::ssize(whole_.lines());
            const auto [mass, force, energy] =
                (ends_line ? -face.normal[face.axis] : -1) * fluxes_[number];
            const Vector3 u =
                whole_.end(face.end).is_wall ? whole_.gas_at(face, time).velocity : Vector3{};
            take(is_by_body ? face.body - 1 : n, face,
                 Load{mass, force, energy - dot(u, force) + 0.5 * dot(u, u) * mass});
        }
    }

private:
    grid::Grid grid_;
    grid::Grid whole_;
    std::vector<grid::EndFace> ends_;
    EndFluxes end_fluxes_;
    std::vector<Moments> fluxes_;
};

// A diagnostic whose entry for a piece or a body is a sum of values_of(face, load).
template <class Values>
Diagnostic of_loads(const std::shared_ptr<Surfaces>& surfaces, Diagnostic diagnostic,
                    Values values_of) {
    const bool is_by_body = diagnostic.over == ArrayMap::Over::bodies;
    diagnostic.scales = {"/t", is_by_body ? "/solids/body" : "/surface/piece"};
    diagnostic.measure = [=](velocity::ConstDistribution /*f*/, const BlockProjection& projection,
                             std::span<double> entries) {
        std::ranges::fill(entries, 0.0);
        surfaces->for_faces(is_by_body, projection.time(),
                            [&](std::size_t number, const grid::Face& face, const Load& load) {
                                const auto values = values_of(face, load);
                                double* entry = &entries[number * values.size()];
                                for (const double value : values)
                                    *entry++ += (is_by_body ? face.area : 1) * value;
                            });
    };
    return diagnostic;
}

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
        all.push_back({set.name + "_fluxes",
                       set.over,
                       times,
                       datasets,
                       measure,
                       1,
                       {"/t", set.scale},
                       mass_flows(set, grid)});
    }
    if (grid.bodies() == 0) return all;

    const std::vector<std::string> forces{"/solids/force_x", "/solids/force_y", "/solids/force_z",
                                          "/solids/heat"};
    all.push_back(
        of_loads(surfaces, {"body_fluxes", ArrayMap::Over::bodies, times, forces, {}},
                 [](const grid::Face& /*face*/, const Load& load) {
                     return std::array{load.force[0], load.force[1], load.force[2], load.heat};
                 }));
    all.push_back(of_loads(surfaces,
                           {"torques", ArrayMap::Over::bodies, times, {"/solids/torque"}, {}},
                           [](const grid::Face& face, const Load& load) {
                               return std::array{cross(face.middle, load.in_plane())};
                           }));
    const std::vector<std::string> profiles{"/surface/pressure", "/surface/shear",
                                            "/surface/heat_flux", "/surface/mass_flux"};
    all.push_back(of_loads(surfaces, {"surface_loads", ArrayMap::Over::pieces, times, profiles, {}},
                           [](const grid::Face& face, const Load& load) {
                               return std::array{-dot(load.in_plane(), face.normal),
                                                 dot(load.in_plane(), face.tangent()), load.heat,
                                                 load.mass};
                           }));
    return all;
}

}  // namespace parakin::coupling
