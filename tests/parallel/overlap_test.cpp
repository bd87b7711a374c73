// The first iteration, overlapped with the first guess, against the same on one rank in turn.
#include <gtest/gtest.h>

#include "decay.hpp"
#include "drivers/parareal/iteration.hpp"
#include "parakin/core/error.hpp"
#include "parallel/mpi_exchange.hpp"

namespace parakin::drivers {
namespace {

constexpr int slices = 8;

struct Course {
    int iterations = 1;
    int least_per_rank = 1;
    bool catches_up = false;
};

// The states, and then the successive errors.
std::vector<double> solve(Decay problem, Exchange& exchange, Course course) {
    Timers timers;
    Trajectory trajectory(1, slices);
    PararealOptions options{.tolerance = 0, .max_iterations = course.iterations};
    options.min_slices_per_rank = course.least_per_rank;
    Iteration iteration(problem, exchange, timers, trajectory, options);
    iteration.start();
    if (course.catches_up) iteration.catch_up();
    while (!iteration.done()) iteration.step({});
    std::vector<double> values(trajectory.states.all().begin(), trajectory.states.all().end());
    for (const Errors& errors : trajectory.errors)
        values.push_back(errors.complete ? errors.successive : -errors.successive);
    return values;
}

std::vector<double> overlapped(Decay problem, Course course = {}) {
    const parallel::Communicator world(MPI_COMM_WORLD);
    const parallel::Ranks ranks(world, 1);
    parallel::MpiExchange exchange(ranks, 2);
    problem.overlaps = true;
    return solve(problem, exchange, course);
}

TEST(Overlap, KeepsTheBitsWhateverFails) {
    std::array<Decay, 4> problems;
    problems[1].coarse_fails = [](int slice) { return slice % 3 == 1; };
    problems[2].fine_fails = [](int slice, bool exact) { return slice % 4 == 0 && !exact; };
    problems[3].least = 0.2;  // which the guess falls below in slice 6
    NoExchange alone;
    for (const Decay& problem : problems) {
        for (const Course course : {Course{0}, {1}, {3}, {2, 4}, {2, 8}, {2, 1, true}})
            EXPECT_EQ(overlapped(problem, course), solve(problem, alone, course));
    }
}

TEST(Overlap, NoRankGuessesBeyondItsSlices) {
    const parallel::Communicator world(MPI_COMM_WORLD);
    int guessed = 0, at_first_slice = 0;
    Decay problem;
    problem.coarse_fails = [&](int slice) {
        guessed = slice;
        return false;
    };
    problem.fine_fails = [&](int /*slice*/, bool /*exact*/) {
        at_first_slice = guessed;
        return false;
    };
    overlapped(problem);
    EXPECT_EQ(at_first_slice,
              Partition(slices, 1, world.size(), 1).slices_of(world.rank()).end - 1);
}

TEST(Overlap, AnErrorInAnySliceReachesAllRanks) {
    for (int bad = 1; bad <= slices; ++bad) {
        const auto fail = [bad](int slice, auto... /*exact*/) {
            return slice == bad ? throw RunError("stop") : false;
        };
        std::array<Decay, 2> problems;
        problems[0].coarse_fails = fail;
        problems[1].fine_fails = fail;
        for (const Decay& problem : problems) EXPECT_THROW(overlapped(problem), RunError);
    }
}

}  // namespace
}  // namespace parakin::drivers
