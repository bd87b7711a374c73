#include "kinetic/boltzmann/carleman.hpp"

#include <algorithm>
#include <utility>

#include "kinetic/boltzmann/net_rate.hpp"
#include "velocity/combine.hpp"
#include "velocity/product.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/boltzmann/carleman.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// The cosines and the sines of each row share `terms` factors. A vector may run on past them, into
// what is written next.
void scale_modes(std::ptrdiff_t rows, std::ptrdiff_t terms, std::ptrdiff_t width,
                 const double* factors, const double* modes, double* out) {
    for (std::ptrdiff_t row = 0; row < rows; ++row, factors += terms) {
        for (const std::ptrdiff_t first : {row * width, row * width + terms}) {
            for (std::ptrdiff_t k = 0; k < terms; k += stride())
                store(hn::Mul(load(factors + k), load(modes + first + k)), out + first + k);
        }
    }
}

// Calls take(octant, value) for each sum of the parts with signs: a Hadamard transform.
template <int Parts, class Part, class Take>
HWY_INLINE void for_octants(Part part, Take take) {
    if constexpr (Parts == 1) {
        take(0, part(0));
    } else {
        constexpr int half = Parts / 2;
        for_octants<half>([&](int p) HWY_ATTR { return hn::Add(part(p), part(p + half)); }, take);
        for_octants<half>([&](int p) HWY_ATTR { return hn::Sub(part(p), part(p + half)); },
                          [&](int octant, Vec value) HWY_ATTR { take(octant + half, value); });
    }
}

template <int Parts>
HWY_INLINE void add_octants(std::ptrdiff_t size, const double* HWY_RESTRICT a,
                            const double* HWY_RESTRICT b, double* HWY_RESTRICT gain) {
    alignas(64) std::array<std::array<double, velocity::lanes>, Parts> first;
    for (std::ptrdiff_t k = 0; k < size; k += stride()) {
        for_octants<Parts>([&](int p) HWY_ATTR { return load(a + p * size + k); },
                           [&](int o, Vec value) HWY_ATTR { store(value, first[o].data()); });
        for_octants<Parts>([&](int p) HWY_ATTR { return load(b + p * size + k); },
                           [&](int o, Vec value) HWY_ATTR {
                               double* sum = gain + o * size + k;
                               store(hn::MulAdd(load(first[o].data()), value, load(sum)), sum);
                           });
    }
}

// gain += a b in each octant, where a and b are given by their even and odd parts.
HWY_FLATTEN void add_product(int parts, std::ptrdiff_t size, const double* a, const double* b,
                             double* gain) {
    if (parts == 2) add_octants<2>(size, a, b, gain);
    if (parts == 4) add_octants<4>(size, a, b, gain);
    if (parts == 8) add_octants<8>(size, a, b, gain);
}

