// A result that stays in memory. Every rank gets all of it.
#pragma once

#include <map>
#include <variant>

#include "output/writer.hpp"

namespace parakin::output {

/// What a file would hold.
struct Contents {
    struct Array {
        Shape shape;
        std::vector<double> values;
        std::vector<std::string> scales;
        std::string axis;  ///< of the CF conventions, if it is one
    };

    std::map<std::string, Array> arrays;
    std::map<std::string, std::variant<int, std::string>> attributes;
};

/// Gives every rank the root's. Collective.
void broadcast(Contents& contents, const parallel::Communicator& ranks);

class MemoryWriter final : public Writer {
public:
    /// `destination` is replaced at `commit`, and must outlive the writer.
    MemoryWriter(const parallel::Communicator& ranks, Contents& destination)
        : Writer(ranks), destination_(destination) {}

    void attribute(const std::string& name, const std::string& text) override;
    void attribute(const std::string& name, int value) override;
    void create(const std::string& path, const Shape& shape) override;
    void grow(const std::string& path, const Shape& shape) override;
    void label(const std::string& path, const std::vector<std::string>& scales) override;
    void mark_axis(const std::string& scale, char letter) override;
    void publish() override {}
    void read(const std::string& path, const Shape& offset, const Shape& extent,
              double* values) const override;
    void commit() override;

private:
    void put(const std::string& path, const Piece& piece) override;

    Contents contents_;
    Contents& destination_;
};

}  // namespace parakin::output
