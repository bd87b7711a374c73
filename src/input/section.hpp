// What the files that declare keys share.
#pragma once

#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "input/keys.hpp"

namespace parakin::input {

inline constexpr int unlimited = std::numeric_limits<int>::max();

/// Declares the keys of one section.
class Section {
public:
    Section(std::vector<Key>& keys, std::string prefix, bool applies = true,
            const char* idle_reason = "")
        : keys_(keys), prefix_(std::move(prefix)), applies_(applies), idle_reason_(idle_reason) {}

    Key& operator()(const char* name, Value value, const char* meaning) const {
        keys_.push_back({prefix_ + name, std::move(value), meaning, "none"});
        return keys_.back().when(applies_, idle_reason_);
    }

private:
    std::vector<Key>& keys_;
    std::string prefix_;
    bool applies_;
    const char* idle_reason_;
};

template <class Row>
std::vector<std::string> names_of(std::span<const Row> table) {
    std::vector<std::string> names;
    for (const Row& row : table) names.emplace_back(row.name);
    return names;
}

/// The variables of a formula: x, in 2D y too, and then the others.
std::vector<std::string> in_space(const SpaceSettings& space,
                                  const std::vector<std::string>& others = {});

/// The section space, with its ends and bodies.
void declare_space(std::vector<Key>& keys, SpaceSettings& space, const Source& source);

}  // namespace parakin::input
