// The kinds of value that a key can have. Each binds a member of the settings, which must outlive
// it.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input/document.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::input {

/// `read` and `check` throw BadValue.
struct Value {
    std::string kind;  ///< for the reference: "number > 0"
    std::function<void(const Node&)> read;
    /// The node is empty if the value is unset.
    std::function<Node()> write;
    std::function<void()> check = [] {};
    /// Rewrites a short form as the full one.
    std::function<void(Node&)> expand = [](Node&) {};
};

/// The numbers that a key allows.
struct Bound {
    const char* text;
    bool (*holds)(double);
};

inline constexpr Bound any_number{"", [](double) { return true; }};
inline constexpr Bound positive{"> 0", [](double value) { return value > 0; }};
inline constexpr Bound not_negative{">= 0", [](double value) { return value >= 0; }};
inline constexpr Bound fraction{"> 0 and <= 1",
                                [](double value) { return value > 0 && value <= 1; }};

/// Whether a node is a list without its brackets, such as 6,4.
bool is_bare_list(const Node& node);

Value number(double& target, Bound bound);
Value number(std::optional<double>& target, Bound bound);
/// A list of numbers, among which the word end stands for `end_of_run`.
Value times(std::vector<double>& target);
/// A list of times, or the word all.
Value times(std::vector<double>& target, bool& all);
Value count(int& target, int least, int most);
Value count(std::optional<int>& target, int least, int most);
Value flag(bool& target);
Value path(std::string& target);
Value range(Axis& target);
/// A number, or a formula, which then goes into `timed`.
Value in_time(double& target, std::optional<Formula>& timed, Bound bound,
              const std::vector<std::string>& variables = {"t"});
/// Two values, for the left and the right end.
Value ends(const std::array<Value, 2>& parts);
/// Two values, for x and y. If they are no lists, one alone stands for both.
Value in_plane(const std::array<Value, 2>& parts, bool parts_are_lists = false);
Value formula(Formula& target, std::vector<std::string> variables);
Value formula(std::optional<Formula>& target, const std::vector<std::string>& variables);

/// A list of three. One value alone stands for all of them.
Value per_axis(std::array<Value, 3> parts, bool parts_are_lists = false);
/// A list of three. One value alone is the x component.
Value components(std::array<Value, 3> parts);

/// One of some names, by its index.
Value one_of(std::vector<std::string> names, std::function<int()> get,
             std::function<void(int)> set);

/// `names` follow the order of the enumerators.
template <class Enum>
Value choice(Enum& target, std::vector<std::string> names) {
    return one_of(
        std::move(names), [&target] { return static_cast<int>(target); },
        [&target](int index) { target = static_cast<Enum>(index); });
}

}  // namespace parakin::input
