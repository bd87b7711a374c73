#include "parakin/core/formula.hpp"

#include <fmt/format.h>

#include <utility>

namespace parakin {

Formula::Formula(double value) : text_(fmt::format("{}", value)), value_(value) {}

Formula::Formula(std::string text, Function function, bool uses_time)
    : text_(std::move(text)), function_(std::move(function)), uses_time_(uses_time) {}

Formula::Formula(std::string text, Function function, BoundsFunction bounds, bool uses_time,
                 bool uses_place)
    : text_(std::move(text)),
      function_(std::move(function)),
      bounds_(std::move(bounds)),
      uses_time_(uses_time),
      uses_place_(uses_place) {}

}  // namespace parakin
