// A YAML document as a plain tree that remembers where each value stood.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/faults.hpp"

namespace parakin::input {

inline constexpr int deepest_nesting = 32;

struct Node {
    enum class Kind { empty, scalar, list, map };

    Kind kind = Kind::empty;
    std::string text{};  ///< of a scalar
    std::string name{};  ///< within a map: the key, in lower case
    std::vector<Node> children{};
    std::string place{};   ///< "file:line", or "command line"
    bool implied = false;  ///< by a short form, and so ignored where its key does not apply
    bool quoted = false;   ///< when it is written

    [[nodiscard]] bool is_empty() const { return kind == Kind::empty; }
    [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }
    [[nodiscard]] bool is_list() const { return kind == Kind::list; }
    [[nodiscard]] bool is_map() const { return kind == Kind::map; }
    [[nodiscard]] Node* find(const std::string& key);

    /// Becomes a list, or a map, of the given nodes, and keeps its name and place.
    void become_list(std::vector<Node> items);
    void become_map(const std::vector<std::pair<std::string, Node>>& entries);
};

inline Node scalar_node(std::string text) { return {Node::Kind::scalar, std::move(text)}; }
inline Node list_node(std::vector<Node> items) {
    return {Node::Kind::list, "", "", std::move(items)};
}

/// As YAML, with sections as blocks and each value on one line. An empty node gives `if_empty`.
std::string emit(const Node& node, const std::string& if_empty = "");

/// Parses one document, with its aliases and merges resolved. Returns nothing if it is not YAML.
/// Places name the line if `numbered` is set.
std::optional<Node> parse_document(const std::string& text, const std::string& origin,
                                   bool numbered, Faults& faults);

}  // namespace parakin::input