// Takes the gains in `out` to the net rates. The frequencies are those of f + M and of f − M.
HWY_FLATTEN void find_net_rates(const velocity::Layout& layout, const NetRate net_rate,
                                const double* f, const double* equilibrium, const double* of_sum,
                                const double* of_difference, double* HWY_RESTRICT out) {
    const std::ptrdiff_t width = layout.width();
    const double* vx = layout.nodes(0).centre.data();
    for (int row = 0; row < layout.rows(); ++row) {
        const double vy = layout.vy_of(row), vz = layout.nodes(2).centre[row % layout.stored(2)];

        for (std::ptrdiff_t j = 0; j < width; ++j) {
            const std::ptrdiff_t k = row * width + j;
            out[k] = net_rate({vx[j], vy, vz}, out[k], {f[k], 0.5 * (of_sum[k] + of_difference[k])},
                              {equilibrium[k], 0.5 * (of_sum[k] - of_difference[k])});
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

using velocity::lanes;
using velocity::multiply;

HWY_EXPORT(scale_modes);
HWY_EXPORT(add_product);
HWY_EXPORT(find_net_rates);

CarlemanIntegral::CarlemanIntegral(std::shared_ptr<const CarlemanTables> tables,
                                   const velocity::Layout& layout)
    : tables_(std::move(tables)),
      layout_(layout),
      x_(tables_->axes[0]),
      y_(tables_->axes[1]),
      z_(tables_->axes[2]),
      width_(layout.width()),
      plane_stride_(z_.modes() * width_ + lanes),  // no power of two, for the cache's sake
      part_size_(z_.terms * x_.padded_terms()),
      parts_(x_.parts * y_.parts * z_.parts),
      separable_(layout),
      equilibrium_(layout.slab_size()),
      gain_(y_.terms * parts_ * part_size_),
      column_in_gain_(width_) {
    const std::ptrdiff_t size = y_.modes() * plane_stride_;
    for (Operand& operand : operands_) {
        operand = {Buffer(size), Buffer(size), Buffer(parts_ * part_size_),
                   Buffer(layout.slab_size())};
    }
    for (Buffer& spare : spare_) spare = Buffer(size);

    const auto fold = [&](int a, int node) {  // into the half, and the place in it
        const bool upper = node >= tables_->axes[a].terms;
        return std::pair{upper ? 1 : 0, upper ? layout.nodes(a).axis.cells - 1 - node : node};
    };
    for (int row = 0; row < layout.rows(); ++row) {
        const auto [y_half, y] = fold(1, row / layout.stored(2));
        const auto [z_half, z] = fold(2, row % layout.stored(2));
        row_in_gain_.push_back((y * parts_ + 2 * (y_half * z_.parts + z_half)) * part_size_ +
                               z * x_.padded_terms());
    }
    for (int node = 0; node < layout.stored(0); ++node) {
        const auto [half, x] = fold(0, node);
        column_in_gain_[layout.nodes(0).position(node)] = half * part_size_ + x;
    }
}

void CarlemanIntegral::evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                                double* out) {
    separable_.clear();
    separable_.add(maxwellian, 1);
    separable_.blend(0, nullptr, equilibrium_.data());
    for (int which = 0; which < 2; ++which) {
        velocity::combine(layout_.slab_size(), {1, slab},
                          {which == 0 ? 1.0 : -1.0, equilibrium_.data()}, out);
        analyse(out, operands_[which].spectrum);
        find_frequency(operands_[which]);
    }
    std::ranges::fill(gain_.span(), 0.0);
    for (const CarlemanTables::Term& term : tables_->terms) add_gain(term);
    assemble(slab, maxwellian.state(), out);
}

void CarlemanIntegral::analyse(const double* slab, Buffer& spectrum) {
    const std::ptrdiff_t ny = layout_.stored(1), nz = layout_.stored(2);
    double* rows = spare_[0].data();
    double* planes = spare_[1].data();
    for (std::ptrdiff_t y = 0; y < ny; ++y) {
        multiply({nz, width_, width_}, {slab + y * nz * width_, width_}, x_.analysis.view(),
                 {rows, width_});
        multiply({z_.modes(), nz, width_}, z_.analysis.view(), {rows, width_},
                 {planes + y * plane_stride_, width_});
    }
    for (std::ptrdiff_t z = 0; z < z_.modes(); ++z) {
        multiply({y_.modes(), ny, width_}, y_.analysis.view(), {planes + z * width_, plane_stride_},
                 {&spectrum[z * y_.modes() * width_], width_});
    }
}

void CarlemanIntegral::find_frequency(Operand& operand) {
    const std::ptrdiff_t ny = layout_.stored(1), nz = layout_.stored(2);
    double* rows = spare_[0].data();
    double* planes = spare_[1].data();
    for (std::ptrdiff_t z = 0; z < z_.modes(); ++z) {
        for (std::ptrdiff_t first = 0; first < y_.modes(); first += y_.terms) {
            HWY_DYNAMIC_DISPATCH(scale_modes)
            (y_.terms, x_.terms, width_, &tables_->loss[z % z_.terms * y_.terms * x_.terms],
             &operand.spectrum[(z * y_.modes() + first) * width_], rows + first * width_);
        }
        multiply({ny, y_.modes(), width_}, y_.synthesis.view(), {rows, width_},
                 {planes + z * width_, plane_stride_});
    }
    for (std::ptrdiff_t y = 0; y < ny; ++y) {
        multiply({nz, z_.modes(), width_}, z_.synthesis.view(),
                 {planes + y * plane_stride_, width_}, {rows, width_});
        multiply({nz, x_.modes(), width_}, {rows, width_}, x_.synthesis.view(),
                 {&operand.frequency[y * nz * width_], width_});
    }
}

// After the transform along y, each plane goes through the rest in the first-level cache.
void CarlemanIntegral::add_gain(const CarlemanTables::Term& term) {
    for (int which = 0; which < 2; ++which) transform_along_y(term, which);
    for (int y = 0; y < y_.terms; ++y) {
        for (Operand& operand : operands_) transform_plane(term, y, operand);
        HWY_DYNAMIC_DISPATCH(add_product)
        (parts_, part_size_, operands_[0].values.data(), operands_[1].values.data(),
         &gain_[y * parts_ * part_size_]);
    }
}

void CarlemanIntegral::transform_along_y(const CarlemanTables::Term& term, int which) {
    Operand& operand = operands_[which];
    double* rows = spare_[0].data();
    for (std::ptrdiff_t z = 0; z < z_.modes(); ++z) {
        const double* factors = &term.multipliers[which][z % z_.terms * y_.terms * x_.terms];
        for (int part = 0; part < y_.parts; ++part) {
            HWY_DYNAMIC_DISPATCH(scale_modes)
            (y_.terms, x_.terms, width_, factors,
             &operand.spectrum[(z * y_.modes() + part * y_.terms) * width_], rows);
            multiply(
                {y_.terms, y_.terms, width_}, y_.on_half(part, term.is_odd[1]), {rows, width_},
                {&operand.planes[part * y_.terms * plane_stride_ + z * width_], plane_stride_});
        }
    }
}

void CarlemanIntegral::transform_plane(const CarlemanTables::Term& term, int y, Operand& operand) {
    double* rows = spare_[0].data();
    double* values = operand.values.data();
    for (int y_part = 0; y_part < y_.parts; ++y_part) {
        const double* plane = &operand.planes[(y_part * y_.terms + y) * plane_stride_];
        for (int z_part = 0; z_part < z_.parts; ++z_part) {
            multiply({z_.terms, z_.terms, width_}, z_.on_half(z_part, term.is_odd[2]),
                     {plane + z_part * z_.terms * width_, width_}, {rows, width_});
            for (int x_part = 0; x_part < x_.parts; ++x_part, values += part_size_) {
                multiply({z_.terms, x_.terms, x_.padded_terms()},
                         {rows + x_part * x_.terms, width_}, x_.on_half(x_part, term.is_odd[0]),
                         {values, x_.padded_terms()});
            }
        }
    }
}

void CarlemanIntegral::assemble(const double* slab, const Primitive& gas, double* out) const {
    const double* inside = layout_.nodes(0).weight.data();
    const int nz = layout_.stored(2);
    for (int row = 0; row < layout_.rows(); ++row) {
        // The directions that the tables leave out are the others with vy and vz swapped.
        const int swapped = layout_.symmetry().swappable ? row % nz * nz + row / nz : row;
        const double* first = &gain_[row_in_gain_[row]];
        const double* second = &gain_[row_in_gain_[swapped]];
        for (std::ptrdiff_t j = 0; j < width_; ++j) {
            const int at = column_in_gain_[j];
            out[row * width_ + j] = 0.5 * inside[j] * (first[at] + second[at]);
        }
    }
    const double* of_sum = operands_[0].frequency.data();
    const double* of_difference = operands_[1].frequency.data();
    const auto peak = std::ranges::max_element(equilibrium_.span()) - equilibrium_.span().begin();
    const NetRate net_rate(tables_->kernel, gas, 0.5 * (of_sum[peak] - of_difference[peak]));
    HWY_DYNAMIC_DISPATCH(find_net_rates)
    (layout_, net_rate, slab, equilibrium_.data(), of_sum, of_difference, out);
}

}  // namespace parakin::kinetic
#endif
