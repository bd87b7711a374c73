#include "input/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "input/keys.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

constexpr const char* origin = "command line";

std::optional<std::size_t> as_index(const std::string& word) {
    std::size_t index = 0;
    const char* end = word.data() + word.size();
    const auto result = std::from_chars(word.data(), end, index);
    if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
    return index;
}

// The shell has taken the quotes off a formula or a file name, so only what starts as YAML is YAML.
std::optional<Node> parse_value(const std::string& value, Faults& faults) {
    if (value.find_first_of("[{\"'") != 0) return Node{Node::Kind::scalar, value, "", {}, origin};
    return parse_document(value, origin, false, faults);
}

void place_on_command_line(Node& node) {
    node.place = origin;
    std::ranges::for_each(node.children, place_on_command_line);
}

// Makes the node at `name` ready to be indexed: its default if it is absent, in the full form.
void open_up(Node& node, const std::string& name) {
    Settings blank = blank_settings();
    const std::vector<Key> keys = declare_keys(blank);
    const auto key =
        std::find_if(keys.begin(), keys.end(), [&](const Key& k) { return k.name == name; });
    if (key == keys.end()) return expand_section(name, node);
    if (node.is_empty() && !key->is_required) {
        Node fallback = key->value.write();
        place_on_command_line(fallback);
        fallback.name = node.name;
        node = std::move(fallback);
    }
    key->value.expand(node);
}

// The node of a key, and its parent.
std::pair<Node*, Node*> locate(Node& root, const std::string& name) {
    if (std::count(name.begin(), name.end(), '.') >= deepest_nesting) throw BadValue("no such key");
    Node* parent = nullptr;
    Node* node = &root;
    std::string walked;  // with every index as 0, as the keys of blank settings have it
    std::istringstream words(name);
    for (std::string word; std::getline(words, word, '.');) {
        open_up(*node, walked);
        if ((walked == "initial" || walked == "space.solids") && node->children.size() <= 1 &&
            !as_index(word)) {
            node = &child_of(*node, "0");  // a single part needs no index
            walked += ".0";
        }
        parent = node;
        node = &child_of(*node, word);
        node->implied = false;
        walked += (walked.empty() ? "" : ".") + (as_index(word) ? "0" : word);
    }
    return {parent, node};
}

}  // namespace

Node& child_of(Node& parent, const std::string& word) {
    const Node fresh{Node::Kind::empty, "", word, {}, origin};
    const auto index = as_index(word);
    if (parent.is_empty()) parent.kind = index ? Node::Kind::list : Node::Kind::map;
    if (parent.is_map()) {
        Node* found = parent.find(word);
        return found != nullptr ? *found : parent.children.emplace_back(fresh);
    }
    if (!parent.is_list())
        throw BadValue(fmt::format("a single value has no part {}", excerpt(word)));
    if (!index || *index > parent.children.size()) {
        throw BadValue(fmt::format("the list has {} items, counted from 0, and no item {}",
                                   parent.children.size(), excerpt(word)));
    }
    return *index < parent.children.size() ? parent.children[*index]
                                           : parent.children.emplace_back(fresh);
}

void apply_override(Node& root, const std::string& argument, Faults& faults) {
    const std::size_t equals = argument.find('=');
    const std::string name = lower_case(trimmed(argument.substr(0, equals)));
    if (equals == std::string::npos || name.empty()) {
        return faults.add(origin,
                          fmt::format("{} is not of the form KEY=VALUE", excerpt(argument)));
    }
    const std::string text = trimmed(argument.substr(equals + 1));
    try {
        const auto [parent, node] = locate(root, name);
        if (text == "null" || text == "~") {
            parent->children.erase(parent->children.begin() + (node - parent->children.data()));
        } else if (auto value = parse_value(text, faults)) {
            value->name = node->name;
            *node = std::move(*value);
        }
    } catch (const BadValue& fault) {
        faults.add(origin, fmt::format("{}: {}", name, fault.what()));
    }
}

}  // namespace parakin::input
