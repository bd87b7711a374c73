#include "output/finished_result.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <hdf5_hl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <system_error>
#include <utility>

#include "core/file_overhead.hpp"
#include "output/hdf5.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {
namespace {

constexpr const char* names_path = "/accuracy/quantity";
constexpr const char* seconds_path = "/timing/check";
constexpr std::array error_datasets{std::pair{"/accuracy/space", &AccuracyRecord::space},
                                    std::pair{"/accuracy/velocity", &AccuracyRecord::velocity},
                                    std::pair{"/accuracy/total", &AccuracyRecord::total}};

// A file that HDF5 fails to extend is no longer whole, so the room is claimed first.
void claim_room(const std::string& name, std::size_t bytes) {
    const int file = open(name.c_str(), O_WRONLY | O_CLOEXEC);
    const int error =
        file < 0 ? errno
                 : posix_fallocate(file, lseek(file, 0, SEEK_END), static_cast<off_t>(bytes));
    if (file >= 0) close(file);
    if (error != 0) throw RunError(std::generic_category().message(error));
}

bool replace_text(hid_t file, const char* name, const std::string& text) {
    const char* characters = text.c_str();
    const Handle attribute(H5Aopen(file, name, H5P_DEFAULT));
    return H5Awrite(attribute, Handle(text_type()), static_cast<const void*>(&characters)) >= 0;
}

bool write_seconds(hid_t file, double seconds) {
    const Handle dataset(H5Dopen2(file, seconds_path, H5P_DEFAULT));
    const hssize_t ranks = H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)));
    const std::vector<double> values(std::max<hssize_t>(ranks, 0), seconds);
    return H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0;
}

bool write_estimates(hid_t file, const AccuracyRecord& record) {
    const Handle group(H5Gcreate2(file, "/accuracy", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    const hsize_t count = record.quantities.size();
    std::vector<const char*> names;
    for (const std::string& name : record.quantities) names.push_back(name.c_str());
    bool succeeded = H5LTmake_dataset(file, names_path, 1, &count, Handle(text_type()),
                                      static_cast<const void*>(names.data())) >= 0;
    const Handle scale(H5Dopen2(file, names_path, H5P_DEFAULT));
    succeeded = succeeded && H5DSset_scale(scale, "quantity") >= 0;
    for (const auto& [path, values] : error_datasets) {
        succeeded = succeeded &&
                    H5LTmake_dataset_double(file, path, 1, &count, (record.*values).data()) >= 0 &&
                    H5DSattach_scale(Handle(H5Dopen2(file, path, H5P_DEFAULT)), scale, 0) >= 0;
    }
    return succeeded;
}

}  // namespace

std::vector<double> row_of(const Contents& result, const std::string& path, std::size_t row) {
    const Contents::Array& array = result.arrays.at(path);
    const std::size_t size = array.values.size() / array.shape[0];
    const auto values = std::span(array.values).subspan(row * size, size);
    return {values.begin(), values.end()};
}

std::vector<double> row_of(const Reader& result, const std::string& path, std::size_t row) {
    Shape extent = result.shape(path), offset(extent.size());
    offset[0] = row;
    extent[0] = 1;
    std::vector<double> values(volume(extent));
    result.read(path, offset, extent, values.data());
    return values;
}

void add_accuracy(Contents& result, const AccuracyRecord& record,
                  const parallel::Communicator& ranks) {
    std::ranges::fill(result.arrays.at(seconds_path).values, record.seconds);
    Contents added;
    if (ranks.is_root())
        added.attributes = {{"accuracy", record.summary}, {"warnings", record.warnings}};
    if (const std::size_t count = record.quantities.size(); count > 0) {
        added.arrays[names_path] = {.shape = {count}, .texts = record.quantities};
        for (const auto& [path, values] : error_datasets)
            added.arrays[path] = {
                .shape = {count}, .values = record.*values, .scales = {names_path}};
    }
    broadcast(added, ranks);
    result.arrays.merge(added.arrays);
    for (const auto& [name, value] : added.attributes) result.attributes[name] = value;
}

// A viewer may have the file open already. Nothing that it reads moves, so its lock is no obstacle.
void add_accuracy(const Target& result, const AccuracyRecord& record) {
    try {
        if (!result.has_own_file()) throw RunError("the file has been moved or replaced");
        claim_room(result.name(),
                   accuracy_overhead(record.quantities.size()) + 2 * record.warnings.size());
        const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
        H5Pset_file_locking(access, false, true);
#endif
        const Handle file(H5Fopen(result.name().c_str(), H5F_ACC_RDWR, access));
        const bool succeeded =
            (record.quantities.empty() || write_estimates(file, record)) &&
            write_seconds(file, record.seconds) && replace_text(file, "accuracy", record.summary) &&
            replace_text(file, "warnings", record.warnings) && H5Fflush(file, H5F_SCOPE_LOCAL) >= 0;
        if (!succeeded) throw RunError("HDF5 failed");
    } catch (const RunError& error) {
        throw RunError(fmt::format("cannot add the check of its accuracy to {}: {}", result.name(),
                                   error.what()));
    }
}

}  // namespace parakin::output
