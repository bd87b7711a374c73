// Named figures, to be printed as one JSON object.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace parakin::advice {

class Figures {
public:
    using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                               std::vector<std::string>>;

    void add(std::string name, Value value) {
        fields_.emplace_back(std::move(name), std::move(value));
    }
    /// A whole number that may be too large for an int.
    void add_count(std::string name, double count) {
        add(std::move(name), static_cast<std::int64_t>(std::min(count, 9e18)));
    }
    /// On one line, in the order in which the figures were added.
    [[nodiscard]] std::string json() const;

private:
    std::vector<std::pair<std::string, Value>> fields_;
};

}  // namespace parakin::advice
