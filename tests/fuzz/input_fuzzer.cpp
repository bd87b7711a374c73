// For libFuzzer. Any bytes must give settings or an InputError, and settings must read back as they
// were recorded. What follows a zero byte serves as an override.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string bytes(data, data + size);
    const std::size_t split =
        bytes.size() > 2 && bytes[1] != '\0' ? bytes.find('\0', 2) : std::string::npos;
    std::vector<std::string> overrides;
    if (split != std::string::npos) overrides.emplace_back(bytes.c_str() + split + 1);

    std::string recorded;
    try {
        recorded =
            parakin::to_yaml(parakin::parse_settings(bytes.substr(0, split), "fuzz", overrides));
    } catch (const parakin::InputError&) {
        return 0;
    }
    if (parakin::to_yaml(parakin::parse_settings(recorded, "again")) != recorded) std::abort();
    return 0;
}
