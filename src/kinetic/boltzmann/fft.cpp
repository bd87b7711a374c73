#include "kinetic/boltzmann/fft.hpp"

#include <fftw3.h>

#include "core/buffer.hpp"

namespace parakin::kinetic {
namespace {

fftw_complex* as_complex(double* values) { return reinterpret_cast<fftw_complex*>(values); }

}  // namespace

// FFTW_ESTIMATE chooses a plan without timing any, so the bits are the same in every run and on
// every rank.
Fft::Fft(const std::array<Axis, 3>& axes) {
    const int nx = axes[0].cells, ny = axes[1].cells, nz = axes[2].cells;
    size_ = std::size_t{1} * ny * nz * nx;
    spectrum_size_ = std::size_t{2} * ny * nz * (nx / 2 + 1);
    Buffer values(size_);
    Buffer spectrum(spectrum_size_);
    forward_ =
        fftw_plan_dft_r2c_3d(ny, nz, nx, values.data(), as_complex(spectrum.data()), FFTW_ESTIMATE);
    backward_ =
        fftw_plan_dft_c2r_3d(ny, nz, nx, as_complex(spectrum.data()), values.data(), FFTW_ESTIMATE);
}

Fft::~Fft() {
    fftw_destroy_plan(forward_);
    fftw_destroy_plan(backward_);
}

void Fft::forward(double* values, double* spectrum) const {
    fftw_execute_dft_r2c(forward_, values, as_complex(spectrum));
}

void Fft::backward(double* spectrum, double* values) const {
    fftw_execute_dft_c2r(backward_, as_complex(spectrum), values);
}

}  // namespace parakin::kinetic
