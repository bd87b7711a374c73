#include "velocity/grad.hpp"

#include "gas/gas.hpp"

namespace parakin::velocity {

std::vector<int> Grad::indices(const Layout& layout) {
    const bool even_y = layout.is_folded(1);
    const bool even_z = layout.is_folded(2) || (layout.is_planar() && layout.stored(2) == 2);
    std::vector<int> all;
    for (int index = 0; index < (layout.sums() < all_sums ? yy : count); ++index) {
        const bool odd_y = index == y || index == xy || index == yz || index == heat_y;
        const bool odd_z = index == z || index == xz || index == yz || index == heat_z;
        if (!(even_y && odd_y) && !(even_z && odd_z)) all.push_back(index);
    }
    return all;
}

Grad Grad::from(const Moments& moments, const NonEquilibrium& part) {
    const auto& [stress, heat] = part;
    const Vector3& momentum = moments.momentum;
    return {{moments.mass, momentum[0], momentum[1], momentum[2], moments.energy, stress[0][0],
             stress[0][1], stress[0][2], heat[0], 0.5 * (stress[1][1] - stress[2][2]), stress[1][2],
             heat[1], heat[2]}};
}

NonEquilibrium Grad::non_equilibrium() const {
    const auto& m = values;
    return {{{{m[xx], m[xy], m[xz]},
              {m[xy], m[yy] - 0.5 * m[xx], m[yz]},
              {m[xz], m[yz], -m[yy] - 0.5 * m[xx]}}},
            {m[heat_x], m[heat_y], m[heat_z]}};
}

Grad Grad::shifted(const Vector3& u) const {
    const Moments old = conserved();
    const auto [stress, heat] = non_equilibrium();
    Moments moved = old;
    for (int a = 0; a < 3; ++a) moved.momentum[a] -= u[a] * old.mass;
    const double work = 0.5 * (dot(u, old.momentum) + dot(u, moved.momentum));
    moved.energy -= work;

    NonEquilibrium part;
    for (int a = 0; a < 3; ++a) {
        for (int b = 0; b < 3; ++b)
            part.stress[a][b] = stress[a][b] - u[a] * old.momentum[b] - u[b] * moved.momentum[a];
        part.stress[a][a] += 2.0 / 3 * work;
        part.heat_flux[a] = heat[a] - dot(stress[a], u) + 0.5 * dot(u, u) * old.momentum[a] -
                            u[a] * (2.0 / 3 * old.energy + moved.energy);
    }
    return from(moved, part);
}

Grad Grad::in_frame(const Primitive& gas) const {
    const Grad moved = shifted(gas.velocity);
    NonEquilibrium part = moved.non_equilibrium();
    for (int a = 0; a < 3; ++a) part.heat_flux[a] -= Gas::cp * gas.temperature * moved[x + a];
    return from(conserved(), part);
}

Grad operator+(Grad a, const Grad& b) {
    for (int index = 0; index < Grad::count; ++index) a[index] += b[index];
    return a;
}

Grad operator*(double factor, Grad a) {
    for (double& value : a.values) value *= factor;
    return a;
}

GradForm::GradForm(const Layout& layout)
    : sums_(layout.sums()),
      projector_(layout),
      before_(layout, MaxwellianKind::conservative),
      after_(layout, MaxwellianKind::conservative),
      terms_(layout) {}

Grad GradForm::project(const double* slab, const Primitive& frame) {
    const Moments moments = projector_.project(slab, sums_);
    // Less this pressure, the stress has no trace.
    const Primitive at_rest{2.0 / 3 * moments.energy, {}, 1};
    Grad all = Grad::from(moments, projector_.non_equilibrium(at_rest)).in_frame(frame);
    for (int index = Grad::yy; sums_ < all_sums && index < Grad::count; ++index) all[index] = 0;
    return all;
}

Grad GradForm::project(const double* f) {
    const Moments moments = projector_.project(f, sums_);
    return Grad::from(moments, projector_.non_equilibrium(primitive(moments)));
}

bool GradForm::expand(const Moments& from, const Grad& change, double keep, const double* f,
                      double* out) {
    if (!before_.fit(primitive(from)) || !after_.fit(primitive(from + change.conserved())))
        return false;
    terms_.clear();
    terms_.add(after_, 1, change.non_equilibrium());
    terms_.add(before_, -1);
    terms_.blend(keep, f, out);
    return true;
}

}  // namespace parakin::velocity
