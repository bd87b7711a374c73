#include "drivers/march/march.hpp"

#include "parakin/core/error.hpp"

namespace parakin::drivers {

void March::start() {
    run_start(problem_, trajectory_.states[0], together_);
    complete(0);
}

void March::step(const PartDone& part_done) {
    const int n = trajectory_.completed + 1;
    States& states = trajectory_.states;
    const auto failure = run_slice(problem_, n, true, states[n - 1], states[n], together_).failure;
    if (failure) throw RunError(*failure);
    complete(n);
    if (part_done) part_done(1);
}

void March::complete(int slice) {
    trajectory_.completed = slice;
    for (SliceStore* store : problem_.stores()) {
        store->assign(slice, 0, 0);
        store->retire(slice, 0);
    }
}

}  // namespace parakin::drivers
