#include "app/plan/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "advice/cost/cost.hpp"
#include "advice/cost/footprint.hpp"
#include "setup/coarse.hpp"
#include "setup/propagator.hpp"
#include "setup/window.hpp"

namespace parakin::app {
namespace {

std::string in_quotes(const std::string& text) {
    std::string escaped;
    for (const char c : text) {
        const bool special = c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ';
        escaped += special ? fmt::format("\\u{:04x}", c) : std::string(1, c);
    }
    return '"' + escaped + '"';
}

}  // namespace

const char* mode_name(const Settings& settings) {
    return std::array{"parareal", "kinetic", "fluid"}.at(static_cast<std::size_t>(settings.mode));
}

const char* layout_name(const Settings& settings) {
    return setup::needs_full_layout(settings) ? "full" : "reduced";
}

Figures::Figures(const Settings& settings, setup::Split split, int threads) {
    const advice::Footprint footprint(settings);
    add("mode", mode_name(settings));
    add("layout", layout_name(settings));
    add("coarse", setup::coarse_name(settings));
    add("ranks", split.ranks());
    add("space_ranks", split.space);
    add("time_ranks", split.time);
    add("threads", threads);
    add("slices", settings.time.slices);
    add("window", setup::window_slices(settings));
    add("steps_per_slice", advice::steps_per_slice(settings));
    add("memory_bytes", program_bytes + footprint.memory(0, split, threads));
    add("output_bytes", footprint.result() + footprint.iterates());
    add("checkpoint_bytes", footprint.checkpoint() + footprint.iterates());
}

void Figures::add(const char* name, double value) {
    fields_.push_back(fmt::format(R"("{}": {})", name, value));
}

void Figures::add(const char* name, const std::string& text) {
    fields_.push_back(fmt::format(R"("{}": {})", name, in_quotes(text)));
}

void Figures::add(const char* name, const std::vector<std::string>& texts) {
    std::vector<std::string> items(texts.size());
    std::ranges::transform(texts, items.begin(), in_quotes);
    fields_.push_back(fmt::format(R"("{}": [{}])", name, fmt::join(items, ", ")));
}

std::string Figures::json() const { return fmt::format("{{{}}}", fmt::join(fields_, ", ")); }

}  // namespace parakin::app
