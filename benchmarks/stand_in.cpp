#include "stand_in.hpp"

#include <map>

namespace parakin::benchmark {

std::span<double> folded_memory(std::size_t size) {
    static std::map<std::size_t, double*> blocks;  // the simulated ranks share them
    double*& block = blocks[size];
    if (block == nullptr)
        block = static_cast<double*>(smpi_shared_malloc(size * sizeof(double), __FILE__, __LINE__));
    return {block, size};
}

TimedProblem::TimedProblem(const coupling::SliceCost& cost,
                           std::vector<parareal::SliceStore> stores, Timers& timers)
    : cost_(cost), stores_(std::move(stores)), timers_(timers) {
    for (parareal::SliceStore& store : stores_) {
        const auto memory = folded_memory(store.item_size());
        for (int i = 0; i < store.items() + 2; ++i) store.recycle(Buffer::borrow(memory));
    }
}

void TimedProblem::initialise(parareal::State /*state*/) {
    smpi_execute(cost_.lift + cost_.project);
    file_items(0);
}

std::optional<std::string> TimedProblem::coarse(int /*slice*/, parareal::ConstState /*from*/,
                                                parareal::State /*to*/) {
    smpi_execute(cost_.fluid);
    return std::nullopt;
}

parareal::FineOutcome TimedProblem::fine(int slice, bool /*exact*/, parareal::ConstState /*from*/,
                                         parareal::State /*to*/) {
    for (const auto& [phase, seconds] : {std::pair{Phase::lift, cost_.lift},
                                         {Phase::kinetic, cost_.kinetic},
                                         {Phase::project, cost_.project}}) {
        const auto timer = timers_.measure(phase);
        smpi_execute(seconds);
    }
    file_items(slice);
    return {};
}

void TimedProblem::correct(parareal::State /*state*/, parareal::ConstState /*correction*/) const {
    smpi_execute(cost_.correct);
}

std::vector<parareal::SliceStore*> TimedProblem::stores() {
    std::vector<parareal::SliceStore*> all;
    all.reserve(stores_.size());
    for (parareal::SliceStore& store : stores_) all.push_back(&store);
    return all;
}

void TimedProblem::file_items(int slice) {
    for (parareal::SliceStore& store : stores_) store.put(slice, store.take());
}

}  // namespace parakin::benchmark
