#include "core/timers.hpp"

#include <chrono>

namespace parakin {

double wall_seconds() {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
}

}  // namespace parakin
