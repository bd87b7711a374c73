// The relay on several ranks, against the same on one rank.
#include <gtest/gtest.h>

#include "decay.hpp"
#include "drivers/parareal/relayed.hpp"
#include "parakin/core/error.hpp"
#include "parallel/mpi_exchange.hpp"

namespace parakin::drivers {
namespace {

constexpr int slices = 12;

struct Course {
    PararealOptions options{.tolerance = 1e-9};
    bool catches_up = false;
    int pausing_rank = -1;  // whose pacer wants a pause all the time
};

// The states, and then the estimates.
std::vector<double> solve(const Decay& decay, Exchange& exchange, const Course& course) {
    RelayedDecay problem(decay, slices);
    Timers timers;
    Trajectory trajectory(1, slices);
    const Pacer pacer{.wants_pause = [&] { return exchange.rank() == course.pausing_rank; }};
    RelayedIteration iteration({problem, exchange, timers, trajectory, course.options}, problem,
                               pacer);
    iteration.start();
    if (course.catches_up) iteration.catch_up();
    while (!iteration.done()) iteration.step({});
    std::vector<double> values(trajectory.states.all().begin(), trajectory.states.all().end());
    for (const Errors& errors : trajectory.errors)
        values.push_back(errors.complete ? errors.estimate : -errors.estimate);
    return values;
}

std::vector<double> on_all_ranks(const Decay& decay, const Course& course = {}) {
    const parallel::Communicator world(MPI_COMM_WORLD);
    const parallel::Ranks ranks(world, 1);
    parallel::MpiExchange exchange(ranks, 2);
    return solve(decay, exchange, course);
}

TEST(Relay, KeepsTheBitsWhateverFailsOrPauses) {
    std::array<Decay, 4> problems;
    problems[1].coarse_fails = [](int slice) { return slice % 3 == 1; };
    problems[2].fine_fails = [](int slice, bool exact) { return slice % 4 == 0 && !exact; };
    problems[3].coarse_factor = -1.1;  // which diverges
    const std::array courses{Course{},
                             Course{{.tolerance = 0}},
                             Course{{.tolerance = 1e-3}},
                             Course{{.max_iterations = 2}},
                             Course{{.min_slices_per_rank = 5}},
                             Course{.catches_up = true},
                             Course{.pausing_rank = 0},
                             Course{.pausing_rank = 2}};
    NoExchange alone;
    for (const Decay& problem : problems) {
        for (const Course& course : courses)
            EXPECT_EQ(on_all_ranks(problem, course), solve(problem, alone, {course.options}));
    }
}

// The last rank holds up its first correction until the master says that it has begun the second
// iteration. Without an overlap that word could never come.
TEST(Relay, TheNextIterationBeginsBeforeTheCorrectionEnds) {
    constexpr double patience = 20;
    const parallel::Communicator world(MPI_COMM_WORLD);
    int solves = 0, predictions = 0, has_begun = 0;
    Decay problem;
    problem.fine_fails = [&](int slice, bool /*exact*/) {
        if (slice == 2 && ++solves == 2)
            MPI_Send(nullptr, 0, MPI_INT, world.size() - 1, 0, MPI_COMM_WORLD);
        return false;
    };
    problem.coarse_fails = [&](int slice) {
        if (slice < slices || ++predictions != 2) return false;
        for (const double start = wall_seconds();
             has_begun == 0 && wall_seconds() < start + patience;)
            MPI_Iprobe(0, 0, MPI_COMM_WORLD, &has_begun, MPI_STATUS_IGNORE);
        return false;
    };
    on_all_ranks(problem);
    if (world.rank() < world.size() - 1) return;
    MPI_Recv(nullptr, 0, MPI_INT, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    EXPECT_TRUE(has_begun);
}

TEST(Relay, AnErrorInAnySliceAndIterationReachesAllRanks) {
    for (int bad = 3; bad <= slices; ++bad) {
        for (const int turn : {1, 2, 3}) {
            int calls = 0;
            const auto fail = [&](int slice, auto... /*exact*/) {
                return slice == bad && ++calls == turn ? throw RunError("stop") : false;
            };
            std::array<Decay, 2> problems;
            problems[0].coarse_fails = fail;
            problems[1].fine_fails = fail;
            for (const Decay& problem : problems) {
                calls = 0;
                EXPECT_THROW(on_all_ranks(problem), RunError);
            }
        }
    }
}

}  // namespace
}  // namespace parakin::drivers
