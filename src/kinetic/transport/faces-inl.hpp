// Face values of whole slabs, limited as framing.hpp says. It is read once for each instruction
// set.
#if defined(PARAKIN_FACES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_FACES_INL_HPP
#undef PARAKIN_FACES_INL_HPP
#else
#define PARAKIN_FACES_INL_HPP
#endif

#include <algorithm>
#include <array>

#include "kinetic/transport/framing.hpp"
#include "kinetic/transport/limiter-inl.hpp"
#include "parakin/core/moments.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

/// A cell's uy and uz. A layout that keeps vy needs no uy.
struct Frame {
    double y = 0;
    double z = 0;
};

template <Framing Framed>
HWY_INLINE Frame frame_of(const velocity::Layout& layout, const double* slab) {
    if (Framed == Framing::none) return {};
    constexpr bool planar = Framed == Framing::powers_of_vz;
    const std::ptrdiff_t width = layout.width();
    Vec mass = zero(), y = zero(), z = zero();
    for (int plane = 0; plane < layout.planes(); ++plane, slab += framed_rows(Framed) * width) {
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            mass = hn::Add(mass, load(slab + j));
            if (!planar) y = hn::Add(y, load(slab + velocity::sum_y * width + j));
            z = hn::Add(z, load(slab + (planar ? 1 : velocity::sum_z) * width + j));
        }
    }
    const double density = total(mass);
    const double volume = is_vacuum(density) ? 0 : 1 / density;
    const auto within = [&](int a, double u) {
        return std::clamp(u, layout.nodes(a).axis.lower, layout.nodes(a).axis.upper);
    };
    return {within(1, volume * total(y)), within(2, volume * total(z))};
}

/// The sums at one vector of nodes. Not all processors can keep vectors in an array.
template <Framing Framed>
class SumVectors {
public:
    static constexpr int sums = framed_rows(Framed);

    SumVectors() = default;
    /// Takes each sum from value_of(sum), and into the frame.
    template <class Source>
    HWY_INLINE SumVectors(Source value_of, Frame frame) {
        for (int sum = 0; sum < sums; ++sum) set(sum, value_of(sum));
        shift(frame);
    }

    HWY_INLINE Vec operator[](int sum) const { return load(values_[sum].data()); }
    HWY_INLINE void set(int sum, Vec value) { store(value, values_[sum].data()); }

    /// From weights in v to the same weights in v − u.
    HWY_INLINE void shift(Frame frame) {
        if constexpr (Framed == Framing::powers_of_vz) {
            shift_powers(broadcast(frame.z));
        } else {
            shift_sums(broadcast(frame.y), broadcast(frame.z));
        }
    }

    /// The two parts of D = Σf Σv²f − |Σv f|² over the summed axes, as symmetric bilinear forms.
    HWY_INLINE Vec mass_times_energy(const SumVectors& other) const {
        constexpr int square = Framed == Framing::powers_of_vz ? 2 : velocity::sum_r2;
        const Vec both = hn::MulAdd((*this)[0], other[square], hn::Mul((*this)[square], other[0]));
        return hn::Mul(broadcast(0.5), both);
    }
    HWY_INLINE Vec momentum_squared(const SumVectors& other) const {
        const Vec first = hn::Mul((*this)[1], other[1]);
        return Framed == Framing::powers_of_vz ? first : hn::MulAdd((*this)[2], other[2], first);
    }

private:
    // Each round turns one more factor vz of the higher powers into vz − uz.
    HWY_INLINE void shift_powers(Vec uz) {
        for (int round = 1; round < sums; ++round) {
            for (int power = sums - 1; power >= round; --power)
                set(power, hn::NegMulAdd(uz, (*this)[power - 1], (*this)[power]));
        }
    }

