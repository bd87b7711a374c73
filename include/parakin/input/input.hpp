// From an input file to settings, and back.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin {

/// Reads a YAML file and applies overrides of the form KEY=VALUE. Throws InputError with all
/// faults.
Settings read_settings(const std::string& file, const std::vector<std::string>& overrides = {});

/// Reads the settings from the bytes of a file, which `file` only names. Throws InputError.
Settings parse_settings(const std::string& bytes, const std::string& file,
                        const std::vector<std::string>& overrides = {});

/// Checks settings that a program has made or changed. Throws InputError with all faults.
void check_settings(const Settings& settings);

/// The keys that apply to the run, as an input file that gives the same run.
std::string to_yaml(const Settings& settings);

}  // namespace parakin
