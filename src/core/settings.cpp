#include "parakin/core/settings.hpp"

namespace parakin {

Primitive InitialPart::state(double x) const {
    const Variables at{.x = x};
    return {density(at), {velocity[0](at), velocity[1](at), velocity[2](at)}, temperature(at)};
}

std::string Source::locate(const std::string& key) const {
    const auto place = places.find(key);
    if (place != places.end()) return place->second + ": " + key;
    return file.empty() ? key : file + ": " + key;
}

}  // namespace parakin
