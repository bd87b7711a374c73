#include "input/changes.hpp"

#include <fmt/format.h>

#include <map>

#include "input/keys.hpp"
#include "input/text.hpp"
#include "parakin/input/input.hpp"
#include "setup/methods.hpp"

namespace parakin::input {

// A record names every key that applies, so a missing one is from a release that had no choice.
Settings read_record(const std::string& text, const std::string& file) {
    std::vector<std::string> implied;
    if (text.find("\n  radial_nodes:") != std::string::npos)
        implied.emplace_back("kinetic.integral=radial");
    Settings settings = parse_settings(text, file, implied);
    if (!settings.kinetic.force_flux) settings.kinetic.force_flux = ForceFlux::rusanov;
    if (settings.parareal.coarse == CoarseKind::automatic)
        settings.parareal.coarse = CoarseKind::fluid;
    return settings;
}

std::vector<std::string> inherit_method(Settings& now, const Settings& before) {
    if (!now.kinetic.force_flux) now.kinetic.force_flux = before.kinetic.force_flux;
    if (now.kinetic.integral == IntegralKind::automatic)
        now.kinetic.integral = before.kinetic.integral;
    if (now.parareal.coarse == CoarseKind::automatic) now.parareal.coarse = before.parareal.coarse;

    // The order and the field's ends change the answer by much, so the user is told.
    std::vector<std::string> warnings;
    const auto tell = [&](const std::string& what) {
        warnings.push_back(
            fmt::format("the run goes on with {}, as in {}; remove the checkpoint to start afresh "
                        "with the default",
                        what, before.source.file));
    };
    const auto& places = now.source.places;
    const bool has_default_order = !places.empty() && !places.contains("kinetic.order") &&
                                   now.kinetic.order == default_order(now);
    if (now.space.y && has_default_order && now.kinetic.order != before.kinetic.order) {
        now.kinetic.order = before.kinetic.order;
        tell(fmt::format("kinetic.order={}", now.kinetic.order));
    }
    PoissonSettings& poisson = now.model.poisson;
    for (int side = 0; side < 2 && poisson.enabled; ++side) {
        if (poisson.condition[side] == FieldCondition::automatic &&
            setup::choose_methods(now).field_conditions[side] == FieldCondition::neumann &&
            before.model.poisson.condition[side] == FieldCondition::dirichlet) {
            poisson.condition[side] = FieldCondition::dirichlet;
            tell(fmt::format("the {} mirror as an earthed electrode in model.poisson.potential",
                             side == 0 ? "left" : "right"));
        }
    }
    return warnings;
}

std::vector<Change> forbidden_changes(Settings before, Settings now) {
    std::map<std::string, Change> values;
    const auto note = [&](Settings& settings, std::string Change::*which) {
        settle_choices(settings);
        for (const Key& key : declare_keys(settings)) {
            if (!key.applies || key.is_changeable) continue;
            Change& change =
                values.try_emplace(key.name, Change{key.name, "unset", "unset"}).first->second;
            change.*which = emit(key.value.write(), "unset");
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
