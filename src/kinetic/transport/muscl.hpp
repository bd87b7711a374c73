// Second-order transport. Each face takes the value of its upwind cell, plus half a slope that the
// monotonised central limiter bounds. No flux passes the edges of the velocity box.
#pragma once

#include "core/buffer.hpp"
#include "kinetic/transport/push.hpp"
#include "kinetic/transport/stream.hpp"

namespace parakin::kinetic {

class Muscl final : public Transport {
public:
    /// `moves_across` says whether the gas may have a velocity along y or z. `dy` is 0 in 1D.
    Muscl(double dx, double dy, const velocity::Layout& layout, ForceFlux flux, bool moves_across);

    [[nodiscard]] int reach() const override { return 2; }
    /// Large slabs come from further away, and the processor follows only so many at once.
    [[nodiscard]] int batch_size() const override {
        return layout_.keeps_vy() ? Batch::most / 2 : Batch::most;
    }
    [[nodiscard]] std::ptrdiff_t spare_size() const override;
    void prepare(double dt, const field::Field& field) override;
    void apply(const Batch& batch, double* spare) const override;
    void face(const Neighbourhood& f, double* out) const override;

private:
    [[nodiscard]] Limiting limiting() const { return {framed_sums_, is_guarded()}; }
    void accelerate(double courant, const Batch& batch, int i, bool fills, double* spare) const;

    double dx_;
    double dy_;
    const velocity::Layout& layout_;
    ForceFlux flux_;
    int framed_sums_;
    const field::Field* field_ = nullptr;
    double dt_ = 0;
    std::array<Crossings, 2> crossings_;  ///< downwards and upwards
    Buffer shares_;                       ///< of each row in the sum over vy and vz
    Buffer unweight_;                     ///< 1/J along vx, if that is stretched
};

}  // namespace parakin::kinetic
