#include "output/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "input/changes.hpp"
#include "output/file_writer.hpp"
#include "output/format_1.hpp"
#include "output/seal.hpp"
#include "output/stairs.hpp"
#include "parakin/core/error.hpp"
#include "parakin/core/version.hpp"
#include "setup/ends.hpp"

namespace parakin::output {
namespace {

using coupling::ArrayMap;
using drivers::SliceStore;
using MappedStore = coupling::TwoScales::MappedStore;

constexpr int checkpoint_format = 4;
constexpr int first_with_cut_cells = 3;
constexpr std::size_t error_fields = 4;

// Before format 4, the kinetic coarse model had sums of f after each cell's moments. They are not
// read: its iteration goes on from the stored f.
ArrayMap state_map() { return ArrayMap::packed("states", ArrayMap::Over::cells, moment_count); }

void save_array(Writer& file, const std::string& path, const ArrayMap& map, const grid::Grid& grid,
                std::size_t rows, const std::vector<Row>& mine) {
    file.create(path, array_shape({rows}, map.over, grid, {map.order.size()}));
    write_rows(file, path, map, {map.order.size()}, grid, mine);
}

void save_store(Writer& file, const MappedStore& mapped, const grid::Grid& grid, int time_rank) {
    const SliceStore& store = mapped.store;
    std::vector<double> items;
    std::vector<Row> mine;
    for (int item = 0; item < store.items(); ++item) {
        if (store.holder(item) == SliceStore::nowhere) continue;
        if (store.holder(item) == time_rank)
            mine.push_back({items.size(), store.find(item)->data()});
        items.push_back(item);
    }
    file.list("/" + store.name() + "/slice", items);
    for (const ArrayMap& map : mapped.maps())
        save_array(file, "/" + store.name() + "/" + map.name, map, grid, items.size(), mine);
}

// Reads the rows of a checkpoint of format 2 or later.
class RowReader {
public:
    RowReader(const Reader& file, setup::Simulation& simulation)
        : file_(file), grid_(simulation.grid()) {
        if (file.integer("format_version") < first_with_cut_cells)
            stairs_.emplace(simulation.solved_case().settings.space, grid_);
    }