    HWY_INLINE void shift_sums(Vec uy, Vec uz) {
        using namespace velocity;
        const SumVectors& old = *this;
        const Vec y = old[sum_y], z = old[sum_z], r2 = old[sum_r2];
        const Vec new_y = hn::NegMulAdd(uy, old[sum_1], y);
        const Vec new_z = hn::NegMulAdd(uz, old[sum_1], z);
        const Vec new_r2 =
            hn::NegMulAdd(uz, hn::Add(z, new_z), hn::NegMulAdd(uy, hn::Add(y, new_y), r2));
        set(sum_y, new_y);
        set(sum_z, new_z);
        set(sum_r2, new_r2);
        if constexpr (Framed == Framing::all_sums) {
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

    alignas(64) std::array<std::array<double, velocity::lanes>, sums> values_;
};

/// The largest part, up to 1, of the slopes with which both faces of the cell are the sums of some
/// f ≥ 0. For such sums D is not negative, and it is quadratic in the part. Nodes without momentum
/// in the frame keep their slopes, as they do where no frame is taken.
template <Framing Framed>
HWY_INLINE Vec realisable_part(const SumVectors<Framed>& here, const SumVectors<Framed>& slope) {
    // The margin covers round-off, which would otherwise reach a thin cell from a dense one.
    constexpr double margin = 1 + 1e-6;
    const Vec own_size = here.mass_times_energy(here), own_drift = here.momentum_squared(here);
    const Vec slope_size = slope.mass_times_energy(slope);
    const Vec slope_drift = slope.momentum_squared(slope);
    Vec constant = hn::Sub(own_size, own_drift);
    Vec linear = hn::Abs(hn::Sub(here.mass_times_energy(slope), here.momentum_squared(slope)));
    Vec quadratic = hn::Sub(slope_size, slope_drift);

    const Vec loss = hn::Sub(hn::Add(linear, linear), hn::Min(quadratic, zero()));
    const Vec round_off =
        hn::Mul(broadcast(1e-24), hn::Add(hn::Abs(own_size), hn::Abs(slope_size)));
    const auto whole = hn::Or(hn::Le(hn::Mul(broadcast(margin * margin), loss), constant),
                              hn::Le(hn::Add(own_drift, slope_drift), round_off));
    if (hn::AllTrue(Tag(), whole)) return broadcast(1);

    // Over the mass, so that the products of a thin gas do not underflow.
    const auto has_mass = hn::Gt(hn::Abs(here[0]), broadcast(1e-140));
    const Vec scale =
        hn::IfThenElseZero(has_mass, hn::Div(broadcast(1), hn::Mul(here[0], here[0])));
    constant = hn::Max(hn::Mul(scale, constant), zero());
    linear = hn::Mul(scale, linear);
    quadratic = hn::Mul(scale, quadratic);
    const Vec root =
        hn::Sqrt(hn::Max(hn::NegMulAdd(quadratic, constant, hn::Mul(linear, linear)), zero()));
    const Vec bound = hn::Mul(broadcast(margin), hn::Add(linear, root));
    const Vec part =
        hn::IfThenElseZero(hn::Gt(constant, zero()), hn::Div(constant, hn::Max(bound, constant)));
    return hn::IfThenElse(whole, broadcast(1), part);
}

/// Calls body(framing), with that as a compile-time constant.
template <class Body>
HWY_INLINE void with_framing(Framing framing, Body body) {
    using enum Framing;
    if (framing == basic_sums) return body(std::integral_constant<Framing, basic_sums>());
    if (framing == all_sums) return body(std::integral_constant<Framing, all_sums>());
    if (framing == powers_of_vz) return body(std::integral_constant<Framing, powers_of_vz>());
    body(std::integral_constant<Framing, none>());
}

/// Calls take(row, face) for the downwind faces of a cell, at one vector of nodes in `rows` rows.
/// Each source gives the value in a row, and the lanes of `up` move towards `upper`. `frame` and
/// `central` are the cell's.
template <Framing Framed, class Lower, class Here, class Upper, class Take>
HWY_INLINE void for_faces(int rows, Lower lower, Here here, Upper upper, hn::Mask<Tag> up,
                          Frame frame, double central, Take take) {
    const Vec one = broadcast(1), kappa = broadcast(downwind_bound);
    const Vec sign = hn::IfThenElse(up, one, hn::Neg(one));
    const Vec lower_bound = hn::IfThenElse(up, one, kappa),
              upper_bound = hn::IfThenElse(up, kappa, one);
    if constexpr (Framed == Framing::none) {
        for (int row = 0; row < rows; ++row) {
            const Vec slope =
                half_slope(lower(row), here(row), upper(row), lower_bound, upper_bound, central);
            take(row, hn::MulAdd(sign, slope, here(row)));
        }
    } else {
        const SumVectors<Framed> below(lower, frame), own(here, frame), above(upper, frame);
        SumVectors<Framed> face;
        for (int sum = 0; sum < framed_rows(Framed); ++sum)
            face.set(sum, half_slope(below[sum], own[sum], above[sum], lower_bound, upper_bound,
                                     central));
        const Vec part = hn::Mul(sign, realisable_part(own, face));
        for (int sum = 0; sum < framed_rows(Framed); ++sum)
            face.set(sum, hn::MulAdd(part, face[sum], own[sum]));
        face.shift({-frame.y, -frame.z});
        for (int sum = 0; sum < framed_rows(Framed); ++sum) take(sum, face[sum]);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
