#include "core/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <limits>
#include <new>

#include "core/threads.hpp"

namespace parakin {
namespace {

// Two cache lines, since processors fetch them in pairs and threads must not share one.
constexpr std::size_t alignment = 128;
constexpr std::size_t huge_page = std::size_t{2} << 20U;

std::size_t round_up(std::size_t bytes, std::size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

// Each thread zeroes the part that it will work on, which puts those pages on its memory node.
void first_touch(double* data, std::size_t size) {
    run_team(thread_count(), [&](Thread thread) {
        const std::size_t part = size / thread.count + 1;
        const std::size_t begin = std::min(size, part * thread.index);
        std::fill(data + begin, data + std::min(size, begin + part), 0.0);
    });
}

}  // namespace

Buffer::Buffer(std::size_t size) {
    if (size > std::numeric_limits<std::size_t>::max() / 16) throw std::bad_alloc();
    const std::size_t bytes = size * sizeof(double);
    if (bytes < 2 * huge_page) {
        const auto release = [](double* data, std::size_t) {
            ::operator delete(data, std::align_val_t{alignment});
        };
        void* memory = ::operator new(round_up(bytes, alignment), std::align_val_t{alignment});
        data_ = {static_cast<double*>(memory), Release{release, size}};
        std::fill_n(data(), size, 0.0);
        return;
    }
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    const auto unmap = [](double* data, std::size_t count) {
        munmap(data, count * sizeof(double));
    };
    data_ = {static_cast<double*>(memory), Release{unmap, size}};
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);  // a hint: a pass strides across many small pages
#endif
    first_touch(data(), size);
}

Buffer Buffer::borrow(std::span<double> memory) {
    Buffer buffer;
    buffer.data_ = {memory.data(), Release{[](double*, std::size_t) {}, memory.size()}};
    return buffer;
}

}  // namespace parakin
