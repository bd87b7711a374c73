// `parakin plan --cores N`: the fastest way to use N cores, as a command line.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "advice/cost/choice.hpp"
#include "advice/cost/same_answer.hpp"
#include "app/machine.hpp"
#include "app/plan/plan.hpp"
#include "input/text.hpp"
#include "parallel/placement.hpp"

namespace parakin::app {
namespace {

std::string for_shell(const std::string& word) {
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 ||
               std::string_view("=._-+/,:").find(static_cast<char>(c)) != std::string_view::npos;
    };
    if (std::ranges::all_of(word, is_plain)) return word;
    return fmt::format("'{}'", input::replace_all(word, "'", R"('\'')"));
}

// The user's own, and then those that lead from the given settings to the chosen ones.
std::vector<std::string> overrides_for(const setup::Case& best, const Settings& before,
                                       std::vector<std::string> words) {
    const Settings& chosen = best.settings;
    const auto set = [&](bool needed, const std::string& key, const auto& value) {
        if (!needed) return;
        std::erase_if(words, [&](const std::string& word) { return word.starts_with(key + "="); });
        words.push_back(fmt::format("{}={}", key, value));
    };
    const auto count = [](std::optional<int> value) {
        return value ? std::to_string(*value) : "null";
    };
    set(true, "mode", setup::kind_of(chosen.mode).name);
    set(chosen.space.ranks || before.space.ranks, "space.ranks", count(chosen.space.ranks));
    if (!chosen.is_parallel_in_time() || advice::is_bound_to_iteration(best.with(before)))
        return words;
    const PararealSettings& parareal = before.parareal;
    set(true, "time.slices", chosen.time.slices);
    set(true, "parareal.coarse", best.coarse_name());
    set(chosen.parareal.window || parareal.window, "parareal.window",
        count(chosen.parareal.window));
    set(!parareal.matching && !best.methods.kinetic_coarse, "parareal.matching", true);
    set(parareal.max_iterations.has_value(), "parareal.max_iterations", "null");
    set(parareal.min_slices_per_rank > 1, "parareal.min_slices_per_rank", 1);
    set(parareal.lifting != chosen.parareal.lifting, "parareal.lifting", "null");
    return words;
}

std::string command_for(const advice::Choice& choice, const Invocation& given,
                        const std::vector<std::string>& overrides) {
    std::vector<std::string> words{given.program, "run", given.input};
    words.insert(words.end(), overrides.begin(), overrides.end());
    if (!given.output.empty()) words.insert(words.end(), {"-o", given.output});
    std::ranges::transform(words, words.begin(), for_shell);
    const int ranks = choice.split.ranks();
    return fmt::format("OMP_NUM_THREADS={} {}{}", choice.threads,
                       ranks > 1 ? fmt::format("mpirun -n {} ", ranks) : "", fmt::join(words, " "));
}

// Faster runs that the command does not offer, because their answers may differ.
std::vector<std::string> advice_for(const advice::Choices& choices, const setup::Case& before) {
    std::vector<std::string> lines;
    const auto advise = [&](const advice::Choice& other, const char* words,
                            const char* difference) {
        if (other.seconds >= choices.best.seconds) return;
        lines.push_back(fmt::format("{} would take about {} on {}, but {}", words,
                                    format_duration(other.seconds), counted(other.cores(), "core"),
                                    difference));
    };
    if (advice::is_bound_to_iteration(before))
        advise(choices.serial, "mode=kinetic", "gives the kinetic solution, and no iterate");
    if (choices.reduced)
        advise(*choices.reduced, "mode=kinetic velocity.layout=auto", "its answer may differ");
    if (choices.held) {
        const std::string words =
            fmt::format("mode=kinetic kinetic.integral_every={}", advice::usual_hold);
        advise(*choices.held, words.c_str(), "its answer may be 1e-3 off");
    }
    if (choices.lacks_trial) {
        lines.emplace_back(
            "parareal is not weighed, since even on coarse grids a trial of the whole duration "
            "would take minutes; plan a shorter time.end to see its iterations");
    }
    return lines;
}

void print(const setup::Case& run, const advice::Choices& choices, int cores,
           const std::vector<std::string>& advice, const std::string& command, Console& console) {
    const auto line = [&](const char* name, const std::string& value) {
        console.say(fmt::format("  {:<10}{}", name, value));
    };
    const advice::Choice& best = choices.best;
    const Settings& settings = best.settings;
    const bool iterates = settings.is_parallel_in_time();
    const char* without_parareal = settings.follows_time() ? "serial in time" : "a split in space";
    console.say(fmt::format("The fastest use of {} is {}, on {} of them", counted(cores, "core"),
                            iterates ? "parareal" : without_parareal, best.cores()));
    line("method",
         fmt::format("mode: {}, {} layout{}", setup::kind_of(settings.mode).name,
                     run.methods.layout_name(),
                     iterates ? fmt::format(", {} coarse model", run.coarse_name()) : ""));
    line("parallel", fmt::format("{} in space x {} in time x {}", counted(best.split.space, "rank"),
                                 best.split.time, counted(best.threads, "thread")));
    const auto window = iterates ? settings.parareal.window : std::nullopt;
    if (settings.follows_time()) {
        line("slices", fmt::format("{}{}", settings.time.slices,
                                   window ? fmt::format(", in windows of {}", *window) : ""));
    } else {
        line("expected", counted(best.iterations, "iteration"));
    }
    line("time", "about " + format_duration(best.seconds) +
                     (iterates ? fmt::format(" with {}, against {} for mode: kinetic on {}",
                                             counted(best.iterations, "iteration"),
                                             format_duration(choices.serial.seconds),
                                             counted(choices.serial.cores(), "core"))
                               : ""));
    if (iterates) {
        line("range", fmt::format("{} iterations, which take {} to {}",
                                  fmt::join(best.iteration_range, " to "),
                                  format_duration(best.seconds_range[0]),
                                  format_duration(best.seconds_range[1])));
    }
    line("set-up", format_duration(best.setup) + " of that time" +
                       (iterates ? fmt::format(", and {} of the time for mode: kinetic",
                                               format_duration(choices.serial.setup))
                                 : ""));
    line("memory", format_bytes(program_bytes + best.bytes) + " on the largest rank");
    for (const std::string& each : advice) line("advice", each);
    console.say(command);
}

}  // namespace

