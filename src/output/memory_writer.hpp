// A result that stays in memory.
#pragma once

#include <map>
#include <variant>

#include "output/writer.hpp"

namespace parakin::output {

/// What a file would hold.
struct Contents {
    struct Array {
        Shape shape;
        std::vector<double> values{};
        std::vector<std::string> scales{};
        std::string axis{};                ///< of the CF conventions, if it is one
        std::vector<std::string> texts{};  ///< in place of the values, in a list of names
    };

    std::map<std::string, Array> arrays;
    std::map<std::string, std::variant<int, std::string>> attributes;
};

/// Gives every rank the root's. Collective.
void broadcast(Contents& contents, const parallel::Communicator& ranks);

class MemoryWriter final : public Writer {
public:
    /// Who gets all of the values. Only those ranks can `read`.
    enum class Holders { every_rank, root };

    /// `destination` is replaced at `commit`, and must outlive the writer.
    MemoryWriter(const parallel::Communicator& ranks, Contents& destination,
                 Holders holders = Holders::every_rank)
        : Writer(ranks), destination_(destination), holders_(holders) {}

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
    Holders holders_;
};

}  // namespace parakin::output
