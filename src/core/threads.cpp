#include "core/threads.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <set>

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

// Places may overlap, and each processor counts once.
std::vector<int> processors_of(const std::vector<int>& places) {
    std::set<int> processors;
    for (const int place : places) {
        if (place < 0) continue;
        std::vector<int> ids(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, ids.data());
        processors.insert(ids.begin(), ids.end());
    }
    return {processors.begin(), processors.end()};
}

// A forked child has none of the team's threads, but GCC's OpenMP would wait for them for ever.
// So the threads end before each fork, and the next parallel region starts new ones.
void end_team_before_forks() {
    [[maybe_unused]] static const int registered =
        pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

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

int thread_count() { return std::min(omp_get_max_threads(), omp_get_thread_limit()); }

void set_thread_count(int count) { omp_set_num_threads(count); }

std::vector<int> allowed_processors() {
    // Once OpenMP binds threads, this thread's own mask shows only its own place.
    std::vector<int> places(omp_get_num_places());
    std::iota(places.begin(), places.end(), 0);
    std::vector<int> processors = processors_of(places);
#ifdef __linux__
    std::vector<cpu_set_t> mask(16);  // one holds 1,024 processors, and the kernel may count more
    const std::size_t bytes = mask.size() * sizeof(cpu_set_t);
    if (processors.empty() && sched_getaffinity(0, bytes, mask.data()) == 0) {
        for (int i = 0; i < std::ssize(mask) * CPU_SETSIZE; ++i) {
            if (CPU_ISSET_S(i, bytes, mask.data())) processors.push_back(i);
        }
    }
#endif
    if (processors.empty()) {
        for (int i = 0; i < omp_get_num_procs(); ++i) processors.push_back(i);
    }
    return processors;
}

bool threads_are_bound() { return omp_get_proc_bind() != omp_proc_bind_false; }

std::vector<int> used_processors() {
    std::vector<int> places(thread_count(), -1);
    if (threads_are_bound())
        run_team(thread_count(),
                 [&](Thread thread) { places[thread.index] = omp_get_place_num(); });
    const std::vector<int> processors = processors_of(places);
    return processors.empty() ? allowed_processors() : processors;
}

void run_team(int threads, const std::function<void(Thread)>& body) {
    const auto flushing = [&](Thread thread) {
        const FloatControl before = float_control();
        set_float_control(before | flush_bits);
        body(thread);
        set_float_control(before);
    };
    // Ranks simulated by SimGrid take turns on one thread, even within `body`, so a team of one
    // must open no OpenMP region.
    if (threads == 1 && omp_in_parallel() == 0) return flushing({0, 1});
    end_team_before_forks();
#pragma omp parallel num_threads(threads) default(none) shared(flushing)
    flushing({omp_get_thread_num(), omp_get_num_threads()});
}

}  // namespace parakin
