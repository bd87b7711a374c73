// A group of ranks. Everything but `rank` and `size` is collective; rank 0 is the root.
#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace parakin::parallel {

/// Does not own its MPI communicator.
class Communicator {
public:
    explicit Communicator(MPI_Comm handle);

    [[nodiscard]] MPI_Comm handle() const { return handle_; }
    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] bool is_root() const { return rank_ == 0; }

    void broadcast(std::string& text, int root = 0) const;
    void broadcast(std::span<double> values, int root) const;
    void maximum(std::span<double> values) const;
    [[nodiscard]] double maximum(double value) const;
    [[nodiscard]] double sum(double value) const;
    /// Every rank's values, in the order of the ranks. All ranks must give equally many.
    [[nodiscard]] std::vector<double> collect(std::span<const double> values) const;
    /// The same for the root alone, to which the ranks may give any number.
    [[nodiscard]] std::vector<double> gather(std::span<const double> values) const;

    /// Runs `work`, which does not communicate. If `work` throws on any rank, every rank throws
    /// the error of the lowest such rank: as InputError if it was one, and otherwise as RunError.
    void together(const std::function<void()>& work) const;
    /// As `together`, with work for the root alone.
    void on_root(const std::function<void()>& work) const;
    /// The first `count` ranks do collective work among themselves, while the others sleep. Errors
    /// reach all, as in `together`.
    void on_first(int count, const std::function<void(const Communicator&)>& work) const;

    /// A barrier that sleeps, where MPI's own would spin on a core. False if the others have not
    /// come within the time given, after which the communicator is of no use.
    [[nodiscard]] bool wait_quietly(double seconds) const;

private:
    MPI_Comm handle_;
    int rank_ = 0;
    int size_ = 1;
};

/// Frees its MPI communicator.
class OwnedCommunicator : public Communicator {
public:
    /// An error of MPI on the duplicate, or on any communicator made from it, ends the job.
    static OwnedCommunicator duplicate(const Communicator& parent);
    /// The ranks that give the same colour, in their order.
    static OwnedCommunicator split(const Communicator& parent, int colour);
    /// The ranks that share this rank's memory.
    static OwnedCommunicator node(const Communicator& parent);

    OwnedCommunicator(const OwnedCommunicator&) = delete;
    OwnedCommunicator& operator=(const OwnedCommunicator&) = delete;
    ~OwnedCommunicator();

private:
    using Communicator::Communicator;
};

/// The message of the exception being handled, in words that a user can act on.
std::string current_error();

}  // namespace parakin::parallel
