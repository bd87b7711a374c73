#include "input/changes.hpp"

#include <map>

#include "input/keys.hpp"
#include "input/text.hpp"

namespace parakin::input {

std::vector<Change> forbidden_changes(Settings before, Settings now) {
    std::map<std::string, Change> values;
    const auto note = [&](Settings& settings, std::string Change::*which) {
        settle_choices(settings);
        for (const Key& key : declare_keys(settings)) {
            if (!key.applies || key.is_changeable) continue;
            Change& change =
                values.try_emplace(key.name, Change{key.name, "unset", "unset"}).first->second;
            change.*which = key.value.write().value_or("unset");
        }
    };
    note(before, &Change::before);
    note(now, &Change::now);
    if (before.mode != now.mode) return {values.at("mode")};  // and with it, the keys that apply

    std::vector<Change> changes;
    for (const auto& [name, change] : values) {
        if (replace_all(change.before, " ", "") != replace_all(change.now, " ", ""))
            changes.push_back(change);
    }
    return changes;
}

std::vector<std::string> idle_keys(Settings settings) {
    std::vector<std::string> remarks;
    for (const Key& key : declare_keys(settings)) {
        if (key.idle_reason.empty() || !settings.source.places.contains(key.name)) continue;
        remarks.push_back(settings.source.locate(key.name) + ": has no effect: " + key.idle_reason);
    }
    return remarks;
}

}  // namespace parakin::input
