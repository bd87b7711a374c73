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

TimedProblem::TimedProblem(const advice::SliceCost& cost, double initial_data,
                           const std::vector<drivers::SliceStore>& stores, int slices,
                           Timers& timers)
    : cost_(cost), initial_data_(initial_data), slices_(slices), timers_(timers) {
    for (const drivers::SliceStore& real : stores) {
        drivers::SliceStore& store = stores_.emplace_back(real.empty_copy());
        const auto memory = folded_memory(store.item_size());
        for (int i = 0; i < 3 * store.items() + 2; ++i) store.recycle(Buffer::borrow(memory));
    }
}

void TimedProblem::initialise(drivers::State /*state*/, std::span<drivers::Item> /*items*/) {
    smpi_execute(initial_data_);
}

std::optional<std::string> TimedProblem::coarse(int /*slice*/, drivers::ConstState /*from*/,
                                                drivers::State /*to*/) {
    smpi_execute(cost_.fluid);
    return std::nullopt;
}

drivers::FineOutcome TimedProblem::fine(const drivers::Slice& /*slice*/) {
    for (const auto& [phase, seconds] : {std::pair{Phase::lift, cost_.lift},
                                         {Phase::kinetic, cost_.kinetic},
                                         {Phase::project, cost_.project}}) {
        const auto timer = timers_.measure(phase);
        smpi_execute(seconds);
    }
    return {};
}

void TimedProblem::correct(drivers::State /*state*/, drivers::ConstState /*correction*/) const {
    smpi_execute(cost_.correct);
}

void TimedProblem::hand_over(int /*slice*/, drivers::ConstState /*state*/) {
    smpi_execute(cost_.lift);
}

void TimedProblem::open_window(int first, int slices) {
    for (drivers::SliceStore& store : stores_)
        store.restart(slices, first + slices < slices_ ? std::set{slices} : std::set<int>());
}

std::vector<drivers::SliceStore*> TimedProblem::stores() {
    std::vector<drivers::SliceStore*> all;
    all.reserve(stores_.size());
    for (drivers::SliceStore& store : stores_) all.push_back(&store);
    return all;
}

bool TimedCorrector::advance(int /*slice*/, const Buffer& /*from*/, Buffer& /*to*/) {
    smpi_execute(cost_.fluid);
    return true;
}

void TimedCorrector::correct(const drivers::Movement& /*movement*/, Buffer& /*memory*/,
                             Buffer& /*result*/) {
    smpi_execute(cost_.correct);
}

}  // namespace parakin::benchmark
