#include "drivers/slice_store.hpp"

#include <algorithm>
#include <utility>

namespace parakin::drivers {

SliceStore::SliceStore(std::string name, Reader reader, std::size_t item_size, int slices,
                       std::set<int> kept)
    : name_(std::move(name)),
      reader_(reader),
      item_size_(item_size),
      kept_(std::move(kept)),
      holders_(slices + 1, nowhere) {}

const Buffer* SliceStore::find(int item) const {
    const auto found = held_.find(item);
    return found == held_.end() ? nullptr : &found->second;
}

void SliceStore::reserve(int count) {
    while (std::cmp_less(held_.size() + spare_.size(), count)) spare_.emplace_back(item_size_);
}

Buffer SliceStore::take() {
    if (spare_.empty()) return Buffer(item_size_);
    Buffer buffer = std::move(spare_.back());
    spare_.pop_back();
    return buffer;
}

Buffer SliceStore::claim(int item) {
    if (!kept_.contains(item)) return std::move(held_.extract(item).mapped());
    Buffer copy = take();
    std::copy_n(held_.at(item).data(), item_size_, copy.data());
    return copy;
}

void SliceStore::put(int item, Buffer buffer) {
    std::swap(held_[item], buffer);
    recycle(std::move(buffer));
}

void SliceStore::recycle(Buffer buffer) {
    if (buffer.size() > 0) spare_.push_back(std::move(buffer));
}

void SliceStore::assign(int item, int holder, int this_rank) {
    holders_[item] = holder;
    if (holder == this_rank) return;
    if (auto entry = held_.extract(item)) recycle(std::move(entry.mapped()));
}

void SliceStore::retire(int iteration, int this_rank) {
    for (const int item : {std::max(iteration - 1, 0), iteration, items() - 1}) {
        const int slice = reading_slice(item);
        const bool wanted = (iteration < slice && slice < items()) || kept_.contains(item);
        if (!wanted && holders_[item] != nowhere) assign(item, nowhere, this_rank);
    }
}

void SliceStore::restart(int slices, std::set<int> kept) {
    const int last = items() - 1;
    const int holder = is_carried() ? holders_[last] : nowhere;
    for (auto& [item, buffer] : std::exchange(held_, {})) {
        if (item == last && holder != nowhere) {
            held_[0] = std::move(buffer);
        } else {
            recycle(std::move(buffer));
        }
    }
    holders_.assign(slices + 1, nowhere);
    holders_[0] = holder;
    kept_ = std::move(kept);
}

std::optional<int> SliceStore::item_for(int slice) const {
    if (reader_ == Reader::nobody) return std::nullopt;
    return reader_ == Reader::next_slice ? slice - 1 : slice;
}

int SliceStore::reading_slice(int item) const {
    if (reader_ == Reader::nobody) return nowhere;
    return reader_ == Reader::next_slice ? item + 1 : item;
}

}  // namespace parakin::drivers
