#include "input/document.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "input/text.hpp"

namespace parakin::input {
namespace {

// Aliases count in full, so that a few lines cannot unfold into millions of values.
constexpr std::size_t most_nodes = 100'000;
constexpr std::size_t most_characters = std::size_t{4} << 20U;

// Builds the tree from the parser's events. yaml-cpp's own tree would lose repeated keys, leave
// merges undone and follow recursive aliases.
class Builder final : public YAML::EventHandler {
public:
    Builder(std::string origin, bool numbered, Faults& faults)
        : origin_(std::move(origin)), numbered_(numbered), faults_(faults) {}

    [[nodiscard]] std::string place(const YAML::Mark& mark) const {
        return numbered_ ? fmt::format("{}:{}", origin_, mark.line + 1) : origin_;
    }
    Node take() { return std::exchange(root_, {}); }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}
    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        close(make(Node::Kind::empty, "", mark), anchor);
    }
    void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  const std::string& value) override {
        close(make(Node::Kind::scalar, value, mark), anchor);
    }
    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) throw YAML::Exception(mark, "an alias refers to itself");
        account(found->second, open_.size(), mark);
        close(found->second, YAML::NullAnchor);
    }
    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open_.emplace_back(make(Node::Kind::list, "", mark), anchor);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open_.emplace_back(make(Node::Kind::map, "", mark), anchor);
    }
    void OnSequenceEnd() override { close_last(); }
    void OnMapEnd() override {
        pair_up(open_.back().first);
        close_last();
    }

private:
    Node make(Node::Kind kind, const std::string& text, const YAML::Mark& mark) {
        Node node{kind, text, "", {}, place(mark)};
        account(node, open_.size(), mark);
        return node;
    }

    void account(const Node& node, std::size_t depth, const YAML::Mark& mark) {
        characters_ += node.text.size() + node.name.size();
        if (++nodes_ > most_nodes || characters_ > most_characters) {
            throw YAML::Exception(mark, "too many values, with the aliases unfolded");
        }
        if (depth > deepest_nesting) {
            throw YAML::Exception(mark,
                                  fmt::format("nested deeper than {} levels", deepest_nesting));
        }
        for (const Node& child : node.children) account(child, depth + 1, mark);
    }

    void close(Node node, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
        (open_.empty() ? root_ : open_.back().first.children.emplace_back()) = std::move(node);
    }

    void close_last() {
        auto [node, anchor] = std::move(open_.back());
        open_.pop_back();
        close(std::move(node), anchor);
    }

    // A map's children have come as key, value, key, value.
    void pair_up(Node& map) {
        std::vector<Node> events = std::exchange(map.children, {});
        std::map<std::string, std::string> places;
        std::vector<Node> merges;
        for (std::size_t i = 0; i + 1 < events.size(); i += 2) {
            Node& value = events[i + 1];
            value.name = lower_case(trimmed(events[i].text));
            value.place = events[i].place;
            if (value.name == "<<") {
                merges.push_back(std::move(value));
            } else if (const auto [first, fresh] = places.emplace(value.name, value.place); fresh) {
                map.children.push_back(std::move(value));
            } else {
                faults_.add(value.place, fmt::format("repeated key {}, first given at {}",
                                                     excerpt(value.name), first->second));
            }
        }
        for (Node& merge : merges) {
            if (!merge.is_list()) merge.become_list({merge});
            for (Node& source : merge.children) {
                if (!source.is_map()) faults_.add(merge.place, "<< needs a section to merge");
                for (Node& entry : source.children) {
                    if (places.emplace(entry.name, "").second)
                        map.children.push_back(std::move(entry));
                }
            }
        }
    }

    std::string origin_;
    bool numbered_;
    Faults& faults_;
    std::vector<std::pair<Node, YAML::anchor_t>> open_;
    std::map<YAML::anchor_t, Node> anchors_;
    Node root_;
    std::size_t nodes_ = 0;
    std::size_t characters_ = 0;
};

void emit_to(YAML::Emitter& out, const Node& node) {
    if (node.is_map()) {
        out << YAML::BeginMap;
        for (const Node& child : node.children)
            emit_to(out << YAML::Key << child.name << YAML::Value, child);
        out << YAML::EndMap;
    } else if (node.is_list()) {
        out << (std::ranges::any_of(node.children, &Node::is_map) ? YAML::Block : YAML::Flow)
            << YAML::BeginSeq;
        for (const Node& child : node.children) emit_to(out, child);
        out << YAML::EndSeq;
    } else {
        if (node.quoted) out << YAML::DoubleQuoted;
        out << node.text;
    }
}

}  // namespace

std::string emit(const Node& node, const std::string& if_empty) {
    if (node.is_empty()) return if_empty;
    YAML::Emitter out;
    emit_to(out, node);
    return out.c_str();
}

Node* Node::find(const std::string& key) {
    const auto found = std::find_if(children.begin(), children.end(),
                                    [&](const Node& child) { return child.name == key; });
    return is_map() && found != children.end() ? &*found : nullptr;
}

void Node::become_list(std::vector<Node> items) {
    kind = Kind::list;
    text.clear();
    children = std::move(items);
}

void Node::become_map(const std::vector<std::pair<std::string, Node>>& entries) {
    become_list({});
    kind = Kind::map;
    for (const auto& [key, value] : entries) children.emplace_back(value).name = key;
}

std::optional<Node> parse_document(const std::string& text, const std::string& origin,
                                   bool numbered, Faults& faults) {
    constexpr int most_documents = 8;  // on some texts the parser finds empty ones for ever
    std::istringstream stream(text);
    Builder builder(origin, numbered, faults);
    try {
        YAML::Parser parser(stream);
        Node root;
        for (int i = 0; i < most_documents && parser.HandleNextDocument(builder); ++i) {
            Node document = builder.take();
            if (root.is_empty()) {
                root = std::move(document);
            } else if (!document.is_empty()) {
                faults.add(document.place,
                           "a second document starts here; remove the '---' before it, or give it "
                           "a file of its own");
                break;
            }
        }
        return root;
    } catch (const YAML::Exception& error) {
        faults.add(builder.place(error.mark), "not valid YAML: " + error.msg);
        return std::nullopt;
    }
}

}  // namespace parakin::input
