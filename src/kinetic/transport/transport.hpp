// The explicit part of a step: T f = −v · ∇x f − E · ∇v f, in conservative form.
#pragma once

#include <array>

#include "field/force.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

/// The slabs round the face that lies between [−1] and [0], as far as the scheme reaches.
class FaceStencil {
public:
    const double*& operator[](int offset) { return slabs_[offset + 2]; }
    const double* operator[](int offset) const { return slabs_[offset + 2]; }

private:
    std::array<const double*, 4> slabs_{};
};

/// What passes from the first stage of a step to the second, beside f.
struct Carry {
    /// The first stage leaves the carry of_new · f* + of_old · f. The second starts from the carry
    /// plus of_old · f, in place of f.
    enum class Use { none, fill, add };

    Use use = Use::none;
    double of_old = 0;
    double of_new = 0;
};

/// What a cell of 2D reads along y. It leaves the first two slabs ready for the cell above it.
struct Column {
    double* lower_face = nullptr;  ///< the values that pass it; unused at order 1
    double* below = nullptr;       ///< the old cell below, in the rows with vy > 0
    std::array<const double*, 2> above{};
    const double* upper_face = nullptr;  ///< given where the line ends
};

/// Neighbours along x that are transported together, so that they share their loads.
struct Batch {
    static constexpr int most = 4;

    /// The old values of cell i of the batch, from i = −1 to as far beyond it as the scheme
    /// reaches.
    const double*& slab(int i) { return slabs[i + 1]; }
    [[nodiscard]] const double* slab(int i) const { return slabs[i + 1]; }

    int first = 0;        ///< the number of the first cell in the block
    grid::Index index{};  ///< of that cell
    int count = 0;
    bool follows = false;  ///< whether the thread has just taken the cells to the left
    std::array<const double*, most + 3> slabs{};
    /// At order 2 the batch leaves its right face and its last old cell in these two slabs, for the
    /// next batch. They start as the values that pass the left face, and as slab(−1).
    double* left_face = nullptr;
    double* left_cell = nullptr;
    const double* right_face = nullptr;  ///< given where the line ends
    std::array<double*, most> out{};
    Carry carry;  ///< only at order 2
    std::array<double*, most> carried{};
    std::array<Column, most> columns{};  ///< only in 2D
};

/// How a scheme takes f from the cells to the faces between them.
class Reconstruction {
public:
    /// The layout must outlive the reconstruction.
    explicit Reconstruction(const velocity::Layout& layout) : layout_(layout) {}
    virtual ~Reconstruction() = default;

    [[nodiscard]] const velocity::Layout& layout() const { return layout_; }

    /// How many neighbours it reads on each side, which is also its order.
    [[nodiscard]] virtual int reach() const = 0;
    /// The values that pass the lower face of the cells with the global index i along an axis.
    virtual void face(const FaceStencil& f, int axis, int i, double* out) const = 0;

private:
    const velocity::Layout& layout_;
};

class Transport : public Reconstruction {
public:
    using Reconstruction::Reconstruction;

    /// How many cells it best takes at once.
    [[nodiscard]] virtual int batch_size() const { return 1; }
    /// The values of spare room that `apply` needs.
    [[nodiscard]] virtual std::ptrdiff_t spare_size() const = 0;

    /// Whether, as last prepared, it may write f* over f.
    [[nodiscard]] virtual bool works_in_place() const { return false; }

    /// As last prepared.
    [[nodiscard]] virtual double dt() const = 0;
    /// Sets the step and the field, which must outlive the calls to `apply` that follow.
    virtual void prepare(double dt, const field::Field& field) = 0;
    /// f* = f + Δt T f, into `out`. Threads call this at once, each with spare room of its own.
    virtual void apply(const Batch& batch, double* spare) const = 0;
    /// Adds the force's part alone to `out`, for a cell with this slab.
    virtual void add_force(int cell, const double* slab, double* spare, double* out) const = 0;
};

}  // namespace parakin::kinetic
