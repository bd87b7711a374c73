#include "output/memory_writer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace parakin::output {
namespace {

// Calls body(in the array, in the box, length) for each line of a box along the last axis.
template <class Body>
void for_lines(const Shape& shape, const Shape& offset, const Shape& extent, Body body) {
    for (std::size_t done = 0, all = volume(extent); done < all; done += extent.back()) {
        std::size_t at = 0, stride = 1, rest = done;
        for (std::size_t axis = shape.size(); axis-- > 0; stride *= shape[axis]) {
            at += stride * (offset[axis] + rest % extent[axis]);
            rest /= extent[axis];
        }
        body(at, done, extent.back());
    }
}

}  // namespace

void broadcast(Contents& contents, const parallel::Communicator& ranks) {
    const auto text = [&](std::string value) {
        ranks.broadcast(value);
        return value;
    };
    const auto number = [&](double value) {
        return ranks.maximum(ranks.is_root() ? value : -HUGE_VAL);
    };
    const auto each = [&](auto& items, auto body) {
        auto item = items.begin();
        for (auto left = static_cast<std::size_t>(number(items.size())); left > 0; --left)
            body(items[text(ranks.is_root() ? item++->first : "")]);
    };
    each(contents.attributes, [&](auto& value) {
        if (number(value.index()) == 0) {
            value = static_cast<int>(number(std::get<int>(value)));
        } else {
            value = text(ranks.is_root() ? std::get<std::string>(value) : "");
        }
    });
    each(contents.arrays, [&](Contents::Array& array) {
        array.shape.resize(number(array.shape.size()));
        for (std::size_t& extent : array.shape) extent = number(extent);
        for (std::vector<std::string>* list : {&array.scales, &array.texts}) {
            list->resize(number(list->size()));
            for (std::string& entry : *list) entry = text(entry);
        }
        array.axis = text(array.axis);
        if (!array.texts.empty()) return;
        ranks.together([&] { array.values.resize(volume(array.shape)); });
        for (std::size_t at = 0; at < array.values.size(); at += largest_piece)
            ranks.broadcast(std::span(array.values)
                                .subspan(at, std::min(largest_piece, array.values.size() - at)),
                            0);
    });
}

void MemoryWriter::attribute(const std::string& name, const std::string& text) {
    contents_.attributes[name] = text;
}

void MemoryWriter::attribute(const std::string& name, int value) {
    contents_.attributes[name] = value;
}

void MemoryWriter::create(const std::string& path, const Shape& shape) { grow(path, shape); }

void MemoryWriter::grow(const std::string& path, const Shape& shape) {
    ranks_.together([&] {
        contents_.arrays[path].shape = shape;
        if (holders_ == Holders::every_rank || ranks_.is_root())
            contents_.arrays[path].values.resize(volume(shape));
    });
}

// The root gathers all pieces at once, or else each rank in turn tells the others its piece.
void MemoryWriter::put(const std::string& path, const Piece& piece) {
    Contents::Array& array = contents_.arrays.at(path);
    const std::size_t axes = array.shape.size();
    std::vector<double> box(2 * axes);
    if (piece.values != nullptr)
        std::ranges::copy(piece.extent, std::ranges::copy(piece.offset, box.begin()).out);
    const std::vector<double> boxes = ranks_.collect(box);

    std::vector<double> values;
    if (holders_ == Holders::root)
        values = ranks_.gather({piece.values, piece.values != nullptr ? volume(piece.extent) : 0});
    const double* next = values.data();
    for (int rank = 0; rank < ranks_.size(); ++rank) {
        const double* theirs = &boxes[2 * axes * rank];
        const Shape offset(theirs, theirs + axes), extent(theirs + axes, theirs + 2 * axes);
        if (volume(extent) == 0 || array.values.empty()) continue;
        if (holders_ == Holders::every_rank) {
            ranks_.together([&] { values.resize(volume(extent)); });
            if (rank == ranks_.rank()) std::copy_n(piece.values, values.size(), values.begin());
            ranks_.broadcast(values, rank);
            next = values.data();
        }
        for_lines(array.shape, offset, extent,
                  [&](std::size_t at, std::size_t from, std::size_t length) {
                      std::copy_n(next + from, length, &array.values[at]);
                  });
        next += volume(extent);
    }
}

void MemoryWriter::label(const std::string& path, const std::vector<std::string>& scales) {
    contents_.arrays.at(path).scales = scales;
}

void MemoryWriter::mark_axis(const std::string& scale, char letter) {
    contents_.arrays.at(scale).axis = letter;
}

void MemoryWriter::read(const std::string& path, const Shape& offset, const Shape& extent,
                        double* values) const {
    const Contents::Array& array = contents_.arrays.at(path);
    for_lines(array.shape, offset, extent, [&](std::size_t at, std::size_t to, std::size_t length) {
        std::copy_n(&array.values[at], length, values + to);
    });
}

void MemoryWriter::commit() { destination_ = std::move(contents_); }

}  // namespace parakin::output
