#include "kinetic/boltzmann/radial.hpp"

#include <algorithm>
#include <utility>

#include "kinetic/boltzmann/net_rate.hpp"

namespace parakin::kinetic {
namespace {

void clear(Buffer& buffer) { std::fill_n(buffer.data(), buffer.size(), 0.0); }

// ahead = f · phase and behind = f · conj(phase), for one row of modes, where phase = across ·
// along. The arithmetic is real, so that the compiler vectorises it and both results share their
// products.
void shift_row(int modes, std::complex<double> across, const std::complex<double>* __restrict along,
               const double* __restrict f, double* __restrict ahead, double* __restrict behind) {
    for (int x = 0; x < modes; ++x) {
        const double c = across.real() * along[x].real() - across.imag() * along[x].imag();
        const double s = across.real() * along[x].imag() + across.imag() * along[x].real();
        const double re = f[2 * x], im = f[2 * x + 1];
        ahead[2 * x] = c * re - s * im;
        ahead[2 * x + 1] = c * im + s * re;
        behind[2 * x] = c * re + s * im;
        behind[2 * x + 1] = c * im - s * re;
    }
}

}  // namespace

RadialIntegral::RadialIntegral(std::shared_ptr<const RadialTables> tables,
                               const velocity::Layout& layout)
    : tables_(std::move(tables)), layout_(layout) {
    for (int a = 0; a < 3; ++a) {
        factors_[a].resize(tables_->cells[a]);
        shifted_[a].resize(tables_->cells[a]);
    }
    for (Buffer* values : {&f_, &equilibrium_, &ahead_, &behind_, &product_})
        *values = Buffer(tables_->fft.size());
    for (Buffer* spectrum : {&f_spectrum_, &ahead_spectrum_, &behind_spectrum_, &gain_spectrum_}) {
        *spectrum = Buffer(tables_->fft.spectrum_size());
    }
}

void RadialIntegral::evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                              double* out) {
    const Fft& fft = tables_->fft;
    unpack(slab, maxwellian);
    fft.forward(f_.data(), f_spectrum_.data());

    clear(gain_spectrum_);
    for (const RadialTables::Radius& radius : tables_->radii) {
        clear(product_);
        for (const RadialTables::Shift& shift : radius.shifts) {
            shift_spectrum(shift);
            fft.backward(ahead_spectrum_.data(), ahead_.data());
            fft.backward(behind_spectrum_.data(), behind_.data());
            add_product(shift);
        }
        fft.forward(product_.data(), ahead_spectrum_.data());
        add_weighted(radius.gain, ahead_spectrum_, gain_spectrum_);
    }
    Buffer& gain = product_;
    fft.backward(gain_spectrum_.data(), gain.data());

    Buffer& frequency = ahead_;
    Buffer& equilibrium_frequency = behind_;
    collision_frequency(f_spectrum_, frequency);
    fft.forward(equilibrium_.data(), f_spectrum_.data());
    collision_frequency(f_spectrum_, equilibrium_frequency);

    const std::span<const double> equilibrium = equilibrium_.span();
    const auto peak = std::ranges::max_element(equilibrium) - equilibrium.begin();
    const NetRate net_rate(tables_->kernel, maxwellian.state(), equilibrium_frequency[peak]);
    const int nz = layout_.stored(2);
    const velocity::Nodes& nodes = layout_.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        double* column = out + nodes.position(j);
        for (int row = 0, k = j; row < layout_.rows(); ++row, k += nodes.axis.cells) {
            const Vector3 velocity{nodes.centre[nodes.position(j)], layout_.vy_of(row),
                                   layout_.nodes(2).centre[row % nz]};
            column[row * layout_.width()] = net_rate(velocity, gain[k], {f_[k], frequency[k]},
                                                     {equilibrium_[k], equilibrium_frequency[k]});
        }
    }
}

// Takes f and M into the order of the transforms.
void RadialIntegral::unpack(const double* slab, const velocity::Maxwellian& maxwellian) {
    const auto [nx, ny, nz] = tables_->cells;
    for (int a = 0; a < 3; ++a) {
        for (int j = 0; j < tables_->cells[a]; ++j) {
            factors_[a][j] = (a == 0 ? maxwellian.scale() : 1) *
                             maxwellian.factor(a)[layout_.nodes(a).position(j)];
        }
    }
    for (int j = 0; j < nx; ++j) {
        const double* column = slab + layout_.nodes(0).position(j);
        for (std::ptrdiff_t row = 0; row < layout_.rows(); ++row) {
            f_[row * nx + j] = column[row * layout_.width()];
            equilibrium_[row * nx + j] =
                factors_[0][j] * factors_[1][row / nz] * factors_[2][row % nz];
        }
    }
}

void RadialIntegral::shift_spectrum(const RadialTables::Shift& shift) {
    const int modes = tables_->cells[0] / 2 + 1;
    std::ptrdiff_t at = 0;
    for (const std::complex<double> y : shift.phases[1]) {
        for (const std::complex<double> z : shift.phases[2]) {
            shift_row(modes, y * z, shift.phases[0].data(), &f_spectrum_[at], &ahead_spectrum_[at],
                      &behind_spectrum_[at]);
            at += 2 * modes;
        }
    }
}

// M factors, so its two shifts need no transforms: they are short convolutions along each axis.
void RadialIntegral::add_product(const RadialTables::Shift& shift) {
    for (int a = 0; a < 3; ++a) {
        const int count = tables_->cells[a];
        const double* stencil = shift.stencils[a].data() + count;
        for (int j = 0; j < count; ++j) {
            double ahead = 0, behind = 0;
            for (int i = 0; i < count; ++i) {
                ahead += stencil[j - i] * factors_[a][i];
                behind += stencil[i - j] * factors_[a][i];
            }
            shifted_[a][j] = ahead * behind;
        }
    }
    const int nx = tables_->cells[0];
    const double weight = shift.weight;
    const double* __restrict along = shifted_[0].data();
    const double* __restrict ahead = ahead_.data();
    const double* __restrict behind = behind_.data();
    double* __restrict product = product_.data();
    for (const double y : shifted_[1]) {
        for (const double z : shifted_[2]) {
            for (int x = 0; x < nx; ++x)
                product[x] += weight * (ahead[x] * behind[x] - y * z * along[x]);
            ahead += nx;
            behind += nx;
            product += nx;
        }
    }
}

void RadialIntegral::add_weighted(const std::vector<double>& weights, const Buffer& spectrum,
                                  Buffer& sum) const {
    for (std::size_t k = 0; k < sum.size(); ++k)
        sum[k] += weights[tables_->squares[k / 2]] * spectrum[k];
}

void RadialIntegral::collision_frequency(const Buffer& spectrum, Buffer& values) {
    clear(gain_spectrum_);
    add_weighted(tables_->loss, spectrum, gain_spectrum_);
    tables_->fft.backward(gain_spectrum_.data(), values.data());
}

}  // namespace parakin::kinetic
