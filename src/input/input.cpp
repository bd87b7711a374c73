#include "parakin/input/input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "input/keys.hpp"
#include "input/overrides.hpp"
#include "input/rules.hpp"
#include "input/suggestion.hpp"
#include "input/text.hpp"
#include "setup/space.hpp"

namespace parakin {
namespace {

using input::BadValue;
using input::Faults;
using input::Key;
using input::Node;

constexpr std::size_t most_parts = 64;

// Checks each key on its own, and then the rules between those that pass.
void check_values(Settings& settings, std::set<std::string> bad, Faults& faults) {
    for (const Key& key : input::declare_keys(settings)) {
        const bool given = settings.source.places.contains(key.name);
        try {
            if (!bad.contains(key.name) && (key.applies || given)) key.value.check();
        } catch (const BadValue& fault) {
            faults.add(settings.source.locate(key.name), fault.what());
            bad.insert(key.name);
        }
    }
    const auto is_valid = [&](const std::string& prefix) {
        return std::none_of(bad.begin(), bad.end(),
                            [&](const std::string& name) { return name.starts_with(prefix); });
    };
    input::check_rules(settings, is_valid, faults);
}

// Walks a document, and gives each value to its key.
class Reader {
public:
    Reader(Settings& settings, Faults& faults)
        : settings_(settings), faults_(faults), keys_(input::declare_keys(settings)) {}

    void read(Node& root) {
        read_section(root, "");
        if (!settings_.source.places.contains("kinetic.order"))
            settings_.kinetic.order = input::default_order(settings_);
        for (const Key& key : input::declare_keys(settings_)) {
            if (!key.is_required || !key.applies || settings_.source.places.contains(key.name))
                continue;
            bad_.insert(key.name);
            // A mode that cannot be read may be steady, which needs no time.
            if (bad_.contains("mode") && key.name.starts_with("time.")) continue;
            faults_.add(settings_.source.file,
                        fmt::format("missing key {} ({})", key.name, key.value.kind));
        }
        require_sides();
        check_values(settings_, bad_, faults_);
    }

private:
    void read_section(Node& section, const std::string& prefix) {
        for (std::size_t i = 0; i < section.children.size(); ++i) {
            Node& child = section.children[i];
            if (child.implied && !settings_.space.y) continue;
            if (section.is_map() && child.name.find('.') != std::string::npos) {
                faults_.add(child.place,
                            fmt::format("the key {} has a dot; in a file, indent a key "
                                        "under its section",
                                        input::excerpt(child.name)));
            } else if (!faults_.full()) {
                read_node(child, prefix + (section.is_map() ? child.name : std::to_string(i)));
            }
        }
    }

    void read_node(Node& node, const std::string& name) {
        const auto key = std::find_if(keys_.begin(), keys_.end(), [&](const Key& known) {
            return known.name == name || known.name.starts_with(name + ".");
        });
        if (key == keys_.end()) return report_unknown(node, name);
        settings_.source.places[name] = node.place;
        try {
            if (key->name == name) return key->value.read(node);
            input::note_section(name, node, settings_);
            input::expand_section(name, node);
            if (node.is_scalar() || (node.is_list() && !key->name.starts_with(name + ".0."))) {
                throw BadValue(fmt::format("is a section, with keys such as {}", key->name));
            }
            read_section(node, name + ".");
        } catch (const BadValue& fault) {
            faults_.add(settings_.source.locate(name), fault.what());
            bad_.insert(name);
        }
    }

    void report_unknown(const Node& node, const std::string& name) {
        const bool digits = !node.name.empty() && '0' <= node.name[0] && node.name[0] <= '9';
        faults_.add(node.place,
                    fmt::format("unknown key {}; {}", input::excerpt(name),
                                digits && node.is_empty() ? "decimals take a point, not a comma"
                                                          : input::suggest_key(name, keys_)));
    }

    // Why the sides cannot be left as outflow, which makes mass under a force and stops a slow
    // stream.
    [[nodiscard]] const char* need_for_sides(bool one_is_named) const {
        if (!std::ranges::all_of(settings_.model.force, &Formula::is_zero)) return "with a force";
        if (settings_.model.poisson.enabled) return "with a field";
        if (settings_.space.y && !settings_.space.solids.empty()) return "with a body";
        return one_is_named ? "once one is named" : nullptr;
    }

