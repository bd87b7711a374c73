#include "parakin/core/settings.hpp"

namespace parakin {

std::string Source::locate(const std::string& key) const {
    const auto place = places.find(key);
    if (place != places.end()) return place->second + ": " + key;
    return file.empty() ? key : file + ": " + key;
}

}  // namespace parakin
