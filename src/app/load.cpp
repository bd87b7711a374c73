#include "app/load.hpp"

#include "input/text.hpp"
#include "parakin/input/input.hpp"

namespace parakin::app {

Settings load_settings(const std::string& name, const std::optional<std::string>& text,
                       const std::vector<std::string>& overrides,
                       const parallel::Communicator& ranks) {
    std::string bytes;
    ranks.on_root([&] { bytes = text ? *text : input::read_file(name); });
    ranks.broadcast(bytes);
    Settings settings;
    ranks.together([&] { settings = parse_settings(bytes, name, overrides); });
    return settings;
}

}  // namespace parakin::app
