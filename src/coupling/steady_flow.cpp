#include "coupling/steady_flow.hpp"

#include <utility>

namespace parakin::coupling {

void SteadyFlow::initialise() {
    together_([&] {
        for (drivers::SliceStore* store : scales_.stores()) {
            store->put(0, store->take());
            store->assign(0, 0, 0);
        }
    });
    begin();
    solver_.take_best(f());
}

// An iterate need not have the totals of the initial data, so those are built again.
void SteadyFlow::resume() {
    begin();
    solver_.go_on_from(f());
}

void SteadyFlow::begin() {
    solver_.begin([&](velocity::Distribution initial) { scales_.fill_initial(initial); });
}

// The stores lend their items, so nothing is copied.
void SteadyFlow::measure(drivers::State state) {
    solver_.fill_guests(f());
    const std::vector<drivers::SliceStore*> stores = scales_.stores();
    std::vector<drivers::Item> items(stores.size());
    const auto swap_items = [&] {
        for (std::size_t s = 0; s < stores.size(); ++s) std::swap(items[s].left, stores[s]->at(0));
    };
    swap_items();
    scales_.measure_start(state, items);
    swap_items();
}

}  // namespace parakin::coupling
