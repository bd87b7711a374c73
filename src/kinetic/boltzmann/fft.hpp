// Real Fourier transforms over the velocity grid, by FFTW.
#pragma once

#include <array>
#include <cstddef>

#include "parakin/core/axis.hpp"

struct fftw_plan_s;

namespace parakin::kinetic {

/// Values are in the order [vy][vz][vx]. A spectrum has Nvx/2 + 1 complex numbers in place of each
/// row. Arrays must be Buffers, for their alignment. Threads may transform at once.
class Fft {
public:
    explicit Fft(const std::array<Axis, 3>& axes);
    Fft(const Fft&) = delete;
    Fft& operator=(const Fft&) = delete;
    ~Fft();

    [[nodiscard]] std::size_t size() const { return size_; }
    /// The doubles in a spectrum.
    [[nodiscard]] std::size_t spectrum_size() const { return spectrum_size_; }

    /// Neither transform scales its result, and `backward` overwrites its spectrum.
    void forward(double* values, double* spectrum) const;
    void backward(double* spectrum, double* values) const;

private:
    std::size_t size_;
    std::size_t spectrum_size_;
    fftw_plan_s* forward_;
    fftw_plan_s* backward_;
};

}  // namespace parakin::kinetic
