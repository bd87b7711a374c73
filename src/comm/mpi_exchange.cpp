#include "parakin/comm/mpi_exchange.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "parakin/core/error.hpp"

namespace parakin::comm {
namespace {

using parareal::SliceStore;

// Messages between two ranks arrive in order, so one tag serves them all.
constexpr int item_tag = 1;

// One state as an MPI type. Counts are then numbers of slices, which fit an int.
class StateType {
public:
    explicit StateType(std::size_t size) {
        if (std::cmp_greater(size, std::numeric_limits<int>::max())) {
            throw RunError("the moments of one time are too many for an MPI message");
        }
        MPI_Type_contiguous(static_cast<int>(size), MPI_DOUBLE, &type_);
        MPI_Type_commit(&type_);
    }
    StateType(const StateType&) = delete;
    StateType& operator=(const StateType&) = delete;
    ~StateType() { MPI_Type_free(&type_); }

    [[nodiscard]] MPI_Datatype get() const { return type_; }

private:
    MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

void wait_for(std::vector<MPI_Request> requests) {
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace

void MpiExchange::gather(const parareal::Partition& partition, std::size_t state_size,
                         std::span<double> jumps) {
    const StateType state(state_size);
    if (!communicator_.is_root()) {
        MPI_Gatherv(jumps.data(), partition.slices_of(rank()).size(), state.get(), nullptr, nullptr,
                    nullptr, state.get(), 0, communicator_.handle());
        return;
    }
    std::vector<int> counts;
    std::vector<int> offsets;
    for (int r = 0; r < ranks(); ++r) {
        counts.push_back(partition.slices_of(r).size());
        offsets.push_back(partition.slices_of(r).begin - partition.all().begin);
    }
    MPI_Gatherv(MPI_IN_PLACE, 0, state.get(), jumps.data(), counts.data(), offsets.data(),
                state.get(), 0, communicator_.handle());
}

void MpiExchange::broadcast(std::size_t state_size, std::span<double> states) {
    const StateType state(state_size);
    MPI_Bcast(states.data(), static_cast<int>(states.size() / state_size), state.get(), 0,
              communicator_.handle());
}

// Usually a rank sends one item and receives one, both at once. When fewer ranks take over the
// work, many items move left; a rank then sends first and receives into the buffers so freed, which
// keeps its memory at its share. It waits only on lower ranks for that, so the waits form no cycle.
void MpiExchange::move(SliceStore& store, const Moves& moves) {
    if (moves.empty()) return;
    Moves early;
    Moves late;
    Moves incoming;
    std::copy_if(moves.begin(), moves.end(), std::back_inserter(incoming),
                 [&](const auto& move) { return move.to == rank(); });
    for (const auto& move : moves) {
        if (move.from != rank()) continue;
        (move.to < rank() && incoming.size() > 1 ? early : late).push_back(move);
    }

    // A rank that ran out of memory among the messages would leave the others waiting.
    together([&] {
        store.reserve(store.held() + static_cast<int>(std::ssize(incoming) - std::ssize(early)));
    });

    std::vector<MPI_Request> pending = send(store, late);
    wait_for(send(store, early));
    for (const auto& move : early) store.assign(move.item, move.to, rank());
    receive(store, incoming);
    wait_for(std::move(pending));
    for (const auto& move : moves) store.assign(move.item, move.to, rank());
}

std::vector<MPI_Request> MpiExchange::send(const SliceStore& store, const Moves& moves) const {
    std::vector<MPI_Request> requests;
    for (const auto& move : moves) {
        const Buffer& item = *store.find(move.item);
        for (std::size_t at = 0; at < item.size(); at += piece_) {
            MPI_Isend(item.data() + at, static_cast<int>(std::min(piece_, item.size() - at)),
                      MPI_DOUBLE, move.to, item_tag, communicator_.handle(),
                      &requests.emplace_back());
        }
    }
    return requests;
}

void MpiExchange::receive(SliceStore& store, const Moves& moves) const {
    std::vector<MPI_Request> requests;
    for (const auto& move : moves) {
        Buffer item = store.take();
        for (std::size_t at = 0; at < item.size(); at += piece_) {
            MPI_Irecv(item.data() + at, static_cast<int>(std::min(piece_, item.size() - at)),
                      MPI_DOUBLE, move.from, item_tag, communicator_.handle(),
                      &requests.emplace_back());
        }
        store.put(move.item, std::move(item));
    }
    wait_for(std::move(requests));
}

}  // namespace parakin::comm
