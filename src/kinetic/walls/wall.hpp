// An end of the domain or the surface of a body, as the kinetic solver meets it. A wall is given
// the gas that arrives and its normal, and returns the gas that leaves. The flux through it is v ·
// n times those values.
#pragma once

#include <functional>
#include <memory>

#include "grid/end.hpp"
#include "grid/lines.hpp"
#include "velocity/half_space.hpp"

namespace parakin::kinetic {

/// What a wall is built from. The layout must outlive the wall.
struct Site {
    const grid::End& end;
    velocity::Normal normal;  ///< into the gas
    const velocity::Layout& layout;
    MaxwellianKind maxwellian;
    Primitive gas;  ///< of the end, at first
    grid::Accommodation accommodation{};
};

inline velocity::Normal normal_of(const grid::Face& face) { return {face.normal.x, face.normal.y}; }

/// One object serves one thread, at all faces of its end that have its normal and its
/// accommodation.
class Wall {
public:
    /// How a second-order scheme takes f from the nearest cell to the wall.
    enum class Approach {
        level,         ///< without a slope
        mirrored,      ///< with the slope that the gas would have beside its mirror image
        extrapolated,  ///< along the line through the two nearest cells
    };

    explicit Wall(const Site& site)
        : arriving(velocity::HalfSpace::arriving(site.layout, site.normal)),
          leaving(velocity::HalfSpace::leaving(site.layout, site.normal)) {}
    virtual ~Wall() = default;

    [[nodiscard]] virtual Approach approach() const { return Approach::level; }

    /// `face` holds f on the wall, where the end has the gas `gas`. Replaces its values at the
    /// velocities that leave.
    virtual void emit(const Primitive& gas, double* face) = 0;

    const velocity::HalfSpace arriving;
    const velocity::HalfSpace leaving;
};

/// An open end, beyond which the gas is like that in the nearest cell.
struct Outflow final : Wall {
    using Wall::Wall;
    void emit(const Primitive& /*gas*/, double* /*face*/) override {}
};

/// An open end through which nothing comes in.
struct Vacuum final : Wall {
    using Wall::Wall;
    void emit(const Primitive& /*gas*/, double* face) override {
        leaving.combine({0, face}, {0, face}, face);
    }
};

/// A specular wall.
struct Mirror final : Wall {
    using Wall::Wall;
    [[nodiscard]] Approach approach() const override { return Approach::mirrored; }
    void emit(const Primitive& /*gas*/, double* face) override { leaving.reflect(face, face); }
};

/// Makes the wall of the end at a face.
using WallFactory =
    std::function<std::unique_ptr<Wall>(const grid::Face& face, const velocity::Layout& layout)>;

}  // namespace parakin::kinetic
