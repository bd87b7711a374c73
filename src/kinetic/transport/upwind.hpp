// First-order transport. The flux through the faces along x, and likewise along y, is
//
//   Fx(i+½) = max(vx, 0) f(i) + min(vx, 0) f(i+1).
//
// The flux along vx is that of acceleration.hpp, and shares one stencil with Fx.
#pragma once

#include <optional>
#include <vector>

#include "kinetic/transport/acceleration.hpp"
#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

class Upwind final : public Transport {
public:
    /// The weights of a five-point stencil in (x, vx), for one vector of a row in the narrowest
    /// cell; zero in the padding.
    struct alignas(64) Weights {
        using Lanes = std::array<double, velocity::lanes>;
        Lanes left{};    ///< of the cell to the left
        Lanes centre{};  ///< of the cell itself, without the force
        Lanes right{};   ///< of the cell to the right
        /// The next three are for the lower and the upper face along vx.
        std::array<Lanes, 2> place{};
        std::array<Lanes, 2> gives{};  ///< VelocityFaces::open of the node itself
        std::array<Lanes, 2> takes{};  ///< VelocityFaces::open of the node beyond the face
        /// The lanes that read each neighbour. Where the processor's vectors are short, most of
        /// them need only one.
        int first_from_left = velocity::lanes;
        int last_from_right = -1;
    };

    struct Stencil {
        std::vector<Weights> weights;
        std::optional<ForceFlux> flux;  ///< unset if there is no force along x
    };

    /// `least` keeps only the part |vx| / max|vx| of the diffusion in x. That is Lax-Wendroff at
    /// the longest stable step: far more accurate, but no longer monotone. It is for a part of f
    /// that has no mass, so the force's flux has no weights either.
    enum class Diffusion { full, least };

    Upwind(grid::Grid grid, const velocity::Layout& layout, ForceFlux flux,
           Diffusion diffusion = Diffusion::full);

    [[nodiscard]] int reach() const override { return 1; }
    [[nodiscard]] std::ptrdiff_t spare_size() const override { return acceleration_.spare_size(); }
    void prepare(double dt, const field::Field& field) override;
    void apply(const Batch& batch, double* spare) const override;
    void add_force(int cell, const double* slab, double* spare, double* out) const override {
        acceleration_.add(0, cell, slab, spare, out);
    }
    [[nodiscard]] double dt() const override { return dt_; }
    void face(const FaceStencil& f, int axis, int i, double* out) const override;

    /// The step along x and in velocity, for the middle one of three slabs in a cell of this width.
    void apply(const std::array<const double*, 3>& slabs, int cell, double width, double* spare,
               double* out) const;

    [[nodiscard]] const Stencil& stencil() const { return stencil_; }
    /// Along vx, for a cell with this slab. The reduced layout needs no spare room.
    [[nodiscard]] ForceStep force_step(int cell, const double* slab, double* spare) const;

private:
    grid::Grid grid_;
    ForceFlux flux_;
    Diffusion diffusion_;
    Acceleration acceleration_;
    double dt_ = 0;
    Stencil stencil_;
};

}  // namespace parakin::kinetic
