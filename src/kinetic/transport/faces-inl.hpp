// Face values of whole slabs, read once for each instruction set.
//
// The limiter is not linear, so on the sums of the reduced layout its result would depend on the
// frame: in a gas that drifts along y, the sum with vy² is mostly the drift. So the sums are taken
// into the frame that moves with the upwind cell, limited there, and taken back.
#if defined(PARAKIN_FACES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_FACES_INL_HPP
#undef PARAKIN_FACES_INL_HPP
#else
#define PARAKIN_FACES_INL_HPP
#endif

#include <algorithm>
#include <array>

#include "kinetic/transport/limiter-inl.hpp"
#include "parakin/core/moments.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

/// A cell's uy and uz.
struct Frame {
    double y;
    double z;
};

HWY_INLINE Frame frame_of(const velocity::Layout& layout, const double* sums) {
    const std::ptrdiff_t width = layout.width();
    Vec mass = zero(), y = zero(), z = zero();
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        mass = hn::Add(mass, load(sums + j));
        y = hn::Add(y, load(sums + velocity::sum_y * width + j));
        z = hn::Add(z, load(sums + velocity::sum_z * width + j));
    }
    const double density = total(mass);
    const double volume = is_vacuum(density) ? 0 : 1 / density;
    const auto within = [&](int a, double u) {
        return std::clamp(u, layout.nodes(a).axis.lower, layout.nodes(a).axis.upper);
    };
    return {within(1, volume * total(y)), within(2, volume * total(z))};
}

/// The sums at one vector of nodes. Not all processors can keep vectors in an array.
template <int Sums>
class Column {
public:
    Column() = default;
    /// Takes each sum from value_of(sum), and into the frame.
    template <class Source>
    HWY_INLINE Column(Source value_of, Vec uy, Vec uz) {
        for (int sum = 0; sum < Sums; ++sum) set(sum, value_of(sum));
        shift(uy, uz);
    }

    HWY_INLINE Vec operator[](int sum) const { return load(values_[sum].data()); }
    HWY_INLINE void set(int sum, Vec value) { store(value, values_[sum].data()); }

    /// From weights in v to the same weights in v − u.
    HWY_INLINE void shift(Vec uy, Vec uz) {
        using namespace velocity;
        const Column& old = *this;
        const Vec y = old[sum_y], z = old[sum_z], r2 = old[sum_r2];
        const Vec new_y = hn::NegMulAdd(uy, old[sum_1], y);
        const Vec new_z = hn::NegMulAdd(uz, old[sum_1], z);
        const Vec new_r2 =
            hn::NegMulAdd(uz, hn::Add(z, new_z), hn::NegMulAdd(uy, hn::Add(y, new_y), r2));
        set(sum_y, new_y);
        set(sum_z, new_z);
        set(sum_r2, new_r2);
        if constexpr (Sums == all_sums) {
            const Vec yy = old[sum_yy], yz = old[sum_yz];
            const Vec u2 = hn::MulAdd(uy, uy, hn::Mul(uz, uz));
            const auto cubic = [&](Sum sum, Vec u, Vec first, Vec with_y, Vec with_z) HWY_ATTR {
                const Vec mixed = hn::MulAdd(uy, with_y, hn::Mul(uz, with_z));
                const Vec rest = hn::NegMulAdd(u, new_r2, hn::MulAdd(u2, first, old[sum]));
                set(sum, hn::NegMulAdd(broadcast(2), mixed, rest));
            };
            cubic(sum_y_r2, uy, y, yy, yz);
            cubic(sum_z_r2, uz, z, yz, hn::Sub(r2, yy));
            set(sum_yy, hn::NegMulAdd(uy, hn::Add(y, new_y), yy));
            set(sum_yz, hn::NegMulAdd(uz, new_y, hn::NegMulAdd(uy, z, yz)));
        }
    }

private:
    alignas(64) std::array<std::array<double, velocity::lanes>, Sums> values_;
};

