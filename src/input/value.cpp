#include "input/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/limits.hpp"
#include "input/expression.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

Node number_node(double value) { return scalar_node(fmt::format("{}", value)); }

const std::string& scalar(const Node& node) {
    if (node.is_empty()) throw BadValue("no value is given");
    if (!node.is_scalar()) {
        throw BadValue(
            fmt::format("needs a single value, not a {}", node.is_list() ? "list" : "section"));
    }
    return node.text;
}

void refuse_bare_list(const Node& node) {
    if (!is_bare_list(node)) return;
    throw BadValue(fmt::format("a list needs brackets, as in {}; a decimal takes a point",
                               excerpt("[" + trimmed(node.text) + "]")));
}

std::span<const Node> items(const Node& node, std::size_t count, const std::string& form) {
    if (node.is_list() && node.children.size() == count) return node.children;
    refuse_bare_list(node);
    const bool too_many = node.is_list() && node.children.size() > count;
    throw BadValue(fmt::format("needs {}{}", form,
                               too_many ? "; note that decimals take a point, not a comma, and "
                                          "that a formula with a comma needs quotes here"
                                        : ""));
}

Node quoted_node(std::string text) {
    return {.kind = Node::Kind::scalar, .text = std::move(text), .quoted = true};
}

Value pair(double& first, double& second, const std::string& form) {
    const auto read = [&first, &second, form](const Node& node) {
        const auto given = items(node, 2, "two numbers, as " + form);
        first = parse_number(scalar(given[0]));
        second = parse_number(scalar(given[1]));
    };
    return {form, read, [&first, &second] {
                return list_node({number_node(first), number_node(second)});
            }};
}

// A value that may be unset, from the kind of value that it is when set.
template <class T, class Make>
Value optional_value(std::optional<T>& target, Make make) {
    T sample{};
    return {make(sample).kind,
            [&target, make](const Node& node) { make(target.emplace()).read(node); },
            [&target, make] { return target ? make(*target).write() : Node(); },
            [&target, make] {
                if (target) make(*target).check();
            }};
}

Value couple(const std::string& form, const std::array<Value, 2>& parts) {
    const auto read = [parts, form](const Node& node) {
        const auto given = items(node, 2, "two values, as " + form);
        for (int i = 0; i < 2; ++i) parts[i].read(given[i]);
    };
    const auto write = [parts] { return list_node({parts[0].write(), parts[1].write()}); };
    const auto check = [parts] {
        for (const Value& part : parts) part.check();
    };
    return {form + ", each a " + parts[0].kind, read, write, check};
}

// `shorten` says of the three texts whether the first can stand for all.
template <class Shorten>
Value triple(std::string kind, const std::array<Value, 3>& parts,
             const std::function<void(Node&)>& expand, Shorten shorten) {
    const auto read = [parts, expand](Node node) {
        refuse_bare_list(node);
        expand(node);
        const auto given = items(node, 3, "one value, or a list of three");
        for (int a = 0; a < 3; ++a) parts[a].read(given[a]);
    };
    const auto write = [parts, shorten] {
        const Node all = list_node({parts[0].write(), parts[1].write(), parts[2].write()});
        const std::array texts{emit(all.children[0]), emit(all.children[1]), emit(all.children[2])};
        return shorten(texts) ? all.children[0] : all;
    };
    const auto check = [parts] {
        for (const Value& part : parts) part.check();
    };
    return {std::move(kind), read, write, check, expand};
}

}  // namespace

// The commas of a formula are within round brackets.
bool is_bare_list(const Node& node) {
    int depth = 0;
    for (const char c : node.text) {
        if (c == '(') ++depth;
        if (c == ')') --depth;
        if (c == ',' && depth == 0) return node.is_scalar();
    }
    return false;
}

Value number(double& target, Bound bound) {
    return {trimmed(fmt::format("number {}", bound.text)),
            [&target](const Node& node) { target = parse_number(scalar(node)); },
            [&target] { return number_node(target); },
            [&target, bound] {
                if (!std::isfinite(target)) throw BadValue("must be finite");
                if (!bound.holds(target)) {
                    throw BadValue(fmt::format("must be {}, not {}", bound.text, target));
                }
            }};
}

Value number(std::optional<double>& target, Bound bound) {
    return optional_value(target, [bound](double& value) { return number(value, bound); });
}

Value times(std::vector<double>& target) {
    const auto expand = [](Node& node) {
        if (node.is_scalar()) node.become_list({node});
    };
    const auto read = [&target, expand](Node node) {
        refuse_bare_list(node);
        expand(node);
        if (!node.is_list()) throw BadValue("needs a list of numbers, such as [0.25, 0.5], or []");
        target.clear();
        for (const Node& item : node.children) {
            const std::string& text = scalar(item);
            target.push_back(lower_case(trimmed(text)) == "end" ? end_of_run : parse_number(text));
        }
    };
    const auto write = [&target] {
        Node list = list_node({});
        for (const double value : target)
            list.children.push_back(value == end_of_run ? scalar_node("end") : number_node(value));
        return list;
    };
    return {"list of times", read, write, [] {}, expand};
}

