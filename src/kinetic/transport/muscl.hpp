// Second-order transport. Each face takes the value of its upwind cell, plus half a slope that the
// limiter of limiter-inl.hpp bounds.
#pragma once

#include "kinetic/transport/acceleration.hpp"
#include "kinetic/transport/stream.hpp"

namespace parakin::kinetic {

class Muscl final : public Transport {
public:
    /// `drifts` says whether the gas may move along z, or in 1D along y.
    Muscl(const grid::Grid& grid, const velocity::Layout& layout, ForceFlux flux, bool drifts);

    [[nodiscard]] int reach() const override { return 2; }
    [[nodiscard]] int batch_size() const override { return Batch::most; }
    [[nodiscard]] std::ptrdiff_t spare_size() const override;
    [[nodiscard]] bool works_in_place() const override {
        return !forced_ && framing_ == Framing::none;
    }
    void prepare(double dt, const field::Field& field) override;
    void apply(const Batch& batch, double* spare) const override;
    void add_force(int cell, const double* slab, double* spare, double* out) const override {
        acceleration_.add(0, cell, slab, spare, out);
    }
    [[nodiscard]] double dt() const override { return dt_; }
    void face(const FaceStencil& f, int axis, int i, double* out) const override;

private:
    /// From the cells with the global index i on; null along an axis that the grid lacks.
    [[nodiscard]] const CellScale* scales(int axis, int i) const {
        return scales_[axis].empty() ? nullptr : &scales_[axis][i + 1];
    }

    Framing framing_;
    Acceleration acceleration_;
    std::array<std::vector<CellScale>, 2> scales_;  ///< of all cells, and one beyond each side
    grid::Index first_;  ///< the global indices of the block's first cell
    double dt_ = 0;
    bool forced_ = false;
};

}  // namespace parakin::kinetic