/// The largest part, up to 1, of the slopes with which both faces of the cell are the sums of some
/// f ≥ 0. For those, D = Σf Σr²f − (Σvy f)² − (Σvz f)² is not negative; it is quadratic in the
/// part.
template <int Sums>
HWY_INLINE Vec realisable_part(const Column<Sums>& here, const Column<Sums>& slope) {
    using namespace velocity;
    const auto form = [](const Column<Sums>& a, const Column<Sums>& b) HWY_ATTR {
        const Vec outer = hn::MulAdd(a[sum_1], b[sum_r2], hn::Mul(a[sum_r2], b[sum_1]));
        const Vec inner = hn::MulAdd(a[sum_y], b[sum_y], hn::Mul(a[sum_z], b[sum_z]));
        return hn::MulSub(broadcast(0.5), outer, inner);
    };
    // Over the mass, so that the products of a thin gas do not underflow.
    const auto has_mass = hn::Gt(here[sum_1], broadcast(1e-140));
    const Vec scale =
        hn::IfThenElseZero(has_mass, hn::Div(broadcast(1), hn::Mul(here[sum_1], here[sum_1])));
    const Vec constant = hn::Max(hn::Mul(scale, form(here, here)), zero());
    const Vec linear = hn::Abs(hn::Mul(scale, form(here, slope)));
    const Vec quadratic = hn::Mul(scale, form(slope, slope));
    const Vec root =
        hn::Sqrt(hn::Max(hn::NegMulAdd(quadratic, constant, hn::Mul(linear, linear)), zero()));
    // The margin covers round-off, which would otherwise reach a thin cell from a dense one.
    const Vec bound = hn::Mul(broadcast(1 + 1e-6), hn::Add(linear, root));
    return hn::IfThenElseZero(hn::Gt(constant, zero()),
                              hn::Div(constant, hn::Max(bound, constant)));
}

/// The face of a cell towards `ahead`, limited in the cell's frame. Each source gives a sum.
template <int Sums, class Behind, class Here, class Ahead>
HWY_INLINE Column<Sums> framed_face(Behind behind, Here here, Ahead ahead, Vec uy, Vec uz,
                                    bool guarded) {
    const Column<Sums> back(behind, uy, uz), own(here, uy, uz), front(ahead, uy, uz);
    Column<Sums> face;
    for (int sum = 0; sum < Sums; ++sum) face.set(sum, half_slope(back[sum], own[sum], front[sum]));
    const Vec part = guarded ? realisable_part(own, face) : broadcast(1);
    for (int sum = 0; sum < Sums; ++sum) face.set(sum, hn::MulAdd(part, face[sum], own[sum]));
    face.shift(hn::Neg(uy), hn::Neg(uz));
    return face;
}

/// Calls body(sums), with the number of framed sums as a compile-time constant.
template <class Body>
HWY_INLINE void with_sums(int framed_sums, Body body) {
    if (framed_sums == velocity::all_sums) return body(Constant<velocity::all_sums>());
    if (framed_sums == velocity::basic_sums) return body(Constant<velocity::basic_sums>());
    body(Constant<0>());
}

/// Calls take(row, face) for the face values at one vector of nodes, in `rows` rows. With Sums = 0
/// each row is limited on its own, and the frame is not used.
template <int Sums, class Behind, class Here, class Ahead, class Take>
HWY_INLINE void for_faces(int rows, Behind behind, Here here, Ahead ahead, Vec uy, Vec uz,
                          bool guarded, Take take) {
    if constexpr (Sums == 0) {
        for (int row = 0; row < rows; ++row)
            take(row, face_value(behind(row), here(row), ahead(row)));
    } else {
        const Column<Sums> face = framed_face<Sums>(behind, here, ahead, uy, uz, guarded);
        for (int sum = 0; sum < Sums; ++sum) take(sum, face[sum]);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
