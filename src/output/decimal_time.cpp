#include "output/decimal_time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

namespace parakin::output {

double decimal_time(const TimeSettings& clock, double time) {
    if (time == clock.start || time == clock.end) return time;
    const double scale = std::abs(clock.start) + std::abs(time);
    const int places = std::max(0, 12 - static_cast<int>(std::ceil(std::log10(scale))));
    const std::string digits = fmt::format("{:.{}f}", time, places);
    double decimal = time;
    std::from_chars(digits.data(), digits.data() + digits.size(), decimal);
    const double round_off = 4 * std::numeric_limits<double>::epsilon() * scale;
    if (std::abs(decimal - time) > round_off) return time;
    return decimal == 0 ? 0 : decimal;  // never −0
}

}  // namespace parakin::output
