// The command line, as the module that main.cpp loads.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "app/launch.hpp"
#include "app/plan/plan.hpp"
#include "core/threads.hpp"
#include "core/timers.hpp"
#include "input/body_rules.hpp"
#include "input/keys.hpp"
#include "output/file_writer.hpp"
#include "parakin/app/run.hpp"
#include "parakin/core/error.hpp"
#include "parakin/core/version.hpp"
#include "parakin/input/input.hpp"
#include "setup/space.hpp"
#include "setup/steady.hpp"
#include "velocity/layout.hpp"

namespace parakin::app {
namespace {

enum ExitCode { done = 0, bad_input = 2, run_failed = 3, stopped = 4 };

volatile std::sig_atomic_t stop_signal = 0;

// The program has blocked the signal, so one that came before this has waited.
void catch_stop_signal() {
    std::signal(SIGUSR1, [](int) { stop_signal = 1; });
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGUSR1);
    pthread_sigmask(SIG_UNBLOCK, &stop, nullptr);
}

// A file through which a job script and its run talk, past the launcher. A launcher may die of a
// signal that it should pass on, and may kill the other ranks when one exits with a code above 0.
// The script makes the file, and both sides add lines to it.
class Notes {
public:
    // An empty name stands for no file.
    explicit Notes(std::string name) : name_(std::move(name)) {}

    // The file is opened afresh each time, since only then does NFS show another node's writes.
    bool ask_to_stop() {
        constexpr double interval = 0.5;
        if (name_.empty() || wall_seconds() < next_look_) return false;
        next_look_ = wall_seconds() + interval;
        std::ifstream file(name_);
        for (std::string line; std::getline(file, line);) {
            if (line == "stop") return true;
        }
        return false;
    }

