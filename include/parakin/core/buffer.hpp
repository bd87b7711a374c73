// Memory for the kernels: aligned for any vector, and zeroed by the threads that will use it.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace parakin {

class Buffer {
public:
    Buffer() = default;
    explicit Buffer(std::size_t size);

    [[nodiscard]] double* data() { return data_.get(); }
    [[nodiscard]] const double* data() const { return data_.get(); }
    [[nodiscard]] std::size_t size() const { return data_ ? size_ : 0; }
    [[nodiscard]] std::span<double> span() { return {data(), size()}; }
    [[nodiscard]] std::span<const double> span() const { return {data(), size()}; }
    double& operator[](std::size_t i) { return data()[i]; }
    const double& operator[](std::size_t i) const { return data()[i]; }

private:
    struct Release {
        std::size_t mapped_bytes;  ///< 0 for heap memory
        void operator()(double* data) const;
    };

    std::unique_ptr<double, Release> data_{nullptr, Release{0}};
    std::size_t size_ = 0;
};

}  // namespace parakin
