// A job's ranks, split into space and time. Neighbours in space talk in every step, so they have
// consecutive ranks, and share a node where they can.
#pragma once

#include "parallel/mpi_group.hpp"

namespace parakin::parallel {

class Ranks {
public:
    /// Collective. `space_ranks` divides the size of `job`, which must outlive the Ranks.
    Ranks(const Communicator& job, int space_ranks)
        : all_(job),
          space_(OwnedCommunicator::split(job, job.rank() / space_ranks)),
          time_(OwnedCommunicator::split(job, job.rank() % space_ranks)),
          group_(space_) {}

    [[nodiscard]] const Communicator& all() const { return all_; }
    /// The ranks with the same slices as this one.
    [[nodiscard]] const Communicator& space() const { return space_; }
    /// The ranks with the same block as this one.
    [[nodiscard]] const Communicator& time() const { return time_; }
    [[nodiscard]] grid::Group& group() { return space_.size() > 1 ? group_ : grid::alone(); }

private:
    Communicator all_;
    OwnedCommunicator space_;
    OwnedCommunicator time_;
    MpiGroup group_;
};

}  // namespace parakin::parallel
