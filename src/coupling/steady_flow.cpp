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
    scales_.fill_initial(f());
}

// The stores lend their items, so nothing is copied.
void SteadyFlow::measure(drivers::State state) {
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