    // False if the line cannot be added, as on a node that does not share the script's file.
    [[nodiscard]] bool record_exit(int code) const {
        std::error_code ignored;
        if (!std::filesystem::is_regular_file(name_, ignored)) return false;
        std::ofstream file(name_, std::ios::app);
        file << "exit " << code << '\n';
        file.close();
        return !file.fail();
    }

private:
    std::string name_;
    double next_look_ = -HUGE_VAL;
};

struct Arguments : Invocation {
    RunOptions options;
    int cores = 0;
    int ranks = 0;
    int threads = 0;
    int advanced_code = stopped;
    std::string notes;
    bool markdown = false;
    bool json = false;
};

std::string version_text() {
    return fmt::format("parakin {}\nMPI: {}\nHDF5: {}, parallel\nvector instructions: {}", version,
                       mpi_version(), output::hdf5_version(), velocity::vector_instructions());
}

Settings load(const Arguments& arguments, const parallel::Communicator& ranks) {
    Settings settings = load_settings(arguments.input, std::nullopt, arguments.overrides, ranks);
    if (!arguments.output.empty()) settings.output.file = arguments.output;
    return settings;
}

CLI::App* add_command(CLI::App& app, const char* name, const char* description,
                      Arguments& arguments) {
    CLI::App* command = app.add_subcommand(name, description);
    command->add_option("INPUT", arguments.input, "The YAML input file")->required();
    command->add_option("OVERRIDES", arguments.overrides, "Keys to set, such as time.slices=64")
        ->option_text("KEY=VALUE ...");
    command->add_option("-o,--output", arguments.output, "The result file")->option_text("FILE");
    return command;
}

int print_plan(const Arguments& arguments, const parallel::Communicator& ranks) {
    const Settings settings = load(arguments, ranks);
    const int usual_threads = environment_number("OMP_NUM_THREADS") > 0 ? thread_count() : 1;
    Console console(ranks.is_root(), false);
    ranks.on_root([&] {
        if (arguments.cores > 0)
            return show_best_use(settings, arguments.cores, arguments, arguments.json, console);
        show_plan(settings, arguments.ranks > 0 ? arguments.ranks : ranks.size(),
                  arguments.threads > 0 ? arguments.threads : usual_threads, arguments.json,
                  console);
    });
    return done;
}

int solve(const Arguments& arguments, const parallel::Communicator& ranks) {
    Notes notes(ranks.is_root() ? arguments.notes : "");
    RunOptions options = arguments.options;
    options.stop_requested = [&] { return stop_signal != 0 || notes.ask_to_stop(); };
    options.keep_states = false;
    const Result result = run(load(arguments, ranks), options);
    if (result.status != Status::stopped) return done;
    const int code = result.advanced > 0 ? arguments.advanced_code : stopped;
    return ranks.maximum(notes.record_exit(code) ? 1 : 0) > 0 ? done : code;
}

// The processes know nothing of each other. The first speaks, and the others wait for it a moment,
// since the launcher may end them all when one exits.
int refuse_launcher(const Launch& launch) {
    if (launch.rank == 0) {
        throw InputError(foreign_launcher(launch.processes));
    }
    std::this_thread::sleep_for(std::chrono::seconds(2));
    return bad_input;
}

int execute(int argc, char** argv, const parallel::Communicator& ranks) {
    Arguments arguments;
    arguments.program = argv[0];
    CLI::App app("Parakin: kinetic equations, parallel in time", "parakin");
    app.set_version_flag("--version", version_text);
    app.require_subcommand(0, 1);
    CLI::App* run_command =
        add_command(app, "run", "Solve the problem of an input file", arguments);
    run_command->add_flag("-q,--quiet", arguments.options.quiet, "Print only warnings and errors");
    run_command->add_flag("--resume", arguments.options.resume,
                          "Go on from the checkpoint, or start afresh if there is none");
    run_command
        ->add_option("--timeline", arguments.options.timeline,
                     "Write each rank's phases to this file, which ui.perfetto.dev opens")
        ->option_text("FILE");
    run_command
        ->add_option("--advanced-code", arguments.advanced_code,
                     "Exit with this in place of 4, if the run made progress before it stopped")
        ->option_text("N")
        ->check(CLI::Range(5, 125));
    run_command
        ->add_option("--notes", arguments.notes,
                     "For job scripts: stop once this file has the line \"stop\". A run that stops "
                     "adds \"exit CODE\" to it, and exits 0")
        ->option_text("FILE");
    CLI::App* plan_command =
        add_command(app, "plan", "Show the memory, disk and time that a run would take", arguments);
    plan_command->add_option("--ranks", arguments.ranks, "MPI ranks (default: as launched)")
        ->option_text("N")
        ->check(CLI::Range(1, 10'000'000));
    plan_command
        ->add_option("--threads", arguments.threads,
                     "Threads for each rank (default: OMP_NUM_THREADS, or else 1)")
        ->option_text("N")
        ->check(CLI::Range(1, 100'000));
    plan_command
        ->add_option("--cores", arguments.cores, "Find the fastest way to use this many cores")
        ->option_text("N")
        ->check(CLI::Range(1, 10'000'000))
        ->excludes("--ranks", "--threads");
    plan_command->add_flag("--json", arguments.json, "Print the figures as JSON");
    CLI::App* check_command = add_command(
        app, "check", "Check an input, and print it with its defaults filled in", arguments);
    CLI::App* keys_command =
        app.add_subcommand("keys", "List every input key, its default and its meaning");
    keys_command->add_flag("--markdown", arguments.markdown, "As a Markdown table");

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return ranks.is_root() ? app.exit(request) : done;
    } catch (const CLI::ParseError& error) {
        throw InputError(fmt::format("{}; see parakin --help", error.what()));
    }

    if (keys_command->parsed()) {
        if (ranks.is_root()) fmt::print("{}", input::key_reference(arguments.markdown));
        return done;
    }
    if (plan_command->parsed()) return print_plan(arguments, ranks);
    if (check_command->parsed()) {
        const Settings settings = load(arguments, ranks);
        ranks.on_root([&] {
            const setup::Case run(settings);
            if (setup::has_known_bodies(settings.space))
                input::check_wall_motion(settings, run.grid());
            if (!settings.follows_time()) setup::require_steady_state(run);
            fmt::print("{}", to_yaml(settings));
        });
        return done;
    }
    if (!run_command->parsed()) throw InputError("no command given; see parakin --help");
    if (const Launch launch = launch_from_environment();
        ranks.size() == 1 && launch.processes > 1) {
        return refuse_launcher(launch);
    }
    return solve(arguments, ranks);
}

// Errors are made to reach every rank, and then the root prints them. Should one ever strike a rank
// alone, the others will not come to the barrier, and it ends the job so that nothing hangs.
int fail(ExitCode code, const std::string& message, const parallel::Communicator& failing) {
    constexpr double patience = 20;
    const bool shared = failing.wait_quietly(patience);
    std::istringstream lines(failing.is_root() || !shared ? message : "");
    for (std::string line; std::getline(lines, line);)
        std::fprintf(stderr, "parakin: error: %s\n", line.c_str());
    if (!shared) MPI_Abort(MPI_COMM_WORLD, code);
    return code;
}

}  // namespace
}  // namespace parakin::app

extern "C" int parakin_main(int argc, char** argv) {
    using namespace parakin;
    std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then gives an error that can be reported
    std::signal(SIGPIPE, SIG_IGN);  // and a closed log does not end the run
    app::catch_stop_signal();
    app::forget_inherited_step();
    const parallel::Communicator ranks = app::world();
    const auto failing = parallel::OwnedCommunicator::duplicate(ranks);
    try {
        return app::execute(argc, argv, ranks);
    } catch (const InputError& error) {
        return app::fail(app::bad_input, error.what(), failing);
    } catch (...) {
        return app::fail(app::run_failed, parallel::current_error(), failing);
    }
}
