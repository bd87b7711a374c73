// Named arrays that all ranks write together, in the manner of HDF5: to a file, or to memory.
#pragma once

#include <functional>

#include <span>
#include <string>
#include <vector>

#include <numeric>
#include "core/limits.hpp"
#include "parallel/communicator.hpp"

namespace parakin::output {

using Shape = std::vector<std::size_t>;

inline std::size_t volume(const Shape& shape) {
    return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

/// A box within a dataset, and its values: at most `largest_piece` of them.
struct Piece {
    Shape offset;
    Shape extent;
    const double* values = nullptr;
};

/// Every member is collective. If one fails on any rank, it throws RunError on all.
class Writer {
public:
    explicit Writer(const parallel::Communicator& ranks) : ranks_(ranks) {}
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    virtual ~Writer() = default;

    virtual void attribute(const std::string& name, const std::string& text) = 0;
    virtual void attribute(const std::string& name, int value) = 0;

    /// A dataset of float64, with any groups on its path. If its first extent is 0, it can `grow`.
    virtual void create(const std::string& path, const Shape& shape) = 0;
    virtual void grow(const std::string& path, const Shape& shape) = 0;

    /// Each rank writes its own `count` pieces, which it makes one at a time.
    void write(const std::string& path, std::size_t count,
               const std::function<Piece(std::size_t)>& piece);
    /// Creates and writes a list that every rank has.
    void list(const std::string& path, std::span<const double> values);

    /// Makes each of `scales` the dimension scale of one axis of the dataset.
    virtual void label(const std::string& path, const std::vector<std::string>& scales) = 0;
    /// Says which axis of the CF conventions a scale is: T, X or Y.
    virtual void mark_axis(const std::string& scale, char letter) = 0;

    /// Lets each rank read what the others have written so far.
    virtual void publish() = 0;
    /// Reads back what this rank has written, or what is published. Not collective; throws
    /// RunError.
    virtual void read(const std::string& path, const Shape& offset, const Shape& extent,
                      double* values) const = 0;

    /// The bytes that it has on a disk, which only the root knows. Not collective.
    [[nodiscard]] virtual double allocated() const { return 0; }

    /// Without this, nothing that was written stays.
    virtual void commit() = 0;

protected:
    /// Writes one piece from each rank. A rank with nothing to write gives a piece without values.
    virtual void put(const std::string& path, const Piece& piece) = 0;

    parallel::Communicator ranks_;
};

}  // namespace parakin::output
