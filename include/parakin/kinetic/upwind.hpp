// First-order transport. The fluxes through the faces in x, and along each velocity axis, are
//
//   Fx(i+½) = max(vx, 0) f(i) + min(vx, 0) f(i+1)
//   Fv(j+½) = ½ E (f(j) + f(j+1)) − ½ Emax (f(j+1) − f(j)),  and zero at the edges of the box.
#pragma once

#include <vector>

#include "parakin/kinetic/transport.hpp"

namespace parakin::kinetic {

class Upwind final : public Transport {
public:
    /// The weights of a five-point stencil in (x, vx), for one vector of a row; zero in the
    /// padding.
    struct alignas(64) Weights {
        using Lanes = std::array<double, velocity::lanes>;
        Lanes left{};       ///< of the cell to the left
        Lanes centre{};     ///< of the cell itself, without the force
        Lanes right{};      ///< of the cell to the right
        Lanes has_below{};  ///< 1 where vx has a lower neighbour, else 0
        Lanes has_above{};  ///< 1 where vx has an upper neighbour, else 0
        /// The lanes that read each neighbour. Where the processor's vectors are short, most of
        /// them need only one.
        int first_from_left = velocity::lanes;
        int last_from_right = -1;
    };

    struct Stencil {
        std::vector<Weights> weights;
        bool forced = false;
    };

    /// The parts of f that a step moves to the next higher and to the next lower vx.
    struct Push {
        double up = 0;
        double down = 0;
    };

    /// `least` keeps only the part |vx| / max|vx| of the diffusion in x. That is Lax-Wendroff at
    /// the longest stable step: far more accurate, but no longer monotone.
    enum class Diffusion { full, least };

    Upwind(const Axis& space, const velocity::Layout& layout,
           Diffusion diffusion = Diffusion::full);

    [[nodiscard]] int reach() const override { return 1; }
    void prepare(double dt, const field::Field& field) override;
    void apply(const Neighbourhood& f, int cell, double* spare_row, double* out) const override;
    void face(const Neighbourhood& f, double* out) const override;

    [[nodiscard]] const Stencil& stencil() const { return stencil_; }
    [[nodiscard]] Push push(int cell) const;

private:
    double dx_;
    Diffusion diffusion_;
    const velocity::Layout& layout_;
    const field::Field* field_ = nullptr;
    double dt_ = 0;
    Stencil stencil_;
};

}  // namespace parakin::kinetic
