#include "parakin/output/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "parakin/core/error.hpp"
#include "parakin/core/version.hpp"
#include "parakin/input/changes.hpp"
#include "parakin/input/input.hpp"
#include "parakin/output/seal.hpp"

namespace parakin::output {
namespace {

using parareal::SliceStore;

constexpr int format_version = 1;
constexpr std::size_t error_fields = 4;

// The rows of a table that one rank has: the index of each, and its values.
using Rows = std::vector<std::pair<std::size_t, const double*>>;

void write_rows(Writer& file, const std::string& path, const Shape& shape, const Rows& mine) {
    const std::size_t parts = (shape[1] + Writer::largest_piece - 1) / Writer::largest_piece;
    file.create(path, shape);
    file.write(path, mine.size() * parts, [&](std::size_t i) {
        const auto& [row, values] = mine[i / parts];
        const std::size_t at = i % parts * Writer::largest_piece;
        return Piece{{row, at}, {1, std::min(Writer::largest_piece, shape[1] - at)}, values + at};
    });
}

void read_row(const Reader& file, const std::string& path, std::size_t row,
              std::span<double> values) {
    if (file.shape(path).at(1) != values.size())
        throw InputError(path + " of the checkpoint has the wrong size");
    for (std::size_t at = 0; at < values.size(); at += Writer::largest_piece) {
        file.read(path, {row, at}, {1, std::min(Writer::largest_piece, values.size() - at)},
                  values.data() + at);
    }
}

void save_store(Writer& file, const SliceStore& store, int rank) {
    std::vector<double> items;
    Rows mine;
    for (int item = 0; item < store.items(); ++item) {
        if (store.holder(item) == SliceStore::nowhere) continue;
        if (store.holder(item) == rank) mine.emplace_back(items.size(), store.find(item)->data());
        items.push_back(item);
    }
    file.list("/" + store.name() + "/slice", items);
    write_rows(file, "/" + store.name() + "/values", {items.size(), store.item_size()}, mine);
}

// Each item goes to the rank that reads it next. Those kept only for the output are dealt round.
void load_store(const Reader& file, SliceStore& store, const parareal::Partition& partition,
                const comm::Communicator& ranks) {
    const std::vector<double> items = file.list("/" + store.name() + "/slice");
    for (std::size_t row = 0; row < items.size(); ++row) {
        const int item = static_cast<int>(items[row]);
        const int holder = store.reader(item, partition).value_or(item % ranks.size());
        store.assign(item, holder, ranks.rank());
        if (holder != ranks.rank()) continue;
        Buffer values = store.take();
        read_row(file, "/" + store.name() + "/values", row, values.span());
        store.put(item, std::move(values));
    }
}

}  // namespace

std::string checkpoint_name(const Settings& settings) {
    if (!settings.checkpoint.file.empty()) return settings.checkpoint.file;
    std::filesystem::path name = result_name(settings);
    if (name.extension() == ".h5" || name.extension() == ".hdf5") name.replace_extension();
    return name.string() + ".checkpoint.h5";
}

Checkpoint::Checkpoint(const Settings& settings, const comm::Communicator& ranks)
    : settings_(settings), ranks_(ranks), name_(checkpoint_name(settings)) {}

bool Checkpoint::exists() const {
    std::error_code ignored;
    return ranks_.maximum(ranks_.is_root() && std::filesystem::exists(name_, ignored) ? 1 : 0) > 0;
}

void Checkpoint::save(coupling::Simulation& simulation, const Record& record,
                      const ResultFile& result) const {
    const parareal::Trajectory& trajectory = simulation.trajectory();
    Writer file(ranks_, name_, Writer::Seal::yes);
    file.attribute("format_version", format_version);
    file.attribute("version", version);
    file.attribute("input", record.input);
    file.attribute("completed", trajectory.completed);
    file.list("/step_seconds", record.step_seconds);

    std::vector<double> errors;
    for (const auto& [successive, change, estimate, complete] : trajectory.errors) {
        errors.insert(errors.end(), {successive, change, estimate, complete ? 1.0 : 0.0});
    }
    file.list("/errors", errors);

    const int times = settings_.time.slices + 1;
    const Range part = share(times, ranks_.size(), ranks_.rank());
    Rows mine;
    for (int n = part.begin; n < part.end; ++n) mine.emplace_back(n, trajectory.states[n].data());
    write_rows(file, "/states", {static_cast<std::size_t>(times), trajectory.states[0].size()},
               mine);

    for (const SliceStore* store : simulation.problem().stores())
        save_store(file, *store, ranks_.rank());
    result.save_iterates(file);
    file.commit();
}

void Checkpoint::load(coupling::Simulation& simulation, Record& record, ResultFile& result) const {
    if (!is_sealed(ranks_, name_)) {
        throw InputError(
            fmt::format("{} is damaged, or is no checkpoint: its checksum does not match. "
                        "Remove it to start afresh",
                        name_));
    }
    const Reader file(ranks_, name_);
    ranks_.on_root([&] { check_match(file); });

    parareal::Trajectory& trajectory = simulation.trajectory();
    ranks_.together([&] {
        trajectory.completed = file.integer("completed");
        record.step_seconds = file.list("/step_seconds");
        const std::vector<double> errors = file.list("/errors");
        for (std::size_t i = 0; i < errors.size(); i += error_fields) {
            trajectory.errors.push_back(
                {errors[i], errors[i + 1], errors[i + 2], errors[i + 3] != 0});
        }
        for (int n = 0; n <= settings_.time.slices; ++n)
            read_row(file, "/states", n, trajectory.states[n]);
        for (SliceStore* store : simulation.problem().stores()) {
            load_store(file, *store, simulation.solver().partition(), ranks_);
        }
    });
    record.resumed_at = trajectory.completed;
    result.load_iterates(file, trajectory.errors.size() + 1);
}

void Checkpoint::remove() const {
    std::error_code ignored;  // the result is safe, and that is what counts
    if (ranks_.is_root()) std::filesystem::remove(name_, ignored);
}

void Checkpoint::check_match(const Reader& file) const {
    if (file.integer("format_version") > format_version) {
        throw InputError(
            fmt::format("{} was written by the newer Parakin {}", name_, file.text("version")));
    }
    std::string faults;
    for (const input::Change& change :
         input::forbidden_changes(parse_settings(file.text("input"), name_), settings_)) {
        faults +=
            fmt::format("{}: is {}, but was {} in the run that wrote {}\n",
                        settings_.source.locate(change.key), change.now, change.before, name_);
    }
    if (!faults.empty())
        throw InputError(faults + "undo that, or remove the checkpoint to start afresh");
}

}  // namespace parakin::output
