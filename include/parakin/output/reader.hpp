// An HDF5 file that all ranks open together, and then read on their own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parakin/output/writer.hpp"

namespace parakin::output {

/// Opening and closing are collective. Every member throws InputError, naming the file.
class Reader {
public:
    Reader(const comm::Communicator& ranks, const std::string& name);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader();

    [[nodiscard]] std::string text(const std::string& attribute) const;
    [[nodiscard]] int integer(const std::string& attribute) const;
    [[nodiscard]] Shape shape(const std::string& path) const;
    [[nodiscard]] std::vector<double> list(const std::string& path) const;
    void read(const std::string& path, const Shape& offset, const Shape& extent,
              double* values) const;

private:
    void check(bool succeeded, const std::string& what) const;

    std::string name_;
    std::int64_t file_ = -1;
};

}  // namespace parakin::output
