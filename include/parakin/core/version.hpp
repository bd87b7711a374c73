// The version of Parakin. The build reads it from here.
#pragma once

namespace parakin {

inline constexpr const char* version = "0.1.0";

}  // namespace parakin
