#include "parallel/mpi_exchange.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "parakin/core/error.hpp"

namespace parakin::parallel {
namespace {

using drivers::SliceStore;

// Messages between two ranks arrive in order, so one tag serves them all. Only a report is
// expected ahead of its turn.
constexpr int item_tag = 1;
constexpr int report_tag = 2;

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

void wait_for(std::vector<MPI_Request>& requests) {
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace

void MpiExchange::gather(const drivers::Partition& partition, std::size_t state_size,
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

void MpiExchange::send(int to, std::span<const double> values) {
    Requests requests = begin_send(values, to);
    wait_for(requests);
}

void MpiExchange::receive(int from, std::span<double> values) {
    Requests requests = begin_receive(values, from);
    wait_for(requests);
}

void MpiExchange::report(std::span<const double> values) {
    MPI_Send(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, 0, report_tag,
             communicator_.handle());
}

void MpiExchange::expect_report(int from, std::span<double> values) {
    MPI_Irecv(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, from, report_tag,
              communicator_.handle(), &reports_.emplace_back());
}

bool MpiExchange::take_report(bool waits) {
    int arrived = 1;
    if (waits) MPI_Wait(&reports_.front(), MPI_STATUS_IGNORE);
    if (!waits) MPI_Test(&reports_.front(), &arrived, MPI_STATUS_IGNORE);
    if (arrived != 0) reports_.pop_front();
    return arrived != 0;
}

void MpiExchange::broadcast(std::size_t state_size, std::span<double> states) {
    const StateType state(state_size);
    MPI_Bcast(states.data(), static_cast<int>(states.size() / state_size), state.get(), 0,
              communicator_.handle());
}

// Usually a rank sends one item and receives one, both at once. When fewer ranks take over the
// work, many items move left. A rank then receives each into the buffer that a sent one has freed,
// which keeps its memory at its share; one spare buffer lets all ranks start at once. A rank waits
// only on lower ranks for a buffer, so the waits form no cycle.
void MpiExchange::move(SliceStore& store, const Moves& moves) {
    if (moves.empty()) return;
    Moves incoming;
    Moves outgoing;
    for (const auto& move : moves) {
        if (move.to == rank()) incoming.push_back(move);
        if (move.from == rank()) outgoing.push_back(move);
    }
    const auto rightward = std::stable_partition(
        outgoing.begin(), outgoing.end(), [&](const auto& move) { return move.to < rank(); });
    const int leftward = static_cast<int>(rightward - outgoing.begin());
    const int arriving = static_cast<int>(incoming.size());
    const int spare = std::min(arriving, std::max(1, arriving - leftward));

    // A rank that ran out of memory among the messages would leave the others waiting.
    together([&] { store.reserve(store.held() + spare); });

    std::vector<Requests> pending;
    pending.reserve(outgoing.size() + incoming.size());
    for (const auto& move : outgoing)
        pending.push_back(begin_send(store.find(move.item)->span(), move.to));
    for (int i = 0; i < arriving; ++i) {
        if (const int sent = i - spare; sent >= 0) {
            wait_for(pending[sent]);
            store.assign(outgoing[sent].item, outgoing[sent].to, rank());
        }
        Buffer item = store.take();
        pending.push_back(begin_receive(item.span(), incoming[i].from));
        store.put(incoming[i].item, std::move(item));
    }
    for (Requests& requests : pending) wait_for(requests);
    for (const auto& move : moves) store.assign(move.item, move.to, rank());
}

MpiExchange::Requests MpiExchange::begin_send(std::span<const double> item, int to) const {
    Requests requests;
    for (std::size_t at = 0; at < item.size(); at += piece_) {
        MPI_Isend(item.data() + at, static_cast<int>(std::min(piece_, item.size() - at)),
                  MPI_DOUBLE, to, item_tag, communicator_.handle(), &requests.emplace_back());
    }
    return requests;
}

MpiExchange::Requests MpiExchange::begin_receive(std::span<double> item, int from) const {
    Requests requests;
    for (std::size_t at = 0; at < item.size(); at += piece_) {
        MPI_Irecv(item.data() + at, static_cast<int>(std::min(piece_, item.size() - at)),
                  MPI_DOUBLE, from, item_tag, communicator_.handle(), &requests.emplace_back());
    }
    return requests;
}

}  // namespace parakin::parallel
