#include "parallel/mpi_group.hpp"

#include <algorithm>
#include <numeric>

namespace parakin::parallel {

// On a ring of two both neighbours are one rank, so the tag tells which way a message goes.
void MpiGroup::start(grid::Channel channel, const grid::Messages& halo) {
    std::vector<MPI_Request>& requests = pending(channel);
    const auto tag = [&](int towards) { return 2 * static_cast<int>(channel) + towards; };
    for (int side = 0; side < 2; ++side) {
        if (!halo.neighbours[side]) continue;
        const std::size_t size = halo.sent[side].size();
        for (std::size_t at = 0; at < size; at += piece_) {
            const int count = static_cast<int>(std::min(piece_, size - at));
            MPI_Irecv(&halo.received[side][at], count, MPI_DOUBLE, *halo.neighbours[side],
                      tag(1 - side), ranks_.handle(), &requests.emplace_back());
            MPI_Isend(&halo.sent[side][at], count, MPI_DOUBLE, *halo.neighbours[side], tag(side),
                      ranks_.handle(), &requests.emplace_back());
        }
    }
}

void MpiGroup::poll(grid::Channel channel) {
    std::vector<MPI_Request>& requests = pending(channel);
    if (requests.empty()) return;
    int done = 0;
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
    if (done != 0) requests.clear();
}

void MpiGroup::finish(grid::Channel channel) {
    std::vector<MPI_Request>& requests = pending(channel);
    if (requests.empty()) return;
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    requests.clear();
}

void MpiGroup::trade(std::span<const grid::Parcel<const double>> sent,
                     std::span<const grid::Parcel<double>> received) {
    constexpr int tag = 2 * (static_cast<int>(grid::Channel::deep_slabs) + 1);
    std::vector<MPI_Request> requests;
    const auto post = [&](const auto& parcels, auto call) {
        for (const auto& [rank, values] : parcels) {
            for (std::size_t at = 0; at < values.size(); at += piece_)
                call(&values[at], static_cast<int>(std::min(piece_, values.size() - at)),
                     MPI_DOUBLE, rank, tag, ranks_.handle(), &requests.emplace_back());
        }
    };
    post(received, MPI_Irecv);
    post(sent, MPI_Isend);
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void MpiGroup::gather(std::span<const double> block, std::span<const int> counts,
                      std::span<double> whole) {
    offsets_.resize(size());
    std::exclusive_scan(counts.begin(), counts.end(), offsets_.begin(), 0);
    MPI_Allgatherv(block.data(), counts[rank()], MPI_DOUBLE, whole.data(), counts.data(),
                   offsets_.data(), MPI_DOUBLE, ranks_.handle());
}

}  // namespace parakin::parallel
