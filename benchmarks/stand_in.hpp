// Stand-ins for simulated runs whose distributions would not fit in one machine. The iteration and
// the exchange are the real ones; a slice costs its measured time, and messages have their real
// sizes.
#pragma once

#include <vector>

#include "advice/cost/cost.hpp"
#include "core/timers.hpp"
#include "drivers/parareal/corrector.hpp"
#include "parallel/mpi_exchange.hpp"

namespace parakin::benchmark {

/// Memory of any size that SimGrid folds onto a few pages, and never copies.
std::span<double> folded_memory(std::size_t size);

/// A problem whose state is one number, and which never converges.
class TimedProblem final : public drivers::Problem {
public:
    /// `initial_data` is in seconds. `stores` are like those of the real problem, and `slices` are
    /// those of the whole run.
    TimedProblem(const advice::SliceCost& cost, double initial_data,
                 const std::vector<drivers::SliceStore>& stores, int slices, Timers& timers);

    [[nodiscard]] std::size_t state_size() const override { return 1; }
    void initialise(drivers::State state, std::span<drivers::Item> items) override;
    std::optional<std::string> coarse(int slice, drivers::ConstState from,
                                      drivers::State to) override;
    drivers::FineOutcome fine(const drivers::Slice& slice) override;
    [[nodiscard]] bool admissible(drivers::ConstState /*state*/) const override { return true; }
    void correct(drivers::State state, drivers::ConstState correction) const override;
    [[nodiscard]] double distance(drivers::ConstState /*a*/,
                                  drivers::ConstState /*b*/) const override {
        return 1;
    }
    std::vector<drivers::SliceStore*> stores() override;
    void hand_over(int slice, drivers::ConstState state) override;
    void open_window(int first, int slices) override;

private:
    advice::SliceCost cost_;
    double initial_data_;  ///< seconds
    std::vector<drivers::SliceStore> stores_;
    int slices_;
    Timers& timers_;
};

/// The relay's part of a timed problem, whose last store is the memory.
class TimedCorrector final : public drivers::Corrector {
public:
    TimedCorrector(const advice::SliceCost& cost, TimedProblem& problem)
        : cost_(cost), memory_(*problem.stores().back()) {}

    bool advance(int slice, const Buffer& from, Buffer& to) override;
    void correct(const drivers::Movement& movement, Buffer& memory, Buffer& result) override;
    [[nodiscard]] drivers::SliceStore& memory() override { return memory_; }
    void read_state(Buffer& /*item*/, drivers::State /*state*/) override {}
    [[nodiscard]] double distance(const Buffer& /*a*/, const Buffer& /*b*/) override { return 1; }

private:
    advice::SliceCost cost_;
    drivers::SliceStore& memory_;
};

/// Sends each one-number state as a message of the real state's size. What involves all
/// ranks of the job takes one `meeting` of a group in space longer, in seconds.
class InflatedExchange final : public drivers::Exchange {
public:
    InflatedExchange(const parallel::Ranks& ranks, std::size_t real_size, int slices,
                     double meeting)
        : real_(ranks),
          meeting_(meeting),
          real_size_(real_size),
          payload_(folded_memory(real_size * (slices + 1))) {}

    [[nodiscard]] int rank() const override { return real_.rank(); }
    [[nodiscard]] int ranks() const override { return real_.ranks(); }
    void gather(const drivers::Partition& partition, std::size_t /*state_size*/,
                std::span<double> /*jumps*/) override {
        real_.gather(partition, real_size_, payload_);
    }
    void send(int to, std::span<const double> values) override { real_.send(to, values); }
    void receive(int from, std::span<double> values) override { real_.receive(from, values); }
    void report(std::span<const double> values) override { real_.report(values); }
    void expect_report(int from, std::span<double> values) override {
        real_.expect_report(from, values);
    }
    bool take_report(bool waits) override { return real_.take_report(waits); }
    void share_report(std::span<double> values) override { real_.share_report(values); }
    void broadcast(std::size_t /*state_size*/, std::span<double> states) override {
        real_.broadcast(real_size_, payload_.first(states.size() * real_size_));
    }
    void maximum(std::span<double> values) override {
        smpi_execute(meeting_);
        real_.maximum(values);
    }
    void maximum_within_rank(std::span<double> /*values*/) override { smpi_execute(meeting_); }
    void move(drivers::SliceStore& store,
              const std::vector<drivers::SliceStore::Move>& moves) override {
        real_.move(store, moves);
    }
    void together(const std::function<void()>& work) override {
        real_.together(work);
        smpi_execute(meeting_);
    }
    void within_rank(const std::function<void()>& work) override {
        work();
        smpi_execute(meeting_);
    }

private:
    parallel::MpiExchange real_;
    double meeting_;
    std::size_t real_size_;
    std::span<double> payload_;
};

}  // namespace parakin::benchmark
