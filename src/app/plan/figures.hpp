// The figures of a plan, as one JSON object.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/settings.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// The libraries and MPI, as measured with Open MPI.
inline constexpr double program_bytes = 28e6;

const char* mode_name(const Settings& settings);
const char* layout_name(const Settings& settings);

class Figures {
public:
    /// Starts with the method, the split and the sizes.
    Figures(const Settings& settings, setup::Split split, int threads);

    void add(const char* name, double value);
    void add(const char* name, const std::string& text);
    void add(const char* name, const std::vector<std::string>& texts);

    [[nodiscard]] std::string json() const;

private:
    std::vector<std::string> fields_;
};

}  // namespace parakin::app