void show_best_use(const Settings& before, int cores, const Invocation& given, bool as_json,
                   Console& console) {
    Settings settings = before;
    settings.space.ranks.reset();
    settings.space.ranks_y.reset();
    const setup::Case run = prepare_to_plan(settings, 1, console);
    const int node_cores = parallel::fair_thread_count(parallel::Communicator(MPI_COMM_SELF));
    const advice::Choices choices =
        advice::fastest_use(run, {cores, node_cores, node_memory().bytes / node_cores});
    const advice::Choice& best = choices.best;
    const setup::Case chosen = run.with(best.settings);
    const auto overrides = overrides_for(chosen, before, given.overrides);
    const std::string command = command_for(best, given, overrides);
    const auto other_ways = advice_for(choices, run);
    if (!as_json) return print(chosen, choices, cores, other_ways, command, console);

    advice::Figures figures = basic_figures(chosen, best.split, best.threads);
    figures.add("cores", cores);
    figures.add("iterations", best.iterations);
    figures.add("seconds", best.seconds);
    if (chosen.settings.is_parallel_in_time()) {
        figures.add("fewest_iterations", best.iteration_range[0]);
        figures.add("most_iterations", best.iteration_range[1]);
        figures.add("least_seconds", best.seconds_range[0]);
        figures.add("most_seconds", best.seconds_range[1]);
    }
    if (choices.held) figures.add("held_seconds", choices.held->seconds);
    figures.add("setup_seconds", best.setup);
    figures.add("serial_seconds", choices.serial.seconds);
    figures.add("serial_setup_seconds", choices.serial.setup);
    figures.add("serial_layout", run.with(choices.serial.settings).methods.layout_name());
    figures.add("advice", other_ways);
    figures.add("overrides", overrides);
    figures.add("command", command);
    console.say(figures.json());
}

}  // namespace parakin::app
