#include "output/timeline.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <utility>

#include "output/pending_file.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view trace_opening = R"({"traceEvents":)";

Json span_event(const char* name, int rank, double start, double end) {
    constexpr double microseconds = 1e6;
    return {{"name", name},
            {"ph", "X"},
            {"pid", 0},
            {"tid", rank},
            {"ts", microseconds * start},
            {"dur", microseconds * (end - start)}};
}

// Each interval is its rank, its phase, its start and its end. What comes before a rank's first
// interval is its set-up.
Json trace_of(std::span<const double> intervals) {
    Json events = Json::array();
    for (int named = -1; !intervals.empty(); intervals = intervals.subspan(4)) {
        const auto rank = static_cast<int>(intervals[0]);
        if (std::exchange(named, rank) != rank) {
            events.push_back({{"name", "thread_name"},
                              {"ph", "M"},
                              {"pid", 0},
                              {"tid", rank},
                              {"args", {{"name", fmt::format("rank {}", rank)}}}});
            events.push_back(span_event("set-up", rank, 0, intervals[2]));
        }
        events.push_back(span_event(phase_names.at(static_cast<std::size_t>(intervals[1])), rank,
                                    intervals[2], intervals[3]));
    }
    return {{"traceEvents", std::move(events)}};
}

}  // namespace

void check_timeline_name(const std::string& name) {
    try {
        const std::filesystem::path destination = find_destination(name);
        std::string opening(trace_opening.size(), ' ');
        std::ifstream(destination).read(opening.data(), std::ssize(opening));
        if (exists(destination) && file_size(destination) > 0 && opening != trace_opening) {
            throw InputError(fmt::format(
                "cannot write {}: it is there already, and is no timeline; give --timeline another "
                "name",
                name));
        }
        const PendingFile trial(name);
    } catch (const RunError& error) {
        throw InputError(error.what());
    }
}

void write_timeline(const std::string& name, const Timers& timers,
                    const parallel::Communicator& ranks) {
    std::vector<double> own;
    ranks.together([&] {
        for (const auto& [phase, start, end] : timers.intervals())
            own.insert(own.end(), {1.0 * ranks.rank(), 1.0 * static_cast<int>(phase), start, end});
    });
    const std::vector<double> all = ranks.gather(own);
    ranks.on_root([&] {
        PendingFile pending(name);
        std::ofstream file(pending.path());
        file << trace_of(all) << '\n';
        file.close();
        if (file.fail()) throw RunError("cannot write " + name + "; is the disk full?");
        pending.sync();
        pending.commit();
    });
}

}  // namespace parakin::output
