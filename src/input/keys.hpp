// Every input key, declared once. Reading, checking, recording and the reference all follow from
// the declaration.
#pragma once

#include <string>
#include <vector>

#include "input/value.hpp"

namespace parakin::input {

struct Key {
    std::string name;  ///< with its sections: "time.end", "initial.0.density"
    Value value;
    std::string meaning;
    std::string unset_text;  ///< what the reference gives as the default of an unset value
    bool is_required = false;
    bool applies = true;  ///< whether the key has an effect in this run
    /// If the key does not apply: why, for a warning to a user who gives it. Empty for no warning.
    std::string idle_reason{};
    bool is_changeable = false;  ///< whether a resumed run may change it

    Key& required(bool condition = true);
    Key& changeable();
    Key& when(bool condition, const char* otherwise = "");
    Key& otherwise(std::string text);
};

/// The keys of these settings, bound to their members.
std::vector<Key> declare_keys(Settings& settings);

/// Rewrites the short form of a section, such as a single initial part without its dash.
void expand_section(const std::string& name, Node& node);

/// Switches on what a section asks for just by being there. Throws BadValue if it must not be
/// empty.
void note_section(const std::string& name, const Node& node, Settings& settings);

/// Replaces auto by the method that it stands for, so that the record of a run names the method.
void settle_choices(Settings& settings);

/// The default of `kinetic.order`. In 2D no affordable grid hides the viscosity of the first-order
/// scheme, and a steady flow needs no second stage for order 2.
inline int default_order(const Settings& settings) {
    return settings.space.y || !settings.follows_time() ? 2 : 1;
}

/// Settings with every default, one initial part and one body.
Settings blank_settings();

/// Every key with its kind, default and meaning: for a terminal, or as a Markdown table.
std::string key_reference(bool markdown);

}  // namespace parakin::input