Value times(std::vector<double>& target, bool& all) {
    const Value list = times(target);
    const auto read = [list, &target, &all](const Node& node) {
        all = node.is_scalar() && lower_case(trimmed(node.text)) == "all";
        target.clear();
        if (!all) list.read(node);
    };
    return {list.kind + ", or all", read,
            [list, &all] { return all ? scalar_node("all") : list.write(); }, list.check,
            list.expand};
}

Value count(int& target, int least, int most) {
    return {
        fmt::format("integer >= {}", least),
        [&target](const Node& node) { target = parse_count(scalar(node)); },
        [&target] { return scalar_node(std::to_string(target)); },
        [&target, least, most] {
            if (target < least || target > most) {
                throw BadValue(fmt::format("must be from {} to {}, not {}", least, most, target));
            }
        }};
}

Value count(std::optional<int>& target, int least, int most) {
    return optional_value(target, [least, most](int& value) { return count(value, least, most); });
}

Value flag(bool& target) {
    const auto read = [&target](const Node& node) {
        const std::string word = lower_case(trimmed(scalar(node)));
        target = word == "true" || word == "yes" || word == "on" || word == "1";
        if (!target && word != "false" && word != "no" && word != "off" && word != "0") {
            throw BadValue(fmt::format("must be true or false, not {}", excerpt(word)));
        }
    };
    return {"true or false", read, [&target] { return scalar_node(target ? "true" : "false"); }};
}

Value path(std::string& target) {
    const auto read = [&target](const Node& node) {
        target = scalar(node);
        if (target.empty() || target.find('\0') != std::string::npos)
            throw BadValue("needs a file name");
    };
    return {"file", read, [&target] { return target.empty() ? Node() : quoted_node(target); }};
}

Value in_time(double& target, std::optional<Formula>& timed, Bound bound,
              const std::vector<std::string>& variables) {
    const Value fixed = number(target, bound);
    const Value changing = formula(timed, variables);
    const auto read = [=, &timed](const Node& node) {
        changing.read(node);
        if (timed && !timed->is_constant()) return;
        timed.reset();
        fixed.read(node);
    };
    return {trimmed(fmt::format("{} {}", changing.kind, bound.text)), read,
            [=, &timed] { return timed ? changing.write() : fixed.write(); }, fixed.check};
}

Value ends(const std::array<Value, 2>& parts) { return couple("[left, right]", parts); }

Value in_plane(const std::array<Value, 2>& parts, bool parts_are_lists) {
    Value value = couple("[x, y]", parts);
    value.read = [both = value.read, parts_are_lists](Node node) {
        refuse_bare_list(node);
        if (node.is_scalar() && !parts_are_lists) node.become_list({node, node});
        both(node);
    };
    return value;
}

Value range(Axis& target) {
    Value value = pair(target.lower, target.upper, "[lower, upper]");
    value.check = [&target] {
        if (!(target.lower < target.upper && std::isfinite(target.upper - target.lower))) {
            throw BadValue(
                fmt::format("the lower end, {}, must be below the upper, {}, by a finite amount",
                            target.lower, target.upper));
        }
    };
    return value;
}

Value formula(Formula& target, std::vector<std::string> variables) {
    const std::string kind = fmt::format("formula({})", fmt::join(variables, ", "));
    return {kind,
            [&target, names = std::move(variables)](const Node& node) {
                target = parse_formula(scalar(node), names);
            },
            [&target] {
                return target.is_constant() ? scalar_node(target.text())
                                            : quoted_node(target.text());
            }};
}

Value formula(std::optional<Formula>& target, const std::vector<std::string>& variables) {
    return optional_value(target,
                          [variables](Formula& value) { return formula(value, variables); });
}

Value per_axis(std::array<Value, 3> parts, bool parts_are_lists) {
    const auto expand = [parts_are_lists](Node& node) {
        const bool single = parts_are_lists ? node.is_list() && !node.children.empty() &&
                                                  !node.children[0].is_list()
                                            : node.is_scalar();
        if (single) node.become_list({node, node, node});
    };
    return triple(parts[0].kind + ", or one per axis", parts, expand,
                  [](const auto& texts) { return texts[0] == texts[1] && texts[1] == texts[2]; });
}

Value components(std::array<Value, 3> parts) {
    const auto expand = [](Node& node) {
        const Node zero{Node::Kind::scalar, "0", "", {}, node.place};
        if (node.is_scalar()) node.become_list({node, zero, zero});
    };
    return triple(parts[0].kind + " along x, or a list of three", parts, expand,
                  [](const auto& texts) { return texts[1] == "0" && texts[2] == "0"; });
}

Value one_of(std::vector<std::string> names, std::function<int()> get,
             std::function<void(int)> set) {
    const std::string kind = fmt::format("{}", fmt::join(names, ", "));
    const auto read = [names, kind, set = std::move(set)](const Node& node) {
        const std::string word = replace_all(lower_case(trimmed(scalar(node))), "-", "_");
        const auto found = std::find(names.begin(), names.end(), word);
        if (found == names.end()) {
            throw BadValue(fmt::format("must be one of {}; not {}", kind, excerpt(node.text)));
        }
        set(static_cast<int>(found - names.begin()));
    };
    return {kind, read, [names = std::move(names), get = std::move(get)] {
                return scalar_node(names.at(get()));
            }};
}

}  // namespace parakin::input
