// The keys written out: as the reference, and as the record of a run.
#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "input/keys.hpp"
#include "input/overrides.hpp"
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

// Whether a body has the key with this last word, and its dot, from a side.
bool is_key_of_side(const std::string& word) {
    return std::ranges::count(std::array{".density", ".velocity", ".temperature", ".accommodation",
                                         ".thermal_accommodation", ".condensation"},
                              word) > 0;
}

}  // namespace

std::string input::key_reference(bool markdown) {
    Settings settings = blank_settings();
    std::string text = markdown ? "| Key | Value | Default | Meaning |\n|---|---|---|---|\n" : "";
    for (const Key& key : declare_keys(settings)) {
        if (key.name.starts_with("space.boundary.") &&
            !key.name.starts_with("space.boundary.left."))
            continue;
        if (key.name.starts_with("space.solids.0.") &&
            is_key_of_side(key.name.substr(key.name.rfind('.'))))
            continue;
        const std::string fallback =
            key.is_required ? "required" : emit(key.value.write(), key.unset_text);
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
    input::Node root;
    for (const input::Key& key : input::declare_keys(copy)) {
        input::Node value = key.value.write();
        if (!key.applies || value.is_empty()) continue;
        input::Node* node = &root;
        std::istringstream words(key.name);
        for (std::string word; std::getline(words, word, '.');)
            node = &input::child_of(*node, word);
        value.name = node->name;
        *node = std::move(value);
    }
    return input::emit(root) + "\n";
}

}  // namespace parakin
