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
    /// A view of memory that the caller owns, and that the buffer never frees.
    static Buffer borrow(std::span<double> memory);

    [[nodiscard]] double* data() { return data_.get(); }
    [[nodiscard]] const double* data() const { return data_.get(); }
    [[nodiscard]] std::size_t size() const { return data_ ? data_.get_deleter().size : 0; }
    [[nodiscard]] std::span<double> span() { return {data(), size()}; }
    [[nodiscard]] std::span<const double> span() const { return {data(), size()}; }
    double& operator[](std::size_t i) { return data()[i]; }
    const double& operator[](std::size_t i) const { return data()[i]; }

private:
    struct Release {
        void (*action)(double* data, std::size_t size);
        std::size_t size;
        void operator()(double* data) const { action(data, size); }
    };

    std::unique_ptr<double, Release> data_{nullptr, Release{nullptr, 0}};
};

}  // namespace parakin
