// The parareal iteration of one window. After the first guess V(n) = G V(n−1), iteration k does,
// for n = k..Ng:
//
//   in parallel:  Δ(n) = F V_old(n−1) − G V_old(n−1)
//   in order:     V(n) = G V(n−1) + Δ(n)
//
// The ranks share the first line. The second is the correction, and is formed as
// V(n) = F V_old(n−1) + (G V(n−1) − G V_old(n−1)), which is the fine result to the bit once the
// start has settled. In (F − G) + G, a thin gas would drown in the round-off of G.
//
// The two kinds of iteration differ in who corrects: the master, or each rank in turn.
#pragma once

#include <exception>
#include <functional>

#include "core/timers.hpp"
#include "drivers/driver.hpp"
#include "drivers/parareal/exchange.hpp"
#include "drivers/parareal/stopping.hpp"
#include "drivers/slices.hpp"

namespace parakin::drivers {

/// Keeps the first error for later, and skips all work after it.
class HeldError {
public:
    void attempt(const std::function<void()>& work);
    [[nodiscard]] bool holds() const { return static_cast<bool>(error_); }
    void rethrow() const;

private:
    std::exception_ptr error_;
};

/// The public members do what those of a Driver do.
class Iteration {
public:
    using PartDone = Driver::PartDone;

    struct Parts {
        Problem& problem;
        Exchange& exchange;
        Timers& timers;
        Trajectory& trajectory;
        PararealOptions options;
    };

    explicit Iteration(const Parts& parts);
    Iteration(const Iteration&) = delete;
    Iteration& operator=(const Iteration&) = delete;
    virtual ~Iteration() = default;

    /// A later window starts from the state and the items that it has.
    virtual void start() = 0;
    virtual void catch_up() {}
    virtual void resume() = 0;
    virtual void step(const PartDone& part_done) = 0;

    /// Converged, or at the limit of iterations.
    [[nodiscard]] bool done() const;
    [[nodiscard]] bool converged() const;
    [[nodiscard]] Partition partition() const;

protected:
    [[nodiscard]] bool is_master() const { return exchange_.rank() == 0; }
    /// In the first window, gives the master the initial data.
    void initialise();
    /// As Exchange::together. The wait for the other ranks counts as communication.
    void together(const std::function<void()>& work);
    /// Brings each item to the rank that reads it.
    void fetch_items(const Partition& partition);

    Problem& problem_;
    Exchange& exchange_;
    Timers& timers_;
    Trajectory& trajectory_;
    int slices_;
    PararealOptions options_;
    Together within_rank_ = [this](const auto& work) { exchange_.within_rank(work); };
};

}  // namespace parakin::drivers