    void operator()(const std::string& path, const ArrayMap& map, std::size_t row,
                    double* item) const {
        read_row(file_, path, map, grid_, row, item);
        if (stairs_) stairs_->mend(file_, path, map, row, item);
    }

private:
    const Reader& file_;
    const grid::Grid& grid_;
    std::optional<Stairs> stairs_;
};

// For each body, a checksum of the outlines in its file.
std::vector<double> outline_checksums(const SpaceSettings& space) {
    std::vector<double> checksums;
    for (const SolidSettings& solid : space.solids) {
        uLong crc = 0;
        for (const auto& [kind, points] : solid.file_outlines)
            crc = crc32_z(crc, reinterpret_cast<const Bytef*>(points.data()),
                          std::span(points).size_bytes());
        checksums.push_back(static_cast<double>(crc));
    }
    return checksums;
}

// Each item goes to the rank that reads it next. Items that only the output needs are interleaved
// over the ranks. Before cut cells, the only loads on a body were its force and its heat. The
// others are NaN at the times that such a checkpoint has.
void load_store(const Reader& file, const RowReader& read, MappedStore& mapped,
                setup::Simulation& simulation, const parallel::Communicator& time) {
    SliceStore& store = mapped.store;
    const std::vector<ArrayMap> maps = mapped.maps();
    const bool is_saved = file.has(store.name());
    if (!is_saved && mapped.diagnostic == nullptr) return;  // the jumps, before format 4
    const std::vector<double> items =
        file.list("/" + (is_saved ? store.name() : "body_fluxes") + "/slice");
    const bool plain = file.integer("format_version") > 1;
    for (std::size_t row = 0; row < items.size(); ++row) {
        const int item = static_cast<int>(items[row]);
        const int holder =
            simulation.driver().rank_of(store.reading_slice(item)).value_or(item % time.size());
        store.assign(item, holder, time.rank());
        if (holder != time.rank()) continue;
        Buffer values = store.take();
        for (const ArrayMap& map : maps) {
            if (!is_saved) {
                std::ranges::fill(values.span(), std::nan(""));
            } else if (plain) {
                read("/" + store.name() + "/" + map.name, map, row, values.data());
            } else {
                read_row_of_format_1(file, store.name(), map, simulation.grid(),
                                     simulation.layout().nodes(0).axis.cells, row, values.data());
            }
        }
        store.put(item, std::move(values));
    }
}

// The errors of all windows, end to end, and how many each earlier window has.
void save_errors(Writer& file, const drivers::Trajectory& trajectory) {
    std::vector<double> values, counts;
    for (const auto& window : trajectory.all_errors()) {
        for (const auto& [successive, change, estimate, complete] : window)
            values.insert(values.end(), {successive, change, estimate, complete ? 1.0 : 0.0});
        counts.push_back(static_cast<double>(window.size()));
    }
    counts.pop_back();
    file.list("/errors", values);
    if (!counts.empty()) file.list("/windows", counts);
}

void load_errors(const Reader& file, drivers::Trajectory& trajectory) {
    std::vector<drivers::Errors>& errors = trajectory.errors;
    const std::vector<double> values = file.list("/errors");
    for (std::size_t i = 0; i < values.size(); i += error_fields)
        errors.push_back({values[i], values[i + 1], values[i + 2], values[i + 3] != 0});
    if (!file.has("windows")) return;
    auto next = errors.begin();
    for (const double count : file.list("/windows")) {
        const auto first = std::exchange(next, next + static_cast<std::ptrdiff_t>(count));
        trajectory.earlier.emplace_back(first, next);
    }
    errors.erase(errors.begin(), next);
}

void load_states(const Reader& file, const RowReader& read, setup::Simulation& simulation) {
    const ArrayMap map = state_map();
    for (int n = 0; n <= simulation.trajectory().slices; ++n) {
        const drivers::State state = simulation.trajectory().states[n];
        if (file.integer("format_version") > 1) {
            read("/states", map, n, state.data());
        } else {
            file.read("/states",
                      {static_cast<std::size_t>(n), map.stride * simulation.grid().block().begin},
                      {1, state.size()}, state.data());
        }
    }
}

// The window's start has the state on every rank, and the items of the stores on the master.
void save_window_start(Writer& file, setup::Simulation& simulation,
                       const parallel::Communicator& time) {
    const drivers::WindowStart& start = simulation.trajectory().restart;
    if (start.first == 0) return;
    const auto save = [&](const std::string& path, const ArrayMap& map, const double* values) {
        save_array(file, "/restart/" + path, map, simulation.grid(), 1,
                   std::vector(time.is_root() ? 1 : 0, Row{0, values}));
    };
    file.list("/restart/slice", std::array{static_cast<double>(start.first)});
    save("states", state_map(), start.state.data());
    for (const MappedStore& mapped : simulation.problem().mapped_stores()) {
        if (!mapped.store.is_carried()) continue;
        const std::string& name = mapped.store.name();
        for (const ArrayMap& map : mapped.maps())
            save(name + "/" + map.name, map,
                 time.is_root() ? start.items.at(name).data() : nullptr);
    }
}

void load_window_start(const Reader& file, const RowReader& read, setup::Simulation& simulation,
                       const parallel::Communicator& time) {
    if (!file.has("restart")) return;
    drivers::WindowStart& start = simulation.trajectory().restart;
    const auto load = [&](const std::string& path, const ArrayMap& map, double* values) {
        read("/restart/" + path, map, 0, values);
    };
    start.first = static_cast<int>(file.list("/restart/slice").at(0));
    start.state.resize(simulation.problem().state_size());
    load("states", state_map(), start.state.data());
    for (const MappedStore& mapped : simulation.problem().mapped_stores()) {
        if (!mapped.store.is_carried() || !time.is_root()) continue;
        std::vector<double>& item = start.items[mapped.store.name()];
        item.resize(mapped.store.item_size());
        for (const ArrayMap& map : mapped.maps())
            load(mapped.store.name() + "/" + map.name, map, item.data());
    }
}

std::string recorded_input(const std::string& name, const parallel::Communicator& ranks) {
    if (!is_sealed(ranks, name)) {
        throw InputError(
            fmt::format("{} is damaged, or is no checkpoint: its checksum does not match. "
                        "Remove it to start afresh",
                        name));
    }
    std::string input;
    ranks.on_root([&] {
        const Reader file(name);
        if (file.integer("format_version") > checkpoint_format) {
            throw InputError(
                fmt::format("{} was written by the newer Parakin {}", name, file.text("version")));
        }
        input = file.text("input");
    });
    ranks.broadcast(input);
    return input;
}

void check_bodies(const Reader& file, const std::string& name, const Settings& settings,
                  std::vector<std::string>& warnings) {
    if (settings.space.solids.empty()) return;
    if (file.integer("format_version") < first_with_cut_cells) {
        if (setup::make_grid(settings).cut().volumes().empty()) return;
        return warnings.push_back(fmt::format(
            "{} has stairs in place of its bodies, and the run goes on with their true surfaces; "
            "remove the checkpoint to have those from the start",
            name));
    }
    const std::vector<double> now = outline_checksums(settings.space);
    const std::vector<double> before = file.list("/outline_checksums");
    const std::size_t body = std::ranges::mismatch(now, before).in1 - now.begin();
    if (body == now.size()) return;
    throw InputError(fmt::format(
        "{}: {} holds another outline than in the run that wrote {}. Undo that, or remove the "
        "checkpoint to start afresh",
        settings.source.locate(fmt::format("space.solids.{}.file", body)),
        settings.space.solids[body].file, name));
}

}  // namespace

std::vector<std::string> admit_checkpoint(const std::string& name, Settings& settings,
                                          const parallel::Communicator& ranks) {
    const std::string input = recorded_input(name, ranks);
    std::vector<std::string> warnings;
    ranks.together([&] {
        const Settings before = input::read_record(input, name);
        warnings = input::inherit_method(settings, before);

        std::string faults;
        for (const input::Change& change : input::forbidden_changes(before, settings)) {
            faults +=
                fmt::format("{}: is {}, but was {} in the run that wrote {}\n",
                            settings.source.locate(change.key), change.now, change.before, name);
        }
        if (!faults.empty())
            throw InputError(faults + "undo that, or remove the checkpoint to start afresh");
    });
    ranks.on_root([&] { check_bodies(Reader(name), name, settings, warnings); });
    return warnings;
}

void check_saved_starts(const std::string& name, const Settings& settings, const Record& record,
                        const parallel::Communicator& ranks) {
    ranks.on_root([&] {
        const Reader file(name);
        if (!file.has("start_checksums")) return;  // the first release mapped none
        const std::vector<double> before = file.list("/start_checksums");
        for (std::size_t i = 0; i < before.size(); ++i) {
            if (before[i] == record.start_checksums.at(i)) continue;
            throw InputError(fmt::format(
                "{}: {} holds another f than in the run that wrote {}. Name the file that that run "
                "began with, or remove the checkpoint to start afresh",
                settings.source.locate(fmt::format("initial.{}.file", i)), settings.initial[i].file,
                name));
        }
    });
}

void Checkpoint::save(const Record& record, ResultFile& result) const {
    const drivers::Trajectory& trajectory = simulation_.trajectory();
    FileWriter file(ranks_, target_);
    file.attribute("format_version", checkpoint_format);
    file.attribute("version", version);
    file.attribute("input", record.input);
    file.attribute("completed", trajectory.completed);
    file.list("/step_seconds", record.step_seconds);
    file.list("/start_checksums", record.start_checksums);
    if (simulation_.grid().bodies() > 0)
        file.list("/outline_checksums",
                  outline_checksums(simulation_.solved_case().settings.space));

    save_errors(file, trajectory);

    const int times = trajectory.slices + 1;
    const Range part = share(times, time_.size(), time_.rank());
    std::vector<Row> mine;
    for (int n = part.begin; n < part.end; ++n)
        mine.push_back({static_cast<std::size_t>(n), trajectory.states[n].data()});
    save_array(file, "/states", state_map(), simulation_.grid(), times, mine);

    for (const MappedStore& mapped : simulation_.problem().mapped_stores())
        save_store(file, mapped, simulation_.grid(), time_.rank());
    save_window_start(file, simulation_, time_);
    result.save_progress(file);
    file.commit();
}

bool Checkpoint::load(Record& record, ResultFile& result) const {
    std::unique_ptr<const Reader> opened;
    drivers::Trajectory& trajectory = simulation_.trajectory();
    bool went_back = false;
    ranks_.together([&] {
        opened = std::make_unique<const Reader>(name());
        const Reader& file = *opened;
        record.step_seconds = file.list("/step_seconds");
        // Without matching, the kinetic coarse model once kept no f to go on from.
        const bool lacks_f =
            simulation_.solved_case().methods.kinetic_coarse && !file.has("distributions");
        const RowReader read(file, simulation_);
        if (!lacks_f) {
            trajectory.completed = file.integer("completed");
            load_errors(file, trajectory);
            load_window_start(file, read, simulation_, time_);
        }
        went_back = lacks_f || simulation_.driver().reopen_window();
        if (went_back) {
            record.step_seconds.resize(trajectory.steps() + 1);
            return;
        }
        load_states(file, read, simulation_);
        for (MappedStore& mapped : simulation_.problem().mapped_stores())
            load_store(file, read, mapped, simulation_, time_);
    });
    record.resumed_at = trajectory.steps();
    result.load_progress(*opened);
    return went_back;
}

}  // namespace parakin::output
