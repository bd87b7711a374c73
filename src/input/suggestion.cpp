#include "input/suggestion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace parakin::input {
namespace {

// The letters to add, drop, replace or swap with a neighbour, to turn one word into the other.
std::size_t edit_distance(const std::string& a, const std::string& b) {
    std::vector<std::size_t> row(b.size() + 1), last(row.size()), before_last(row.size());
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        before_last = std::exchange(last, row);
        row[0] = i + 1;
        for (std::size_t j = 0; j < b.size(); ++j) {
            row[j + 1] = std::min({last[j] + (a[i] == b[j] ? 0 : 1), row[j] + 1, last[j + 1] + 1});
            if (i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j])
                row[j + 1] = std::min(row[j + 1], before_last[j - 1] + 1);
        }
    }
    return row.back();
}

// "time." and "end", for time.end.
std::pair<std::string, std::string> section_and_word(const std::string& name) {
    const std::size_t start = name.rfind('.') + 1;
    return {name.substr(0, start), name.substr(start)};
}

// Every key and every section, in the order of the reference.
std::vector<std::string> known_names(const std::vector<Key>& keys) {
    std::vector<std::string> names;
    for (const Key& key : keys) {
        for (std::size_t end = 0; end != std::string::npos;) {
            end = key.name.find('.', end + 1);
            const std::string name = key.name.substr(0, end);
            if (std::ranges::find(names, name) == names.end()) names.push_back(name);
        }
    }
    return names;
}

// How far a word is from a known one, if it is near: a slip in every third letter, or a word that
// is cut short or runs on, as tol and knudsen_number do.
std::optional<std::size_t> slips(const std::string& word, const std::string& known) {
    const std::size_t shorter = std::min(word.size(), known.size());
    if (shorter >= 3 && (word.starts_with(known) || known.starts_with(word)))
        return word == known ? 0 : 1;
    const std::size_t distance = edit_distance(word.substr(0, 100), known);
    if (3 * distance > std::max(word.size(), known.size()) || distance > 3) return std::nullopt;
    return distance;
}

struct Candidate {
    std::size_t word_distance;
    std::size_t section_distance;
    std::string name;

    auto operator<=>(const Candidate&) const = default;
};

// The nearest name, or both of a pair whose words are equally near, as the two tolerances are.
std::string likeliest(std::vector<Candidate> near) {
    std::ranges::sort(near);
    const bool is_pair =
        std::ranges::count(near, near[0].word_distance, &Candidate::word_distance) == 2;
    return is_pair ? fmt::format("{} or {}", near[0].name, near[1].name) : near[0].name;
}

}  // namespace

std::string suggest_key(const std::string& name, const std::vector<Key>& keys) {
    const auto [section, word] = section_and_word(name);
    std::vector<std::string> siblings;
    std::vector<Candidate> near;
    for (const std::string& known : known_names(keys)) {
        const auto [known_section, known_word] = section_and_word(known);
        const bool is_sibling = known_section == section;
        if (is_sibling) siblings.push_back(known_word);
        // In another section, only the right word or one slip in a long word is near.
        const auto distance = slips(word, known_word);
        if (!distance || (!is_sibling && edit_distance(word.substr(0, 100), known_word) >
                                             (word.size() > 5 ? 1U : 0U)))
            continue;
        near.push_back(
            {*distance + (is_sibling ? 0 : 2), edit_distance(section, known_section), known});
    }
    if (!near.empty()) return fmt::format("did you mean {}?", likeliest(near));
    return fmt::format("{} takes {}",
                       section.empty() ? "an input" : section.substr(0, section.size() - 1),
                       fmt::join(siblings, ", "));
}

}  // namespace parakin::input
