// First-order transport. The flux through the faces in x is
//
//   Fx(i+½) = max(vx, 0) f(i) + min(vx, 0) f(i+1).
//
// That along vx is zero at the edges of the box. Within, it is the one of push.hpp, or Rusanov's:
//
//   Fv(j+½) = ½ E (f(j) + f(j+1)) − ½ Emax (f(j+1) − f(j)).
#pragma once

#include <optional>
#include <vector>

#include "kinetic/transport/push.hpp"
#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

class Upwind final : public Transport {
public:
    /// The weights of a five-point stencil in (x, vx), for one vector of a row; zero in the
    /// padding.
    struct alignas(64) Weights {
        using Lanes = std::array<double, velocity::lanes>;
        Lanes left{};    ///< of the cell to the left
        Lanes centre{};  ///< of the cell itself, without the force
        Lanes right{};   ///< of the cell to the right
        /// These are for the lower and the upper face along vx.
        std::array<Lanes, 2> place{};
        std::array<Lanes, 2> gives{};  ///< `open` of the node itself
        std::array<Lanes, 2> takes{};  ///< and of the one beyond the face
        /// The lanes that read each neighbour. Where the processor's vectors are short, most of
        /// them need only one.
        int first_from_left = velocity::lanes;
        int last_from_right = -1;
    };

    struct Stencil {
        std::vector<Weights> weights;
        std::optional<ForceFlux> flux;  ///< unset if there is no force along x
    };

    /// What the force does to a cell in a step.
    struct Kick {
        double up = 0;    ///< Rusanov's flux: the part of f that moves to the next higher vx
        double down = 0;  ///< and to the next lower
        Push push{};      ///< the conservative flux
    };

    /// `least` keeps only the part |vx| / max|vx| of the diffusion in x. That is Lax-Wendroff at
    /// the longest stable step: far more accurate, but no longer monotone. It is for a part of f
    /// that has no mass, so there is no drag along vx either.
    enum class Diffusion { full, least };

    /// `dy` is 0 in 1D.
    Upwind(double dx, const velocity::Layout& layout, ForceFlux flux,
           Diffusion diffusion = Diffusion::full, double dy = 0);

    [[nodiscard]] int reach() const override { return 1; }
    [[nodiscard]] std::ptrdiff_t spare_size() const override {
        return velocity::all_sums * layout_.width();
    }
    void prepare(double dt, const field::Field& field) override;
    void apply(const Batch& batch, double* spare) const override;
    void apply(const Neighbourhood& f, int cell, double* spare, double* out) const;
    void face(const Neighbourhood& f, int axis, double* out) const override;

    [[nodiscard]] const Stencil& stencil() const { return stencil_; }
    /// For a cell with this slab. The reduced layout needs no spare room.
    [[nodiscard]] Kick kick(int cell, const double* slab, double* spare) const;

private:
    double dx_;
    double dy_;
    ForceFlux flux_;
    Diffusion diffusion_;
    const velocity::Layout& layout_;
    std::array<Crossings, 2> crossings_;  ///< downwards and upwards
    const field::Field* field_ = nullptr;
    double dt_ = 0;
    double room_ = 0;  ///< the largest ν w with which f stays positive
    Stencil stencil_;
};

}  // namespace parakin::kinetic
