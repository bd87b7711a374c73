// An HDF5 file that a rank reads on its own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "output/writer.hpp"

namespace parakin::output {

/// Every member throws InputError, naming the file.
class Reader {
public:
    explicit Reader(const std::string& name);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader();

    [[nodiscard]] std::string text(const std::string& attribute) const;
    [[nodiscard]] int integer(const std::string& attribute) const;
    /// Whether the root group, or a group that is there, has this member.
    [[nodiscard]] bool has(const std::string& member) const;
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
