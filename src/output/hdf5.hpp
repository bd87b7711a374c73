// Small aids for HDF5's C interface.
#pragma once

#include <hdf5.h>

#include <vector>

#include "output/writer.hpp"

namespace parakin::output {

/// Owns an identifier of any kind. A failed call gives an invalid one, and calls on that fail too.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() {
        if (valid()) H5Idec_ref(id_);
    }

    [[nodiscard]] bool valid() const { return id_ >= 0; }
    operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)

private:
    hid_t id_;
};

/// We report errors ourselves, once.
inline void silence_hdf5() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

inline std::vector<hsize_t> dimensions(const Shape& shape) { return {shape.begin(), shape.end()}; }

/// Selects a box in the dataset's space, and returns the space of its values in memory.
inline hid_t select_box(hid_t space, const Shape& offset, const Shape& extent) {
    const auto counts = dimensions(extent);
    if (H5Sselect_hyperslab(space, H5S_SELECT_SET, dimensions(offset).data(), nullptr,
                            counts.data(), nullptr) < 0) {
        return H5I_INVALID_HID;
    }
    return H5Screate_simple(static_cast<int>(counts.size()), counts.data(), nullptr);
}

inline bool read_box(hid_t file, const std::string& path, const Shape& offset, const Shape& extent,
                     double* values) {
    if (volume(extent) == 0) return true;
    const Handle dataset(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
    const Handle space(H5Dget_space(dataset));
    if (H5Sget_simple_extent_ndims(space) != std::ssize(extent)) return false;
    const Handle memory(select_box(space, offset, extent));
    return H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values) >= 0;
}

/// UTF-8 of any length.
inline hid_t text_type() {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

}  // namespace parakin::output
