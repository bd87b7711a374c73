#include "parakin/core/formula.hpp"

#include <fmt/format.h>

#include <utility>

namespace parakin {

Formula::Formula(double value) : text_(fmt::format("{}", value)), value_(value) {}

Formula::Formula(std::string text, Function function, bool uses_time)
    : text_(std::move(text)), function_(std::move(function)), uses_time_(uses_time) {}

}  // namespace parakin
