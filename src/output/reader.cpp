#include "output/reader.hpp"

#include <fmt/format.h>

#include "output/hdf5.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {

// Not through MPI-IO, which cannot take every path. Once a file has its name, nothing in it moves,
// so it needs no lock, which many cluster file systems would refuse. But if this process has the
// file open already, as through h5py, HDF5 demands the same two flags of locking as then.
Reader::Reader(const std::string& name) : name_(name) {
    silence_hdf5();
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
    for (const bool locks : {false, true}) {
        for (const bool best_effort : {true, false}) {
            H5Pset_file_locking(access, locks, best_effort);
            if (file_ < 0) file_ = H5Fopen(name.c_str(), H5F_ACC_RDONLY, access);
        }
    }
#else
    file_ = H5Fopen(name.c_str(), H5F_ACC_RDONLY, access);
#endif
    if (file_ < 0) {
        throw InputError(
            fmt::format("cannot read {}: it is missing, or not a whole HDF5 file", name));
    }
}

Reader::~Reader() { H5Fclose(file_); }

std::string Reader::text(const std::string& attribute) const {
    const Handle handle(H5Aopen(file_, attribute.c_str(), H5P_DEFAULT));
    check(H5Sget_simple_extent_npoints(Handle(H5Aget_space(handle))) == 1, attribute);
    char* characters = nullptr;
    check(H5Aread(handle, Handle(text_type()), static_cast<void*>(&characters)) >= 0 &&
              characters != nullptr,
          attribute);
    std::string result = characters;
    H5free_memory(characters);
    return result;
}

int Reader::integer(const std::string& attribute) const {
    const Handle handle(H5Aopen(file_, attribute.c_str(), H5P_DEFAULT));
    int value = 0;
    check(H5Aread(handle, H5T_NATIVE_INT, &value) >= 0, attribute);
    return value;
}

bool Reader::has(const std::string& member) const {
    return H5Lexists(file_, member.c_str(), H5P_DEFAULT) > 0;
}

Shape Reader::shape(const std::string& path) const {
    const Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    std::vector<hsize_t> extents(H5S_MAX_RANK);
    const int rank =
        H5Sget_simple_extent_dims(Handle(H5Dget_space(dataset)), extents.data(), nullptr);
    check(rank > 0, path);
    return {extents.begin(), extents.begin() + rank};
}

std::vector<double> Reader::list(const std::string& path) const {
    std::vector<double> values(shape(path)[0]);
    read(path, {0}, {values.size()}, values.data());
    return values;
}

void Reader::read(const std::string& path, const Shape& offset, const Shape& extent,
                  double* values) const {
    check(read_box(file_, path, offset, extent, values), path);
}

void Reader::check(bool succeeded, const std::string& what) const {
    if (!succeeded) throw InputError(fmt::format("cannot read {} from {}", what, name_));
}

}  // namespace parakin::output
