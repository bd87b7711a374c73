// The explicit part of a step: T f = −v · ∇x f − E · ∇v f, in conservative form.
#pragma once

#include <array>

#include "field/force.hpp"
#include "parakin/core/methods.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

/// The slabs of a cell and of its neighbours, as far as the scheme reaches.
class Neighbourhood {
public:
    static constexpr int widest = 2;

    const double*& operator[](int offset) { return slabs_[offset + widest]; }
    const double* operator[](int offset) const { return slabs_[offset + widest]; }

    /// Whether an end that emits stands at the face between [−1] and [0].
    bool at_emitter = false;

private:
    std::array<const double*, 2 * widest + 1> slabs_{};
};

/// What passes from the first stage of a step to the second, beside f.
struct Carry {
    /// The first leaves of_new · f* + of_old · f. The second adds that and of_old · f to f*.
    enum class Use { none, fill, add };

    Use use = Use::none;
    double of_old = 0;
    double of_new = 0;
};

/// What a cell of 2D needs along y. A column is taken from the bottom up, and each cell leaves a
/// wake to the next. Each face is so found once, and a cell may change as soon as it has been
/// taken.
struct Wake {
    double* face = nullptr;    ///< the values that pass the cell's lower face
    double* behind = nullptr;  ///< the old values of the cell below, in the rows with vy > 0
    std::array<const double*, Neighbourhood::widest> above{};
    bool at_emitter = false;  ///< whether an end that emits stands at the upper face
};

/// Consecutive cells that are transported together, so that they share their slopes and their
/// loads.
struct Batch {
    static constexpr int most = 8;

    /// Of cell i of the batch, or of one as far beyond it as the scheme reaches.
    const double*& slab(int i) { return slabs[i + Neighbourhood::widest]; }
    [[nodiscard]] const double* slab(int i) const { return slabs[i + Neighbourhood::widest]; }
    [[nodiscard]] Neighbourhood around(int i, int reach) const {
        Neighbourhood near;
        for (int offset = -reach; offset <= reach; ++offset) near[offset] = slab(i + offset);
        return near;
    }

    int first = 0;  ///< in the block
    int count = 0;
    std::array<bool, 2> at_emitter{};  ///< whether an end that emits stands at each outer face
    std::array<const double*, most + 2 * Neighbourhood::widest> slabs{};
    std::array<double*, most> out{};
    Carry carry;  ///< only at order 2
    std::array<double*, most> carried{};
    std::array<Wake, most> wakes{};  ///< only in 2D
};

class Transport {
public:
    virtual ~Transport() = default;

    /// How many neighbours it reads on each side.
    [[nodiscard]] virtual int reach() const = 0;

    /// How many cells it best takes at once.
    [[nodiscard]] virtual int batch_size() const { return 1; }

    /// Sets the step and the field, which must outlive the calls to `apply` that follow.
    virtual void prepare(double dt, const field::Field& field) = 0;

    /// The values of spare room that `apply` needs.
    [[nodiscard]] virtual std::ptrdiff_t spare_size() const = 0;

    /// f* = f + Δt T f, into `out`. Threads call this at once, each with spare room of its own.
    virtual void apply(const Batch& batch, double* spare) const = 0;

    /// The slab that the scheme carries through the face between f[−1] and f[0] along an axis.
    virtual void face(const Neighbourhood& f, int axis, double* out) const = 0;
};

}  // namespace parakin::kinetic
