#include "drivers/parareal/sequence.hpp"

#include "drivers/parareal/slices.hpp"
#include "parakin/core/error.hpp"

namespace parakin::parareal {

void Sequence::start() {
    run_start(problem_, exchange_, trajectory_.states[0]);
    settle(0);
}

void Sequence::step(const SliceObserver& observer) {
    const int n = trajectory_.completed + 1;
    States& states = trajectory_.states;
    const auto failure = run_slice(problem_, exchange_, n, true, states[n - 1], states[n]).failure;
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
