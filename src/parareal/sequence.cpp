#include "parakin/parareal/sequence.hpp"

#include "parakin/core/error.hpp"

namespace parakin::parareal {

void Sequence::start() {
    problem_.initialise(trajectory_.states[0]);
    settle(0);
}

void Sequence::step(const SliceObserver& observer) {
    const int n = trajectory_.completed + 1;
    States& states = trajectory_.states;
    std::optional<std::string> failure;
    if (propagator_ == Propagator::fine) {
        failure = problem_.fine(n, true, states[n - 1], states[n]).failure;
    } else {
        const auto timer = timers_.measure(Phase::fluid);
        failure = problem_.coarse(n, states[n - 1], states[n]);
    }
    if (failure) throw RunError(*failure);
    settle(n);
    if (observer) observer(1);
}

void Sequence::settle(int slice) {
    trajectory_.completed = slice;
    for (SliceStore* store : problem_.stores()) {
        store->assign(slice, 0, 0);
        store->retire(slice, 0);
    }
}

}  // namespace parakin::parareal
