#include "parakin/output/writer.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <utility>

#include "output/hdf5.hpp"
#include "parakin/core/error.hpp"
#include "parakin/core/threads.hpp"
#include "parakin/output/seal.hpp"

namespace parakin::output {
namespace {

// Disk space for HDF5's own records: of the file, and of each dataset or chunk.
constexpr std::uint64_t file_overhead = 64 * 1024;
constexpr std::uint64_t dataset_overhead = 4 * 1024;

bool write_attribute(hid_t file, const std::string& name, hid_t type, const void* value) {
    const Handle space(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(file, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
    return H5Awrite(attribute, type, value) >= 0;
}

// A rank with nothing to write selects nothing, and still takes part.
bool write_piece(hid_t dataset, const Piece& piece) {
    const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
    H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    const Handle space(H5Dget_space(dataset));
    const bool empty = piece.values == nullptr || volume(piece.extent) == 0;
    const Handle memory(empty ? H5Scopy(space) : select_box(space, piece.offset, piece.extent));
    if (empty) {
        H5Sselect_none(space);
        H5Sselect_none(memory);
    }
    const double nothing = 0;
    return H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, space, transfer,
                    empty ? &nothing : piece.values) >= 0;
}

}  // namespace

std::string hdf5_version() {
    unsigned major = 0, minor = 0, release = 0;
    H5get_libversion(&major, &minor, &release);
    return fmt::format("{}.{}.{}", major, minor, release);
}

Writer::Writer(const comm::Communicator& ranks, const std::string& name, Seal seal)
    : ranks_(ranks), name_(name), seal_(seal) {
    silence_hdf5();
    ranks_.on_root([&] {
        pending_.emplace(name).reserve(file_overhead);
        temporary_name_ = pending_->path();
    });
    ranks_.broadcast(temporary_name_);
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    if (seal == Seal::yes) H5Pset_userblock(creation, seal_bytes);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_mpio(access, ranks_.handle(), MPI_INFO_NULL);
    file_ = H5Fcreate(temporary_name_.c_str(), H5F_ACC_TRUNC, creation, access);
    check(file_ >= 0, "the file, which every rank must be able to reach");
    reserved_ = file_overhead;
}

Writer::~Writer() {
    if (file_ >= 0) H5Fclose(file_);
}

void Writer::attribute(const std::string& name, const std::string& text) {
    reserve(text.size());
    const char* characters = text.c_str();
    check(write_attribute(file_, name, Handle(text_type()), static_cast<const void*>(&characters)),
          name);
}

void Writer::attribute(const std::string& name, int value) {
    check(write_attribute(file_, name, H5T_NATIVE_INT, &value), name);
}

void Writer::create(const std::string& path, const Shape& shape) {
    reserve(volume(shape) * sizeof(double) + dataset_overhead);
    const Handle links(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(links, 1);
    const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER);

    const int rank = static_cast<int>(shape.size());
    std::vector<hsize_t> largest = dimensions(shape);
    if (shape[0] == 0 && rank > 1) {
        largest[0] = H5S_UNLIMITED;
        std::vector<hsize_t> chunk = dimensions(shape);
        chunk[0] = 1;
        std::size_t room = largest_piece;
        for (int axis = rank - 1; axis > 0; room /= chunk[axis--]) {
            chunk[axis] = std::min<hsize_t>(chunk[axis], room);
        }
        H5Pset_chunk(properties, rank, chunk.data());
    }
    const Handle space(H5Screate_simple(rank, dimensions(shape).data(), largest.data()));
    const Handle dataset(
        H5Dcreate2(file_, path.c_str(), H5T_IEEE_F64LE, space, links, properties, H5P_DEFAULT));
    check(dataset.valid(), path);
}

void Writer::grow(const std::string& path, const Shape& shape) {
    reserve(volume(shape) / shape[0] * sizeof(double) + dataset_overhead);
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    check(H5Dset_extent(dataset, dimensions(shape).data()) >= 0, path);
}

void Writer::write(const std::string& path, std::size_t count,
                   const std::function<Piece(std::size_t)>& piece) {
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    check(dataset.valid(), path);
    const auto rounds = static_cast<std::size_t>(ranks_.maximum(static_cast<double>(count)));
    for (std::size_t round = 0; round < rounds; ++round) {
        Piece mine;
        ranks_.together([&] {
            if (round < count) mine = piece(round);
            if (volume(mine.extent) > largest_piece) {
                throw RunError(
                    fmt::format("cannot write {}: a row of {} is too long", name_, path));
            }
        });
        check(write_piece(dataset, mine), path);
    }
}

void Writer::list(const std::string& path, std::span<const double> values) {
    create(path, {values.size()});
    if (values.empty()) return;
    const Range mine = share(static_cast<int>(values.size()), ranks_.size(), ranks_.rank());
    write(path, 1, [&](std::size_t) {
        const auto begin = static_cast<std::size_t>(mine.begin);
        return Piece{{begin}, {static_cast<std::size_t>(mine.size())}, values.data() + begin};
    });
}

void Writer::label(const std::string& path, const std::vector<std::string>& scales) {
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    for (unsigned axis = 0; axis < scales.size(); ++axis) {
        const std::string& name = scales[axis];
        const Handle scale(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
        const bool ready = H5DSis_scale(scale) > 0 ||
                           H5DSset_scale(scale, name.substr(name.rfind('/') + 1).c_str()) >= 0;
        check(ready && H5DSattach_scale(dataset, scale, axis) >= 0, name);
    }
}

void Writer::read(const std::string& path, const Shape& offset, const Shape& extent,
                  double* values) const {
    if (!read_box(file_, path, offset, extent, values))
        throw RunError(fmt::format("cannot read back {} of {}", path, name_));
}

void Writer::commit() {
    const bool flushed = H5Fflush(file_, H5F_SCOPE_GLOBAL) >= 0;  // each rank syncs its own writes
    const bool closed = H5Fclose(std::exchange(file_, -1)) >= 0;
    check(flushed && closed, "the end of the file");
    if (seal_ == Seal::yes) seal(ranks_, temporary_name_);
    ranks_.on_root([&] { pending_->commit(); });
}

void Writer::check(bool succeeded, const std::string& what) const {
    if (ranks_.maximum(succeeded ? 0 : 1) == 0) return;
    throw RunError(fmt::format("cannot write {}: HDF5 failed on {}", name_, what));
}

void Writer::reserve(std::uint64_t bytes) {
    reserved_ += bytes;
    ranks_.on_root([&] { pending_->reserve(reserved_); });
}

}  // namespace parakin::output