    void require_sides() {
        const auto& places = settings_.source.places;
        std::vector<std::string> unnamed;
        bool one_is_named = false;
        for (int side = 0; side < 2 * settings_.space.dimensions(); ++side) {
            const std::string key = setup::end_key(settings_.space, side);
            one_is_named = one_is_named || places.contains(key);
            if (!places.contains(key + ".type") && !bad_.contains(key)) unnamed.push_back(key);
        }
        const char* need = need_for_sides(one_is_named);
        if (need == nullptr || unnamed.empty() || bad_.contains("space.boundary")) return;
        faults_.add(
            settings_.source.file,
            fmt::format(
                "missing the type of {}: every side must be named {}. Add {}=TYPE, with "
                "diffuse or specular for a wall, inflow for a reservoir or a free stream, "
                "pressure, vacuum, evaporating or periodic. outflow, which an unnamed side used to "
                "be, suits only gas that leaves faster than sound or is undisturbed",
                fmt::join(unnamed, ", "), need,
                one_is_named ? unnamed[0] + ".type" : "space.boundary"));
        bad_.insert(unnamed.begin(), unnamed.end());
    }

    Settings& settings_;
    Faults& faults_;
    std::vector<Key> keys_;
    std::set<std::string> bad_;
};

// The length of a list of sections. A single section needs no dash.
std::size_t count_items(const Node* list, const char* key, Faults& faults) {
    if (list == nullptr || !list->is_list()) return 1;
    if (list->children.size() > most_parts) {
        faults.add(list->place, fmt::format("{}: has more than {} parts", key, most_parts));
        faults.raise();
    }
    return std::max<std::size_t>(1, list->children.size());
}

// What decides which keys there are: the dimensions, and the lengths of the lists.
void take_shape(Node& root, Settings& settings, Faults& faults) {
    settings.initial.resize(count_items(root.find("initial"), "initial", faults));
    Node* space = root.find("space");
    if (space == nullptr) return;
    const Node* range = space->find("range");
    if (range != nullptr && range->is_list() &&
        std::ranges::any_of(range->children, &Node::is_list))
        settings.space.y.emplace();
    Node* boundary = space->find("boundary");
    for (int side = 0; boundary != nullptr && settings.space.y && side < grid::first_body; ++side) {
        Node* parts = boundary->find(grid::side_names.at(side));
        if (parts == nullptr || !parts->is_list() || parts->children.empty()) continue;
        settings.space.earlier_parts[side].resize(
            count_items(parts, setup::side_key(side).c_str(), faults) - 1);
        if (parts->children.size() > 1) continue;
        Node only = std::move(parts->children[0]);
        only.name = parts->name;
        *parts = std::move(only);
    }
    std::erase_if(space->children, [](const Node& node) {
        return node.name == "solids" && node.is_list() && node.children.empty();
    });
    if (const Node* solids = space->find("solids"))
        settings.space.solids.resize(count_items(solids, "space.solids", faults));
}

}  // namespace

Settings read_settings(const std::string& file, const std::vector<std::string>& overrides) {
    return parse_settings(input::read_file(file), file, overrides);
}

Settings parse_settings(const std::string& bytes, const std::string& file,
                        const std::vector<std::string>& overrides) {
    Faults faults;
    const std::string text = input::mend_lines(input::decode(bytes, file), file, faults);
    std::optional<Node> parsed = input::parse_document(text, file, true, faults);
    if (!parsed || text.empty()) faults.raise();
    Node root = std::move(parsed).value_or(Node());
    if (root.is_scalar() || root.is_list()) {
        faults.add(root.place, "an input is made of sections, such as 'model:' and 'space:'");
        faults.raise();
    }
    for (const std::string& argument : overrides) input::apply_override(root, argument, faults);

    Settings settings;
    settings.source.file = file;
    take_shape(root, settings, faults);
    Reader(settings, faults).read(root);
    faults.raise();
    return settings;
}

void check_settings(const Settings& settings) {
    Faults faults;
    Settings copy = settings;
    check_values(copy, {}, faults);
    faults.raise();
}

}  // namespace parakin
