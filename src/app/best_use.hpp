// `parakin plan --cores N`: the fastest way to use N cores, as a command line.
#pragma once

#include <string>
#include <vector>

#include "app/console.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// The words of the user's own command.
struct Invocation {
    std::string program;
    std::string input;
    std::vector<std::string> overrides;
    std::string output;
};

/// Checks the settings, times a little of the run here, and prints the choice. For one rank.
void show_best_use(Settings settings, int cores, const Invocation& given, bool as_json,
                   Console& console);

}  // namespace parakin::app
