// `parakin plan`: what a run would take, without running it.
#pragma once

#include <string>
#include <vector>

#include "advice/cost/figures.hpp"
#include "app/console.hpp"
#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// The memory of the libraries and MPI, as measured with Open MPI: from 28 to 35 MB, by the host.
inline constexpr double program_bytes = 33e6;

/// The figures that every plan starts with: the method, the split and the sizes.
advice::Figures basic_figures(const setup::Case& run, setup::Split split, int threads);

/// Checks and resolves the settings as a run on `ranks` ranks would. For one rank.
setup::Case prepare_to_plan(const Settings& settings, int ranks, Console& console);

/// Checks the settings, times a little of the run here, and prints the plan. For one rank.
void show_plan(const Settings& settings, int ranks, int threads, bool as_json, Console& console);

/// The words of the user's own command.
struct Invocation {
    std::string program;
    std::string input;
    std::vector<std::string> overrides;
    std::string output;
};

/// As `show_plan`, for `--cores N`: prints the fastest way to use N cores, as a command line.
void show_best_use(const Settings& before, int cores, const Invocation& given, bool as_json,
                   Console& console);

}  // namespace parakin::app
