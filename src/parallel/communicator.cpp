#include "parallel/communicator.hpp"

#include <chrono>
#include <exception>
#include <limits>
#include <new>
#include <numeric>
#include <thread>

#include "core/timers.hpp"
#include "parakin/core/error.hpp"

namespace parakin::parallel {

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
    MPI_Comm_rank(handle_, &rank_);
    MPI_Comm_size(handle_, &size_);
}

void Communicator::broadcast(std::string& text, int root) const {
    int length = static_cast<int>(text.size());
    MPI_Bcast(&length, 1, MPI_INT, root, handle_);
    text.resize(length);
    MPI_Bcast(text.data(), length, MPI_CHAR, root, handle_);
}

void Communicator::broadcast(std::span<double> values, int root) const {
    MPI_Bcast(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, root, handle_);
}

void Communicator::maximum(std::span<double> values) const {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                  handle_);
}

double Communicator::maximum(double value) const {
    maximum({&value, 1});
    return value;
}

double Communicator::sum(double value) const {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, handle_);
    return value;
}

std::vector<double> Communicator::collect(std::span<const double> values) const {
    std::vector<double> all(values.size() * size_);
    const int count = static_cast<int>(values.size());
    MPI_Allgather(values.data(), count, MPI_DOUBLE, all.data(), count, MPI_DOUBLE, handle_);
    return all;
}

std::vector<double> Communicator::gather(std::span<const double> values) const {
    const int count = static_cast<int>(values.size());
    std::vector<int> counts(size_), offsets(size_);
    MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, handle_);
    std::exclusive_scan(counts.begin(), counts.end(), offsets.begin(), 0);
    std::vector<double> all;
    together([&] { all.resize(offsets.back() + counts.back()); });
    MPI_Gatherv(values.data(), count, MPI_DOUBLE, all.data(), counts.data(), offsets.data(),
                MPI_DOUBLE, 0, handle_);
    return all;
}

void Communicator::together(const std::function<void()>& work) const {
    std::string report;  // a letter for the kind of error, then its message
    try {
        work();
    } catch (const InputError& error) {
        report = std::string("I") + error.what();
    } catch (...) {
        report = "R" + current_error();
    }
    int first_failed = report.empty() ? size_ : rank_;
    MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, handle_);
    if (first_failed == size_) return;
    broadcast(report, first_failed);
    if (report[0] == 'I') throw InputError(report.substr(1));
    throw RunError(report.substr(1));
}

void Communicator::on_root(const std::function<void()>& work) const {
    together([&] {
        if (is_root()) work();
    });
}

void Communicator::on_first(int count, const std::function<void(const Communicator&)>& work) const {
    if (count == size_) return work(*this);
    const auto workers = OwnedCommunicator::split(*this, rank_ < count ? 0 : 1);
    std::exception_ptr error;
    try {
        if (rank_ < count) work(workers);
    } catch (...) {
        error = std::current_exception();
    }
    static_cast<void>(wait_quietly(std::numeric_limits<double>::infinity()));
    together([&] {
        if (error) std::rethrow_exception(error);
    });
}

bool Communicator::wait_quietly(double seconds) const {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(handle_, &request);
    for (const double start = wall_seconds(); wall_seconds() - start < seconds;) {
        int arrived = 0;
        MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
        if (arrived != 0) return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return false;
}

OwnedCommunicator OwnedCommunicator::duplicate(const Communicator& parent) {
    MPI_Comm handle = MPI_COMM_NULL;
    if (MPI_Comm_dup(parent.handle(), &handle) != MPI_SUCCESS)
        throw RunError("MPI cannot duplicate the communicator");
    // No other call's code is checked, and a host such as mpi4py tells MPI to return its errors.
    MPI_Comm_set_errhandler(handle, MPI_ERRORS_ARE_FATAL);
    return OwnedCommunicator(handle);
}

OwnedCommunicator OwnedCommunicator::split(const Communicator& parent, int colour) {
    MPI_Comm handle = MPI_COMM_NULL;
    MPI_Comm_split(parent.handle(), colour, parent.rank(), &handle);
    return OwnedCommunicator(handle);
}

OwnedCommunicator OwnedCommunicator::node(const Communicator& parent) {
    MPI_Comm handle = MPI_COMM_NULL;
    MPI_Comm_split_type(parent.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &handle);
    return OwnedCommunicator(handle);
}

OwnedCommunicator::~OwnedCommunicator() {
    MPI_Comm owned = handle();
    MPI_Comm_free(&owned);
}

std::string current_error() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "out of memory: use more ranks and nodes, fewer slices or a smaller grid";
    } catch (const std::exception& error) {
        return error.what();
    } catch (...) {
        return "an exception of unknown type";
    }
}

}  // namespace parakin::parallel
