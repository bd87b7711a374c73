#include "output/file_writer.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <utility>

#include "core/file_overhead.hpp"
#include "output/hdf5.hpp"
#include "output/seal.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {
namespace {

bool write_attribute(hid_t owner, const std::string& name, hid_t type, const void* value) {
    const Handle space(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(owner, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
    return H5Awrite(attribute, type, value) >= 0;
}

// HDF5 resizes its cache of metadata by how often a rank uses it. A rank that reads alone would
// then hold other entries than the rest, and they would disagree on what to broadcast.
void fix_cache_size(hid_t access) {
    H5AC_cache_config_t cache{};
    cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
    H5Pget_mdc_config(access, &cache);
    cache.incr_mode = H5C_incr__off;
    cache.flash_incr_mode = H5C_flash_incr__off;
    cache.decr_mode = H5C_decr__off;
    H5Pset_mdc_config(access, &cache);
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

FileWriter::FileWriter(const parallel::Communicator& ranks, Target& target)
    : Writer(ranks), target_(target) {
    silence_hdf5();
    ranks_.on_root([&] {
        pending_.emplace(target.name()).reserve(file_overhead);
        temporary_name_ = pending_->path();
    });
    ranks_.broadcast(temporary_name_);
    ranks_.together([&] { mpi_path_.emplace(temporary_name_, target.name()); });
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    if (target.kind() == Target::Kind::checkpoint) H5Pset_userblock(creation, seal_bytes);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_mpio(access, ranks_.handle(), MPI_INFO_NULL);
    fix_cache_size(access);
    file_ = H5Fcreate(mpi_path_->text().c_str(), H5F_ACC_TRUNC, creation, access);
    check(file_ >= 0, "creating the file through MPI-IO");
    reserved_ = file_overhead;
}

FileWriter::~FileWriter() {
    if (file_ >= 0) H5Fclose(file_);
}

void FileWriter::attribute(const std::string& name, const std::string& text) {
    reserve(text.size());
    const char* characters = text.c_str();
    check(write_attribute(file_, name, Handle(text_type()), static_cast<const void*>(&characters)),
          name);
}

void FileWriter::attribute(const std::string& name, int value) {
    check(write_attribute(file_, name, H5T_NATIVE_INT, &value), name);
}

void FileWriter::create(const std::string& path, const Shape& shape) {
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

void FileWriter::grow(const std::string& path, const Shape& shape) {
    reserve(volume(shape) / shape[0] * sizeof(double) + dataset_overhead);
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    check(H5Dset_extent(dataset, dimensions(shape).data()) >= 0, path);
}

void FileWriter::put(const std::string& path, const Piece& piece) {
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    check(dataset.valid(), path);
    check(write_piece(dataset, piece), path);
}

void FileWriter::label(const std::string& path, const std::vector<std::string>& scales) {
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    for (unsigned axis = 0; axis < scales.size(); ++axis) {
        const std::string& name = scales[axis];
        const Handle scale(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
        const bool ready = H5DSis_scale(scale) > 0 ||
                           H5DSset_scale(scale, name.substr(name.rfind('/') + 1).c_str()) >= 0;
        check(ready && H5DSattach_scale(dataset, scale, axis) >= 0, name);
    }
}

// A text of fixed length is netCDF's char. VTK cannot read the other kind, netCDF's string.
void FileWriter::mark_axis(const std::string& scale, char letter) {
    const Handle dataset(H5Dopen2(file_, scale.c_str(), H5P_DEFAULT));
    const Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    check(write_attribute(dataset, "axis", type, &letter), scale);
}

// MPI-IO asks for a sync, a barrier and another sync.
void FileWriter::publish() {
    for (int round = 0; round < 2; ++round)
        check(H5Fflush(file_, H5F_SCOPE_GLOBAL) >= 0, "a flush");
}

void FileWriter::read(const std::string& path, const Shape& offset, const Shape& extent,
                      double* values) const {
    if (!read_box(file_, path, offset, extent, values))
        throw RunError(fmt::format("cannot read back {} of {}", path, target_.name()));
}

double FileWriter::allocated() const {
    return pending_ ? static_cast<double>(pending_->allocated()) : 0;
}

void FileWriter::commit() {
    const bool flushed = H5Fflush(file_, H5F_SCOPE_GLOBAL) >= 0;  // each rank syncs its own writes
    const bool closed = H5Fclose(std::exchange(file_, -1)) >= 0;
    check(flushed && closed, "the end of the file");
    if (target_.kind() == Target::Kind::checkpoint) seal(ranks_, temporary_name_);
    std::string refusal;
    ranks_.on_root([&] {
        if (target_.replace_by(*pending_)) return;
        refusal =
            fmt::format("cannot write {}: another file has taken that name since the run began",
                        target_.name());
        if (target_.kind() != Target::Kind::partial)
            refusal += ". This run's file is whole, and is " + pending_->set_aside();
    });
    ranks_.broadcast(refusal);
    if (!refusal.empty()) throw NameTaken(refusal);
}

void FileWriter::check(bool succeeded, const std::string& what) const {
    if (ranks_.maximum(succeeded ? 0 : 1) == 0) return;
    throw RunError(fmt::format("cannot write {}: HDF5 failed on {}", target_.name(), what));
}

void FileWriter::reserve(std::uint64_t bytes) {
    reserved_ += bytes;
    ranks_.on_root([&] { pending_->reserve(reserved_); });
}

}  // namespace parakin::output
