// The OpenMP team. No sum runs across threads, so results do not depend on which thread does what.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace parakin {

/// The indices begin, ..., end − 1.
struct Range {
    int begin = 0;
    int end = 0;

    [[nodiscard]] int size() const { return end - begin; }
    [[nodiscard]] bool contains(int i) const { return begin <= i && i < end; }
    bool operator==(const Range&) const = default;
};

/// Cuts 0, ..., work − 1 into `parts` nearly equal ranges, the longer ones first, and returns the
/// range with the number `part`.
Range share(int work, int parts, int part);

/// One thread's place in the team.
struct Thread {
    int index = 0;
    int count = 1;

    [[nodiscard]] Range share(int work) const { return parakin::share(work, count, index); }
    /// Calls body(i) for i = 0, ..., work − 1. Each thread takes the next few when it is free, so a
    /// core that is slowed down holds up no other. Suits long items whose memory is not tied to
    /// one thread.
    void share_on_demand(int work, const std::function<void(int)>& body) const;
    static void barrier();
};

int thread_count();
void set_thread_count(int count);

/// The processors that the team may run on.
std::vector<int> allowed_processors();
/// Whether OpenMP binds each thread to a place among the allowed processors.
bool threads_are_bound();
/// The processors of the places that the team's threads get. Unbound threads get all the allowed
/// processors.
std::vector<int> used_processors();

/// Runs `body`, which must not throw, on each of at most `threads` threads. Subnormal numbers are
/// flushed to zero meanwhile: the tails of a cold gas are full of them, and they stall many
/// processors.
void run_team(int threads, const std::function<void(Thread)>& body);

/// One workspace for each thread, allocated before the time loop.
template <class Workspace>
class PerThread {
public:
    /// `make` returns a std::unique_ptr<Workspace>.
    template <class Make>
    explicit PerThread(Make make) {
        for (int i = 0; i < thread_count(); ++i) items_.push_back(make());
    }

    /// Calls body(thread, workspace) on every thread.
    template <class Body>
    void run(Body body) {
        run_team(static_cast<int>(items_.size()),
                 [&](Thread thread) { body(thread, *items_[thread.index]); });
    }

    /// Calls body(i, workspace) for i = 0, ..., count − 1, shared among the threads.
    template <class Body>
    void for_each(int count, Body body) {
        run([&](Thread thread, Workspace& workspace) {
            const Range mine = thread.share(count);
            for (int i = mine.begin; i < mine.end; ++i) body(i, workspace);
        });
    }

    [[nodiscard]] const std::vector<std::unique_ptr<Workspace>>& all() const { return items_; }

private:
    std::vector<std::unique_ptr<Workspace>> items_;
};

}  // namespace parakin
