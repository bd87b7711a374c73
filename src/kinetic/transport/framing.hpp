// Which rows of a slab are limited together.
//
// The limiter is not linear, so on the sums of a reduced layout its result would depend on the
// frame: in a gas that drifts along z, the sum with vz² is mostly the drift. So the sums are taken
// into the frame that moves with the upwind cell, limited there, and taken back.
#pragma once

#include "velocity/layout.hpp"

namespace parakin::kinetic {

enum class Framing {
    none,          ///< each row is limited on its own
    basic_sums,    ///< the four transverse sums of 1D
    all_sums,      ///< all eight transverse sums
    powers_of_vz,  ///< in 2D, the sums with 1, vz, vz² and vz³ of each vy
};

/// How many rows are limited together.
constexpr int framed_rows(Framing framing) {
    if (framing == Framing::none) return 1;
    return framing == Framing::all_sums ? velocity::all_sums : 4;
}

/// `drifts` says whether the gas may move along an axis that the layout sums over.
inline Framing framing_for(const velocity::Layout& layout, bool drifts) {
    if (!drifts || layout.is_full() || layout.is_quartic()) return Framing::none;
    if (layout.is_planar()) return layout.stored(2) == 4 ? Framing::powers_of_vz : Framing::none;
    return layout.rows() == velocity::all_sums ? Framing::all_sums : Framing::basic_sums;
}

}  // namespace parakin::kinetic
