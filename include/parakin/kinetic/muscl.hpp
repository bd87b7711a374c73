// Second-order transport. Each face takes the value of its upwind cell, plus half a slope that the
// monotonised central limiter bounds. No flux passes the edges of the velocity box.
#pragma once

#include "parakin/core/buffer.hpp"
#include "parakin/kinetic/transport.hpp"

namespace parakin::kinetic {

class Muscl final : public Transport {
public:
    Muscl(const Axis& space, const velocity::Layout& layout);

    [[nodiscard]] int reach() const override { return 2; }
    void prepare(double dt, const field::Field& field) override;
    void apply(const Neighbourhood& f, int cell, double* spare_row, double* out) const override;
    void face(const Neighbourhood& f, double* out) const override;

private:
    double dx_;
    const velocity::Layout& layout_;
    const field::Field* field_ = nullptr;
    double dt_ = 0;
    std::array<Buffer, 2> has_neighbour_;  ///< 1 where vx has a lower, and an upper, neighbour
};

}  // namespace parakin::kinetic
