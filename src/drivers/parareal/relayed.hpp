// The iteration for a coarse propagator that carries all that F does. Such items are too large to
// gather, so each rank corrects its own slices, and passes the result to the next rank: a relay.
//
// A rank starts on the next iteration as soon as it has passed the baton, so the correction
// overlaps that iteration, as the first guess overlaps the first. On one slice for each rank, K
// iterations then take K times F and G, and one run of G through all slices.
//
// No rank works in vain. Once a slice has changed by more than the tolerance, another iteration is
// certain. The ranks before that slice wait for this news, or else for the last rank's verdict.
//
// The ranks meet only when a step ends: at convergence, or when a pacer wants a pause. The bits
// depend neither on the pauses nor on the ranks.
//
// If the changes grow or stall, the iteration is given up, and each further step runs one slice on
// the master.
#pragma once

#include <deque>
#include <map>

#include "drivers/parareal/baton.hpp"
#include "drivers/parareal/corrector.hpp"
#include "drivers/parareal/iteration.hpp"

namespace parakin::drivers {

/// The master may be this many iterations ahead of the errors that it knows.
inline constexpr int relay_lead = 3;

/// Whether a relay with these errors has been given up. It has, `relay_lead` iterations after the
/// first setback, since by then the master is sure to know.
bool runs_in_order(std::span<const Errors> errors);

class RelayedIteration final : public Iteration {
public:
    /// The corrector and the pacer must outlive the iteration.
    RelayedIteration(const Parts& parts, Corrector& corrector, const Pacer& pacer);

    /// Leaves the first guess to `step` or to `catch_up`.
    void start() override;
    void catch_up() override;
    void resume() override;
    void step(const PartDone& part_done) override;

private:
    /// What this rank has of a slice besides its start.
    struct Work {
        Buffer fine;    ///< F of the start
        Buffer coarse;  ///< G of the start
        bool has_fine = false;
        bool has_coarse = false;  ///< G has run from this start
        bool coarse_failed = false;
    };

    /// One step's division of the slices, and what it has found so far.
    struct Course {
        Partition partition;
        Range mine;
        int last_rank;
        std::vector<double> solved;  ///< 1 for each slice that F has run on this rank
        std::deque<Baton> reports;   ///< of the step's iterations; the master's are on their way
        int adopted = 0;             ///< of those, by the trajectory
        double lap_start;
        HeldError error;
    };

    Course begin_course();
    void end_course(Course& course);
    void guess(Course& course);
    void iterate(Course& course, const PartDone& part_done);
    void solve(Course& course, int iteration, const PartDone& part_done);
    void solve_slice(Course& course, int slice, bool exact);
    Baton receive_baton(Course& course, int iteration);
    void correct(Range slices, int iteration, Baton& baton);
    void correct_slice(int slice, Baton& baton);
    bool pass_baton(Course& course, int iteration, Baton& baton);
    void conclude(Course& course, int iteration, Baton& baton);
    void take_reports(Course& course, int needed);
    void adopt(const Baton& report);
    void step_in_order();

    void advance_coarse(int slice, const Buffer& from, Buffer& to);
    void send(int to, std::span<const double> values);
    void receive(int from, std::span<double> values);

    Corrector& corrector_;
    const Pacer& pacer_;
    SliceStore& starts_;  ///< item n is the end of slice n, and is held by the rank of slice n + 1
    bool guessed_ = false;
    std::map<int, Work> work_;
    Buffer passed_;  ///< the item on its way through the correction
    Buffer spare_;
    std::vector<double> state_;
};

}  // namespace parakin::drivers
