#include "parakin/core/threads.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace parakin {
namespace {

#if defined(__SSE2__)
using FloatControl = unsigned;
constexpr FloatControl flush_bits = 0x8040;  // flush to zero, denormals are zero
FloatControl float_control() { return _mm_getcsr(); }
void set_float_control(FloatControl value) { _mm_setcsr(value); }
#elif defined(__aarch64__)
using FloatControl = std::uint64_t;
constexpr FloatControl flush_bits = FloatControl{1} << 24U;
FloatControl float_control() {
    FloatControl value = 0;
    asm volatile("mrs %0, fpcr" : "=r"(value));
    return value;
}
void set_float_control(FloatControl value) { asm volatile("msr fpcr, %0" : : "r"(value)); }
#else
using FloatControl = unsigned;
constexpr FloatControl flush_bits = 0;
FloatControl float_control() { return 0; }
void set_float_control(FloatControl /*value*/) {}
#endif

}  // namespace

Range share(int work, int parts, int part) {
    const int chunk = work / parts;
    const int remainder = work % parts;
    const int begin = part * chunk + std::min(part, remainder);
    return {begin, begin + chunk + (part < remainder ? 1 : 0)};
}

void Thread::share_on_demand(int work, const std::function<void(int)>& body) const {
    constexpr int portions = 8;  // for each thread
#pragma omp for schedule(dynamic, std::max(1, work / (portions * count))) nowait
    for (int i = 0; i < work; ++i) body(i);
}

void Thread::barrier() {
#pragma omp barrier
}

int thread_count() { return omp_get_max_threads(); }

void set_thread_count(int count) { omp_set_num_threads(count); }

std::vector<int> allowed_processors() {
    std::vector<int> processors;
    // Once OpenMP binds threads, this thread's own mask shows only its own place.
    for (int place = 0; place < omp_get_num_places(); ++place) {
        const std::size_t known = processors.size();
        processors.resize(known + omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, processors.data() + known);
    }
#ifdef __linux__
    cpu_set_t mask;
    if (processors.empty() && sched_getaffinity(0, sizeof(mask), &mask) == 0) {
        for (int i = 0; i < CPU_SETSIZE; ++i) {
            if (CPU_ISSET(i, &mask)) processors.push_back(i);
        }
    }
#endif
    if (processors.empty()) {
        for (int i = 0; i < omp_get_num_procs(); ++i) processors.push_back(i);
    }
    return processors;
}

void run_team(int threads, const std::function<void(Thread)>& body) {
#pragma omp parallel num_threads(threads) default(none) shared(body)
    {
        const FloatControl before = float_control();
        set_float_control(before | flush_bits);
        body({omp_get_thread_num(), omp_get_num_threads()});
        set_float_control(before);
    }
}

}  // namespace parakin
