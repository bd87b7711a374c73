#include "input/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "parakin/core/error.hpp"

namespace parakin::input {

void Faults::add(const std::string& place, const std::string& message) {
    const std::string line = place + ": " + message;
    if (full() || std::count(lines_.begin(), lines_.end(), line) > 0) return;
    lines_.push_back(lines_.size() < most ? line : "and more");
}

void Faults::raise() const {
    if (!empty()) throw InputError(fmt::format("{}", fmt::join(lines_, "\n")));
}

}  // namespace parakin::input
