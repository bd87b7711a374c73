// Data that the fine propagator leaves at the end of each slice, spread over the ranks.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/buffer.hpp"

namespace parakin::drivers {

/// Item n belongs to the end of slice n, and item 0 to the initial time. Every rank knows who holds
/// each item, and keeps only its own.
class SliceStore {
public:
    /// Who reads item n in the next iteration.
    enum class Reader { next_slice, same_slice, nobody };

    struct Move {
        int item;
        int from;
        int to;
    };

    static constexpr int nowhere = -1;

    /// Items in `kept` stay for the output; the others go when no slice will read them again.
    SliceStore(std::string name, Reader reader, std::size_t item_size, int slices,
               std::set<int> kept = {});

    [[nodiscard]] SliceStore empty_copy() const {
        return {name_, reader_, item_size_, items() - 1, kept_};
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::size_t item_size() const { return item_size_; }
    /// Whether a slice reads what the slice before it left.
    [[nodiscard]] bool is_carried() const { return reader_ == Reader::next_slice; }
    [[nodiscard]] int holder(int item) const { return holders_[item]; }
    [[nodiscard]] int items() const { return static_cast<int>(holders_.size()); }
    /// How many items this rank holds.
    [[nodiscard]] int held() const { return static_cast<int>(held_.size()); }
    /// Null unless this rank holds the item.
    [[nodiscard]] const Buffer* find(int item) const;

    /// A held item, to be changed in place.
    [[nodiscard]] Buffer& at(int item) { return held_.at(item); }

    /// Allocates buffers ahead, until there are `count` with those in use.
    void reserve(int count);
    /// A buffer to fill, which goes back through `put` or `recycle`.
    Buffer take();
    /// A held item for its last reader to work on: the item itself, or a copy if it is to be kept.
    Buffer claim(int item);
    void put(int item, Buffer buffer);
    void recycle(Buffer buffer);

    /// Records the holder of an item. Any other rank lets its copy go.
    void assign(int item, int holder, int this_rank);
    /// Lets go of what nobody needs once `iteration` is over. Call it after each iteration.
    void retire(int iteration, int this_rank);

    /// Starts a window of `slices`. The last item becomes the first if the next slice reads it, and
    /// the others go.
    void restart(int slices, std::set<int> kept);

    /// The item that a slice reads, if it reads any.
    [[nodiscard]] std::optional<int> item_for(int slice) const;
    /// The slice that reads an item, or `nowhere`.
    [[nodiscard]] int reading_slice(int item) const;

private:
    std::string name_;
    Reader reader_;
    std::size_t item_size_;
    std::set<int> kept_;
    std::vector<int> holders_;
    std::map<int, Buffer> held_;
    std::vector<Buffer> spare_;
};

}  // namespace parakin::drivers
