// Second-order transport. Each face takes the value of its upwind cell, plus half a slope that the
// limiter of limiter.hpp bounds. No flux passes the edges of the velocity box.
#pragma once

#include "core/buffer.hpp"
#include "kinetic/transport/push.hpp"
#include "kinetic/transport/stream.hpp"

namespace parakin::kinetic {

class Muscl final : public Transport {
public:
    /// `drifts` says whether the gas may move along z, or in 1D along y. `dy` is 0 in 1D.
    Muscl(double dx, double dy, const velocity::Layout& layout, ForceFlux flux, bool drifts);

    [[nodiscard]] int reach() const override { return 2; }
    /// Large slabs come from further away, and the processor follows only so many at once.
    [[nodiscard]] int batch_size() const override {
        return layout_.keeps_vy() ? Batch::most / 2 : Batch::most;
    }
    [[nodiscard]] std::ptrdiff_t spare_size() const override;
    void prepare(double dt, const field::Field& field) override;
    void apply(const Batch& batch, double* spare) const override;
    void face(const Neighbourhood& f, int axis, double* out) const override;

private:
    void accelerate(double courant, const Batch& batch, int i, bool fills, double* spare) const;

    double dx_;
    double dy_;
    const velocity::Layout& layout_;
    ForceFlux flux_;
    Framing framing_;
    const field::Field* field_ = nullptr;
    double dt_ = 0;
    std::array<Crossings, 2> crossings_;  ///< downwards and upwards
    Buffer shares_;                       ///< of each row in the sum over vy and vz
    Buffer unweight_;                     ///< 1/J along vx, if that is stretched
};

}  // namespace parakin::kinetic
