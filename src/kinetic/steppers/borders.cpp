#include "kinetic/steppers/borders.hpp"

#include <algorithm>

#include "velocity/projection.hpp"

namespace parakin::kinetic {
namespace {

using velocity::combine;

// The cell that lies `steps` beyond a face of another.
grid::Index beyond(grid::Index cell, const grid::Face& face, int steps) {
    cell[face.axis] += (2 * face.side - 1) * steps;
    return cell;
}

// The place in a face's stencil of the cell that lies `steps` beyond the face.
int offset_in_stencil(const grid::Face& face, int steps) {
    return face.side == 0 ? -steps : steps - 1;
}

// A wall gets f = nearest + lever · (nearest − next). Ahead of a front, the whole lever would send
// it a negative gas. So the lever leaves it at least half of the mass and of the energy that the
// nearest cell sends. That bound changes with f without a jump, so that a steady flow can settle.
double usable_lever(double lever, const velocity::HalfSpace::Sums& nearest,
                    const velocity::HalfSpace::Sums& next) {
    for (const auto [own, other] :
         {std::array{nearest.flux, next.flux}, std::array{nearest.energy_flux, next.energy_flux}}) {
        if (!(own > 0)) return 0;
        if (other > own) lever = std::min(lever, 0.5 * own / (other - own));
    }
    return lever;
}

}  // namespace

Borders::Borders(const grid::Grid& grid, const Reconstruction& scheme, const Halo& halo,
                 const CutTransport& cut, const WallFactory& make_wall, const grid::Box& tile)
    : grid_(grid),
      scheme_(scheme),
      halo_(halo),
      reach_(scheme.reach()),
      slab_size_(scheme.layout().slab_size()),
      lines_(grid.lines_in(tile)),
      walls_(grid, scheme.layout(), make_wall),
      slabs_(velocity::staggered(slab_size_, 3), 2 * reach_ * static_cast<int>(lines_.size())),
      spare_(slab_size_, 0) {
    for (const grid::Line& line : lines_) {
        for (int side = 0; side < 2; ++side) recipes_.push_back(plan(line, side, cut));
    }
    if (std::ranges::any_of(recipes_, [](const Recipe& r) { return r.inner || r.outer; }))
        spare_ = velocity::SlabArray(slab_size_, 3);
}

Borders::Recipe Borders::plan(const grid::Line& line, int side, const CutTransport& cut) {
    const int axis = line.axis;
    const auto contact = [&](grid::Index cell, int towards) -> std::optional<Contact> {
        const grid::Face face = grid_.face(cell, axis, towards);
        if (face.is_open()) return std::nullopt;
        if (!face.is_end()) {
            const int link = grid_.link_at(cell, axis, towards);
            return Contact{nullptr, face, cell, false, {}, cut.face_of(link), cut.ghost_of(link)};
        }
        const bool sloped = reach_ > 1 && !grid_.face(cell, axis, 1 - towards).is_end();
        return Contact{&walls_.at(face), face, cell, sloped};
    };
    const grid::Face& face = line.faces[side];
    Recipe recipe{grid_.index(line.outermost(side))};
    recipe.own = contact(recipe.cell, side);
    if (!recipe.own && reach_ > 1) {
        recipe.inner = contact(recipe.cell, 1 - side);
        recipe.outer = contact(beyond(recipe.cell, face, 1), side);
    }
    for (int steps = 1 - reach_; steps <= (recipe.own ? 0 : reach_); ++steps)
        recipe.reads_halo |= halo_.holds(beyond(recipe.cell, face, steps), axis);
    return recipe;
}

void Borders::set_time(double time) {
    for (Recipe& recipe : recipes_) {
        for (std::optional<Contact>* contact : {&recipe.own, &recipe.inner, &recipe.outer}) {
            if (*contact && (*contact)->wall != nullptr &&
                (!has_gases_ || grid_.end((*contact)->face.end).changes))
                (*contact)->gas = grid_.gas_at((*contact)->face, time);
        }
    }
    has_gases_ = true;
}

void Borders::fill(velocity::ConstDistribution f, bool from_halo) {
    for (int n = 0; n < std::ssize(recipes_); ++n) {
        const Recipe& recipe = recipes_[n];
        if (recipe.reads_halo != from_halo) continue;
        if (recipe.own) {
            fill_contact(f, *recipe.own, at(n / 2, n % 2));
        } else {
            fill_open(f, recipe, lines_[n / 2].faces[n % 2], at(n / 2, n % 2));
        }
    }
}

void Borders::number_columns(std::span<int> cells) const {
    for (int n = 0; n < std::ssize(lines_); ++n) {
        for (int i = 0; lines_[n].axis == 1 && i < lines_[n].count; ++i) cells[lines_[n][i]] = n;
    }
}

void Borders::measure_fluxes(std::span<Moments> fluxes) const {
    for (int n = 0; n < 2 * std::ssize(lines_); ++n) {
        const grid::Line& line = lines_[n / 2];
        const int side = n % 2, number = grid_.line_through(line.first, line.axis);
        if (line.outermost(side) != grid_.lines()[number].outermost(side)) continue;
        fluxes[2 * number + side] = velocity::flux_of(scheme_.layout(), at(n / 2, side).face,
                                                      velocity::Normal::along(line.axis, 1));
    }
}

// The face has the same bits as if it lay within a tile.
void Borders::fill_open(velocity::ConstDistribution f, const Recipe& recipe, const grid::Face& face,
                        Border border) {
    FaceStencil stencil;
    for (int steps = 1 - reach_; steps <= reach_; ++steps) {
        const double*& slab = stencil[offset_in_stencil(face, steps)];
        const std::optional<Contact>& contact = steps < 0 ? recipe.inner : recipe.outer;
        if (contact && (steps == -1 || steps == 2)) {
            double* ghost = spare_[steps < 0 ? 1 : 2];
            fill_contact(f, *contact, {spare_[0], ghost});
            slab = ghost;
        } else {
            slab = halo_.at(f, beyond(recipe.cell, face, steps), face.axis);
        }
    }
    scheme_.face(stencil, face.axis,
                 grid_.block(face.axis).begin + recipe.cell[face.axis] + face.side, border.face);
    if (reach_ > 1) std::copy_n(stencil[offset_in_stencil(face, 1)], slab_size_, border.ghost);
}

void Borders::fill_contact(velocity::ConstDistribution f, const Contact& contact, Border border) {
    const auto& [wall, face, cell, sloped, gas, link_face, link_ghost] = contact;
    if (wall == nullptr) {
        std::copy_n(link_face, slab_size_, border.face);
        if (reach_ > 1) std::copy_n(link_ghost, slab_size_, border.ghost);
        return;
    }
    const int axis = face.axis;
    const grid::Index second = beyond(cell, face, sloped ? -1 : 0);
    const double *nearest = halo_.at(f, cell, axis), *next = halo_.at(f, second, axis);

    if (reach_ > 1 && wall->approach() == Wall::Approach::mirrored) {
        wall->arriving.reflect(nearest, border.ghost);
        wall->leaving.reflect(nearest, border.ghost);
        FaceStencil stencil;
        for (int steps = -1; steps <= 2; ++steps)
            stencil[offset_in_stencil(face, steps)] =
                steps < 0 ? next : (steps == 0 ? nearest : border.ghost);
        scheme_.face(stencil, axis, grid_.block(axis).begin + cell[axis] + face.side, border.face);
        wall->emit(gas, border.face);
    } else if (sloped && wall->approach() == Wall::Approach::extrapolated) {
        const double width = grid_.width(axis, cell[axis]);
        const double lever = usable_lever(width / (width + grid_.width(axis, second[axis])),
                                          wall->arriving.sums(nearest), wall->arriving.sums(next));
        combine(slab_size_, {1 + lever, nearest}, {-lever, next}, border.face);
        wall->emit(gas, border.face);
        combine(slab_size_, {2, border.face}, {-1, nearest}, border.ghost);
    } else {
        std::copy_n(nearest, slab_size_, border.face);
        wall->emit(gas, border.face);
        if (reach_ > 1) std::copy_n(border.face, slab_size_, border.ghost);
    }
}

}  // namespace parakin::kinetic
