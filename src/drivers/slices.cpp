#include "drivers/slices.hpp"

#include <utility>

namespace parakin::drivers {

void run_start(Problem& problem, State state, const Together& together) {
    const std::vector<SliceStore*> stores = problem.stores();
    std::vector<Item> items;
    together([&] {
        for (SliceStore* store : stores) items.push_back({nullptr, store->take()});
    });
    problem.initialise(state, items);
    for (std::size_t s = 0; s < stores.size(); ++s) stores[s]->put(0, std::move(items[s].left));
}

FineOutcome run_slice(Problem& problem, int slice, bool exact, ConstState from, State to,
                      const Together& together) {
    const std::vector<SliceStore*> stores = problem.stores();
    std::vector<Item> items;
    together([&] {
        for (SliceStore* store : stores) {
            const std::optional<int> item = store->item_for(slice);
            if (exact && item == slice - 1) {
                items.push_back({nullptr, store->claim(*item)});
            } else {
                items.push_back({item ? store->find(*item) : nullptr, store->take()});
            }
        }
    });
    FineOutcome outcome = problem.fine({slice, exact, from, to, items});
    for (std::size_t s = 0; s < stores.size(); ++s) {
        if (outcome.failure) {
            stores[s]->recycle(std::move(items[s].left));
        } else {
            stores[s]->put(slice, std::move(items[s].left));
        }
    }
    return outcome;
}

}  // namespace parakin::drivers
