// The Boltzmann integral in Carleman's form (Mouhot and Pareschi; Wu, White, Scanlon, Reese and
// Zhang). With directions e on the half sphere, and the multipliers of carleman_tables.hpp,
//
//   gain(f, h) = Σ φ_e[f] ψ_e[h],    loss = f ν,    ν = (Σ φ_e ψ_e)[f].
//
// The exact gain is symmetric in f and h. So gain(f, f) − gain(M, M) = gain(f + M, f − M), and the
// error at the Maxwellian is removed without a second evaluation.
//
// All arithmetic is real. About the centre of the box, f is a sum of parts that are even or odd in
// each axis, and each part is a series of cosines or sines on one octant. A symmetry of f is a part
// that is absent. At these sizes, a transform is fastest as a matrix product along each axis.
#pragma once

#include <array>
#include <memory>

#include "kinetic/boltzmann/carleman_tables.hpp"
#include "kinetic/boltzmann/integral.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// The layout is the full one that the tables were made for.
class CarlemanIntegral final : public Integral {
public:
    CarlemanIntegral(std::shared_ptr<const CarlemanTables> tables, const velocity::Layout& layout);

    void evaluate(const double* slab, const velocity::Maxwellian& maxwellian, double* out) override;

private:
    /// The workspace for one of the two arguments of the gain: f + M, or f − M.
    struct Operand {
        Buffer spectrum;   ///< as [z mode][y mode][x mode]
        Buffer planes;     ///< of one term, after the transform along y: [part][y][z mode][x mode]
        Buffer values;     ///< of one plane, after all three transforms: [part][z][x]
        Buffer frequency;  ///< the operand's ν, as a slab
    };

    void analyse(const double* slab, Buffer& spectrum);
    void find_frequency(Operand& operand);
    void add_gain(const CarlemanTables::Term& term);
    void transform_along_y(const CarlemanTables::Term& term, int which);
    void transform_plane(const CarlemanTables::Term& term, int y, Operand& operand);
    void assemble(const double* slab, const Primitive& gas, double* out) const;

    std::shared_ptr<const CarlemanTables> tables_;
    const velocity::Layout& layout_;
    const FourierAxis &x_, &y_, &z_;
    std::ptrdiff_t width_;         ///< of a row of modes
    std::ptrdiff_t plane_stride_;  ///< in `planes`
    std::ptrdiff_t part_size_;     ///< in `values`
    int parts_;
    velocity::Separable separable_;
    Buffer equilibrium_;
    std::array<Operand, 2> operands_;
    std::array<Buffer, 2> spare_;
    Buffer gain_;  ///< as [y][octant][z][x], each octant mirrored onto the first
    std::vector<int> row_in_gain_, column_in_gain_;  ///< for each row and column of a slab
};

}  // namespace parakin::kinetic
