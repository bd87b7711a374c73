// The faults of an input, collected so that the user sees them all at once.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace parakin::input {

/// What is wrong with one value. Whoever catches it knows the key and the line.
class BadValue : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

class Faults {
public:
    void add(const std::string& place, const std::string& message);
    [[nodiscard]] bool empty() const { return lines_.empty(); }
    /// Any more would not be shown.
    [[nodiscard]] bool full() const { return lines_.size() > most; }
    /// Throws InputError, with a line for each fault, if there are any.
    void raise() const;

private:
    static constexpr std::size_t most = 40;

    std::vector<std::string> lines_;
};

}  // namespace parakin::input
