// The keys written out: as the reference, and as the record of a run.
#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "input/keys.hpp"
#include "input/text.hpp"
#include "parakin/input/input.hpp"

namespace parakin {
namespace {

std::string wrapped(const std::string& text) {
    constexpr std::size_t width = 92;
    std::istringstream words(text);
    std::string result;
    std::string line;
    for (std::string word; words >> word; line += " " + word) {
        if (line.size() + word.size() > width) result += "   " + std::exchange(line, "") + "\n";
    }
    return result + "   " + line + "\n";
}

}  // namespace

std::string input::key_reference(bool markdown) {
    Settings settings = blank_settings();
    std::string text = markdown ? "| Key | Value | Default | Meaning |\n|---|---|---|---|\n" : "";
    for (const Key& key : declare_keys(settings)) {
        if (key.name.starts_with("space.boundary.") &&
            !key.name.starts_with("space.boundary.left."))
            continue;
        const std::string fallback =
            key.is_required ? "required" : key.value.write().value_or(key.unset_text);
        if (markdown) {
            text += fmt::format("| `{}` | {} | {} | {} |\n", key.name, key.value.kind, fallback,
                                replace_all(key.meaning, "|", "\\|"));
        } else {
            text += fmt::format("{}: {} ({}{})\n{}", key.name, key.value.kind,
                                key.is_required ? "" : "default: ", fallback, wrapped(key.meaning));
        }
    }
    return text;
}

std::string to_yaml(const Settings& settings) {
    Settings copy = settings;
    input::settle_choices(copy);
    std::string text;
    std::string previous;
    for (const input::Key& key : input::declare_keys(copy)) {
        const auto value = key.value.write();
        if (!key.applies || !value) continue;
        std::string indent;
        std::size_t start = 0;
        for (std::size_t dot = 0; (dot = key.name.find('.', start)) != std::string::npos;) {
            // A section gets its line unless the last key was in it too; a number is a list's item.
            if (previous.compare(0, dot + 1, key.name, 0, dot + 1) != 0) {
                const std::string section = key.name.substr(start, dot - start);
                text += fmt::format("{}{}\n", indent, section[0] <= '9' ? "-" : section + ":");
            }
            indent += "  ";
            start = dot + 1;
        }
        text += fmt::format("{}{}: {}\n", indent, key.name.substr(start), *value);
        previous = key.name;
    }
    return text;
}

}  // namespace parakin
