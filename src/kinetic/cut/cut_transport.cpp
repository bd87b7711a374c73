#include "kinetic/cut/cut_transport.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "velocity/projection.hpp"

namespace parakin::kinetic {

using velocity::ConstDistribution;

namespace {

// Where only a share of a volume's walls acts, each wall is given that share of its flux and its
// whole pressure. The walls then divide what is left of the stand-in's flux, so that the totals
// hold.
void share_out(std::span<const grid::CutFace> faces, std::span<Moments> fluxes) {
    Moments rest;
    double length = 0;
    for (std::size_t n = 0; n < faces.size(); ++n) {
        const grid::Face& face = faces[n].face;
        if (faces[n].stands_in) rest = rest + faces[n].acting_area() * std::exchange(fluxes[n], {});
        if (faces[n].stands_in || faces[n].share == 1) continue;
        const grid::Point push =
            dot(face.normal, {fluxes[n].momentum[0], fluxes[n].momentum[1]}) * face.normal;
        const Moments pressure = (1 - faces[n].share) * Moments{0, {push.x, push.y, 0}, 0};
        fluxes[n] = faces[n].share * fluxes[n] + pressure;
        rest = rest - face.area * pressure;
        length += face.area;
    }
    for (std::size_t n = 0; n < faces.size(); ++n) {
        if (!faces[n].stands_in && faces[n].share < 1) fluxes[n] = fluxes[n] + 1 / length * rest;
    }
}

}  // namespace

CutTransport::CutTransport(const grid::Grid& grid, const Reconstruction& scheme,
                           const WallFactory& make_wall)
    : grid_(grid),
      scheme_(scheme),
      layout_(scheme.layout()),
      halo_(grid, layout_.slab_size()),
      gradients_(layout_.slab_size(),
                 2 * std::min<int>(std::ssize(halo_.sloped()), scheme.reach() > 1 ? INT_MAX : 1)),
      faces_(layout_.slab_size(), static_cast<int>(halo_.links().size())),
      ghosts_(layout_.slab_size(), faces_.cells()),
      rates_(layout_.slab_size(), static_cast<int>(halo_.own().size())),
      spare_(layout_.slab_size(), halo_.own().empty() ? 0 : thread_count()) {
    for (const int volume : halo_.sloped()) add_plane(grid.cut().volumes()[volume]);
    for (const int link : halo_.links()) add_link(link);
    for (const int volume : halo_.own()) add_volume(volume, make_wall);
}

void CutTransport::add_plane(const grid::CutVolume& volume) {
    Plane plane{halo_.place_of(volume.host), {}, volume.reach, {}};
    for (const auto& [cell, weight] : volume.gradient)
        plane.terms.emplace_back(halo_.place_of(cell), weight);
    plane.neighbours.resize(plane.terms.size());
    planes_.push_back(std::move(plane));
}

int CutTransport::plane_of(int volume) const {
    return static_cast<int>(std::ranges::lower_bound(halo_.sloped(), volume) -
                            halo_.sloped().begin());
}

void CutTransport::add_link(int number) {
    const grid::CutFace& cut = grid_.cut().faces()[number];
    link_numbers_[number] = static_cast<int>(links_.size());
    links_.push_back({&cut, plane_of(cut.volume), halo_.place_of(cut.beyond),
                      halo_.place_of(halo_.behind(cut)),
                      grid_.global_index(cut.beyond)[cut.face.axis]});
}

void CutTransport::add_volume(int number, const WallFactory& make_wall) {
    const grid::CutVolume& of_grid = grid_.cut().volumes()[number];
    Volume& volume = volumes_.emplace_back(Volume{plane_of(number), of_grid.size, {}});
    for (int n = of_grid.faces.begin; n < of_grid.faces.end; ++n) {
        const grid::CutFace& cut = grid_.cut().faces()[n];
        Opening& opening = volume.openings.emplace_back(Opening{&cut});
        if (cut.face.is_end()) {
            opening.wall = make_wall(cut.face, layout_);
        } else if (const std::optional beyond = grid_.cut().volume_in(cut.beyond)) {
            opening.plane = plane_of(*beyond);
        } else {
            opening.link = link_numbers_.at(n);
        }
    }
}

void CutTransport::begin(ConstDistribution f, double time) {
    halo_.exchange([&](int cell) { return f[cell]; });
    for (Volume& volume : volumes_) {
        for (Opening& opening : volume.openings) {
            if (opening.wall && (!has_gases_ || grid_.end(opening.cut->face.end).changes))
                opening.gas = grid_.gas_at(opening.cut->face, time);
        }
    }
    has_gases_ = true;
}

void CutTransport::find(ConstDistribution f, Thread thread) {
    if (planes_.empty()) return;
    const auto share = [&](std::size_t count, auto body) {
        const Range own = thread.share(static_cast<int>(count));
        for (int n = own.begin; n < own.end; ++n) body(n);
        Thread::barrier();
    };
    share(scheme_.reach() > 1 ? planes_.size() : 0, [&](int n) {
        auto& [place, terms, reach, neighbours] = planes_[n];
        for (std::size_t k = 0; k < terms.size(); ++k)
            neighbours[k] = {slab(f, terms[k].first), terms[k].second};
        fit_plane(layout_, slab(f, place), neighbours, reach,
                  {gradients_[2 * n], gradients_[2 * n + 1]});
    });
    share(links_.size(), [&](int n) { find_link(f, n); });
    share(volumes_.size(), [&](int n) { find_rate(f, n, spare_[thread.index]); });
}

PlaneAt CutTransport::plane_at(ConstDistribution f, int plane, grid::Point offset) const {
    const int first = scheme_.reach() > 1 ? 2 * plane : 0;
    return {slab(f, planes_[plane].place), {gradients_[first], gradients_[first + 1]}, offset};
}

void CutTransport::evaluate(const PlaneAt& plane, double* out) const {
    velocity::combine(layout_.slab_size(), {1, plane.f}, {plane.offset.x, plane.gradient[0]},
                      {plane.offset.y, plane.gradient[1]}, out);
}

void CutTransport::find_link(ConstDistribution f, int number) {
    const auto& [cut, plane, whole, behind, index] = links_[number];
    const grid::Face& face = cut->face;
    evaluate(plane_at(f, plane, cut->ghost_offset), ghosts_[number]);
    FaceStencil stencil;
    stencil[face.side == 0 ? -2 : 1] = slab(f, behind);
    stencil[face.side == 0 ? -1 : 0] = slab(f, whole);
    stencil[face.side == 0 ? 0 : -1] = stencil[face.side == 0 ? 1 : -2] = ghosts_[number];
    scheme_.face(stencil, face.axis, index + 1 - face.side, faces_[number]);
    send_through(layout_, plane_at(f, plane, cut->offset), -1 * face.normal, faces_[number]);
}

void CutTransport::find_wall(ConstDistribution f, int plane, const Opening& opening,
                             double* face) const {
    const bool is_level = opening.wall->approach() == Wall::Approach::level;
    evaluate(plane_at(f, plane, is_level ? grid::Point() : opening.cut->offset), face);
    opening.wall->emit(opening.gas, face);
}

void CutTransport::find_rate(ConstDistribution f, int number, double* spare) {
    const auto& [plane, size, openings] = volumes_[number];
    double* rate = rates_[number];
    std::fill_n(rate, layout_.slab_size(), 0.0);
    for (const Opening& opening : openings) {
        const grid::CutFace& cut = *opening.cut;
        const grid::Point area = cut.acting_area() / size * cut.face.normal;
        if (opening.plane >= 0) {
            add_exchange(layout_, plane_at(f, plane, cut.offset),
                         plane_at(f, opening.plane, cut.offset_beyond), area, rate);
        } else {
            if (opening.wall) find_wall(f, plane, opening, spare);
            add_inflow(layout_, opening.wall ? spare : faces_[opening.link], area, rate);
        }
    }
}

void CutTransport::measure_fluxes(ConstDistribution f, std::span<Moments> fluxes) {
    velocity::Projector projector(layout_);
    for (const auto& [plane, size, openings] : volumes_) {
        for (const Opening& opening : openings) {
            const grid::CutFace& cut = *opening.cut;
            double* face = spare_[0];
            if (opening.wall) {
                find_wall(f, plane, opening, face);
            } else if (opening.link >= 0) {
                std::copy_n(faces_[opening.link], layout_.slab_size(), face);
            } else {
                evaluate(plane_at(f, plane, cut.offset), face);
                send_through(layout_, plane_at(f, opening.plane, cut.offset_beyond),
                             cut.face.normal, face);
            }
            velocity::multiply_by_speed(layout_, normal_of(cut.face), face);
            fluxes[&cut - grid_.cut().faces().data()] = projector.project(face);
        }
        const std::size_t first = openings[0].cut - grid_.cut().faces().data();
        share_out(std::span(openings[0].cut, openings.size()),
                  fluxes.subspan(first, openings.size()));
    }
}

void CutTransport::fill_guests(velocity::Distribution f) {
    halo_.exchange([&](int cell) { return f[cell]; });
    for (const auto& [cell, hosts] : halo_.guests()) {
        std::fill_n(f[cell], layout_.slab_size(), 0.0);
        for (const auto& [place, share] : hosts)
            velocity::combine(layout_.slab_size(), {1, f[cell]}, {share, slab(f, place)}, f[cell]);
    }
}

}  // namespace parakin::kinetic
