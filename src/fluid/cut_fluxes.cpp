#include "fluid/cut_fluxes.hpp"

#include <algorithm>
#include <cmath>

#include "fluid/flux.hpp"
#include "fluid/slopes.hpp"
#include "gas/extremes.hpp"
#include "grid/face_frame.hpp"

namespace parakin::fluid {
namespace {

// ρ, u and θ as one array.
template <class Gas>
auto values_of(Gas& gas) {
    return grid::as_doubles(std::span(&gas, 1));
}

std::size_t position_in(const std::vector<int>& sorted, int number) {
    return std::ranges::lower_bound(sorted, number) - sorted.begin();
}

}  // namespace

void CutFluxes::take(std::span<const Moments> cells, double time) {
    cells_.take(cells);
    time_ = time;
}

double CutFluxes::crossing_rate() const {
    double fastest = 0;
    for (const int number : cells_.own()) {
        const grid::CutVolume& volume = grid_.cut().volumes()[number];
        const Primitive inside = state_in(volume.host);
        double rate = 0;
        for (const grid::CutFace& cut : grid_.cut().faces_of(volume)) {
            double speed = fastest_wave(in_frame_of(cut.face, inside));
            if (cut.face.is_end() && grid_.end(cut.face.end).absorbed > 0)
                speed = std::max(
                    speed, 2 * fastest_wave(in_frame_of(cut.face, grid_.gas_at(cut.face, time_))));
            rate += 0.5 * speed * cut.acting_area() / volume.size;
        }
        fastest = std::max(fastest, rate);
    }
    return fastest;
}

void CutFluxes::find(int order, double densest, const Inflow& inflow) {
    const grid::CutCells& cut = grid_.cut();
    gradients_.clear();
    for (const int volume : cells_.sloped())
        gradients_.push_back(order > 1 ? gradients_in(cut.volumes()[volume], densest)
                                       : Gradients());
    links_.clear();
    for (const int link : cells_.links())
        links_.push_back(find_link(cut.faces()[link], order, densest, inflow));
    rates_.clear();
    for (const int number : cells_.own()) {
        const grid::CutVolume& volume = cut.volumes()[number];
        Moments sum;
        for (int face = volume.faces.begin; face < volume.faces.end; ++face)
            sum = sum + cut.faces()[face].acting_area() * find_inflow(face, inflow);
        rates_.emplace_back(cells_.place_of(volume.host), 1 / volume.size * sum);
    }
}

CutFluxes::Gradients CutFluxes::gradients_in(const grid::CutVolume& volume, double densest) const {
    const Primitive own = state_in(volume.host);
    Gradients gradients{};
    for (const auto& [cell, weight] : volume.gradient) {
        const Primitive other = state_in(cell);
        if (!is_physical(own) || is_steep(own, other, densest)) return {};
        for (std::size_t k = 0; k < gradients.size(); ++k)
            gradients[k] = gradients[k] + (values_of(other)[k] - values_of(own)[k]) * weight;
    }
    const double speed = std::sqrt(own.temperature);
    const Primitive units{own.density, {speed, speed, speed}, own.temperature};
    double excess = 1;
    for (std::size_t k = 0; k < gradients.size() && !volume.gradient.empty(); ++k) {
        for (int a = 0; a < 2; ++a)
            excess += std::pow(gradients[k][a] * volume.reach[a] / values_of(units)[k], 2);
    }
    for (grid::Point& gradient : gradients) gradient = 1 / excess * gradient;
    return gradients;
}

Primitive CutFluxes::state_at(int volume, grid::Point offset) const {
    Primitive gas = state_in(grid_.cut().volumes()[volume].host);
    const Gradients& gradients = gradients_[position_in(cells_.sloped(), volume)];
    for (std::size_t k = 0; k < gradients.size(); ++k)
        values_of(gas)[k] += dot(gradients[k], offset);
    return gas;
}

CutFluxes::Link CutFluxes::find_link(const grid::CutFace& cut, int order, double densest,
                                     const Inflow& inflow) const {
    const grid::Face& face = cut.face;
    const Primitive ghost = state_at(cut.volume, cut.ghost_offset),
                    behind = state_in(cells_.behind(cut));
    Primitive whole = state_in(cut.beyond);
    if (order > 1 && !is_steep(behind, whole, densest) && !is_steep(whole, ghost, densest)) {
        const grid::SpaceAxis& axis = grid_.axis(face.axis);
        whole = face_state(behind, whole, ghost,
                           slope_weight(axis, grid_.global_index(cut.beyond)[face.axis]));
    }
    return {ghost, inflow(face, whole, state_at(cut.volume, cut.offset))};
}

Moments CutFluxes::find_inflow(int face, const Inflow& inflow) const {
    const grid::CutFace& cut = grid_.cut().faces()[face];
    if (cut.face.is_end()) {
        const bool is_level = grid_.end(cut.face.end).type == BoundaryType::outflow;
        return inflow(cut.face, grid_.gas_at(cut.face, time_),
                      state_at(cut.volume, is_level ? grid::Point() : cut.offset));
    }
    const std::optional beyond = grid_.cut().volume_in(cut.beyond);
    if (!beyond) return links_[position_in(cells_.links(), face)].inflow;
    return inflow(cut.face, state_at(*beyond, cut.offset_beyond), state_at(cut.volume, cut.offset));
}

const CutFluxes::Link& CutFluxes::link_at(const grid::Line& line, int side) const {
    return links_[position_in(cells_.links(),
                              grid_.link_at(grid_.index(line.outermost(side)), line.axis, side))];
}

void CutFluxes::empty_guests(std::span<Moments> cells) const {
    for (const auto& guest : cells_.guests()) cells[guest.cell] = {};
}

void CutFluxes::fill_guests(std::span<Moments> cells) {
    cells_.take(cells);
    for (const auto& guest : cells_.guests()) cells[guest.cell] = cells_.mean_of(guest);
}

}  // namespace parakin::fluid
