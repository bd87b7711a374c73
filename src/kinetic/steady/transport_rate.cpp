#include "kinetic/steady/transport_rate.hpp"

#include <cmath>

#include "core/stretch.hpp"
#include "kinetic/steppers/tiling.hpp"

namespace parakin::kinetic {

TransportRate::TransportRate(const Domain& domain, int order, ForceFlux flux, bool drifts)
    : grid_(domain.grid),
      faces_(grid_, domain.layout, order),
      field_(domain.force.initial()),
      acceleration_(domain.layout, 2, flux, framing_for(domain.layout, drifts)),
      halo_(grid_, domain.layout.slab_size(), order),
      cut_(grid_, faces_, domain.make_wall),
      time_(domain.start),
      column_lines_(grid_.cells()) {
    acceleration_.prepare(1, field_);
    const Tiling tiling({grid_.block(0).size(), grid_.block(1).size()}, {}, order, thread_count());
    for (const grid::Box& box : tiling.inner) {
        tiles_.push_back({Borders(grid_, faces_, halo_, cut_, domain.make_wall, box),
                          Buffer(domain.layout.slab_size()), Buffer(acceleration_.spare_size())});
        Borders& borders = tiles_.back().borders;
        borders.set_time(domain.start);
        borders.number_columns(column_lines_);
    }
}

void TransportRate::for_tiles(velocity::ConstDistribution f,
                              const std::function<void(Tile&, Range volumes, int thread)>& body) {
    cut_.begin(f, time_);
    halo_.start(f);
    halo_.finish();
    run_team(static_cast<int>(tiles_.size()), [&](Thread thread) {
        cut_.find(f, thread);
        const int tiles = static_cast<int>(tiles_.size());
        for (auto [n, end] = thread.share(tiles); n < end; ++n) {
            for (const bool from_halo : {false, true}) tiles_[n].borders.fill(f, from_halo);
            body(tiles_[n], share(cut_.volumes(), tiles, n), thread.index);
        }
    });
}

void TransportRate::find(velocity::ConstDistribution f, const Take& take) {
    for_tiles(f, [&](Tile& tile, Range volumes, int thread) {
        const auto deliver = [&](int cell, double* rate) {
            acceleration_.add(0, cell, f[cell], tile.spare.data(), rate);
            take(cell, rate, thread);
        };
        for (int volume = volumes.begin; volume < volumes.end; ++volume)
            deliver(cut_.cell_of(volume), cut_.rate_of(volume));
        const std::vector<grid::Line>& lines = tile.borders.lines();
        for (int n = 0; n < std::ssize(lines) && lines[n].axis == 0; ++n) {
            for (int i = 0; i < lines[n].count; ++i) {
                const int cell = lines[n][i];
                cross(f, tile, n, cell);
                if (grid_.dimensions() > 1) cross(f, tile, column_lines_[cell], cell);
                deliver(cell, tile.rate.data());
            }
        }
    });
}

// The lower border of a line moves along, and always holds the lower face of the next cell.
void TransportRate::cross(velocity::ConstDistribution f, Tile& tile, int line_number,
                          int cell) const {
    const grid::Line& line = tile.borders.lines()[line_number];
    const Border lower = tile.borders.at(line_number, 0), upper = tile.borders.at(line_number, 1);
    const int i = (cell - line.first) / line.stride;
    FaceStencil stencil;
    for (int offset = -2; offset <= 1; ++offset) {
        const int at = i + 1 + offset;
        stencil[offset] = at < 0 ? lower.ghost : (at < line.count ? f[line[at]] : upper.ghost);
    }
    faces_.cross(stencil, line.axis, grid_.block(line.axis).begin + line.start[line.axis] + i,
                 {lower.face, i + 1 == line.count ? upper.face : nullptr, tile.rate.data()});
}

std::vector<Moments> TransportRate::end_fluxes(velocity::ConstDistribution f) {
    std::vector<Moments> fluxes = unmeasured_fluxes(grid_);
    for_tiles(f, [&](const Tile& tile, Range /*volumes*/, int /*thread*/) {
        tile.borders.measure_fluxes(fluxes);
    });
    cut_.measure_fluxes(f, std::span(fluxes).subspan(2 * grid_.lines().size()));
    return fluxes;
}

double TransportRate::force_frequency(int cell) const {
    const velocity::Layout& layout = faces_.layout();
    double sum = 0;
    for (int a = 0; a < layout.kept_axes(); ++a) {
        if (const double courant = acceleration_.courant(a, cell); courant != 0)
            sum += std::abs(courant) / least_relative_width(layout.nodes(a).axis);
    }
    return sum;
}

}  // namespace parakin::kinetic
