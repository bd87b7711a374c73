#include "output/result_file.hpp"

#include <algorithm>

#include "output/decimal_time.hpp"
#include "output/distributions.hpp"
#include "output/file_writer.hpp"
#include "parakin/core/version.hpp"
#include "setup/coarse.hpp"

namespace parakin::output {
namespace {

constexpr int format_version = 1;

template <class File>
Series::Source reading(const File& file) {
    return [&file](const std::string& path, const Piece& box, double* values) {
        file.read(path, box.offset, box.extent, values);
    };
}

}  // namespace

ResultFile::ResultFile(const Settings& settings, parallel::Ranks& ranks, Targets& targets,
                       Contents* memory)
    : settings_(settings),
      parts_(ranks),
      ranks_(ranks.all()),
      targets_(targets),
      memory_(memory),
      series_(settings, ranks, settings.time.slices) {}

void ResultFile::add_iterate(setup::Simulation& simulation) {
    if (keeps_iterates()) series_.add_iterate(writer(simulation), iterates_++, simulation);
}

void ResultFile::add_window(setup::Simulation& simulation) {
    series_.write_window(writer(simulation), simulation);
}

void ResultFile::save_progress(Writer& checkpoint, setup::Simulation& simulation) {
    if (!writer_) return;
    publish();
    series_.copy_iterates(reading(*writer_), checkpoint, iterates_);
    series_.save_earlier(reading(*writer_), checkpoint, simulation);
}

void ResultFile::load_progress(const Reader& checkpoint, setup::Simulation& simulation) {
    const parareal::Trajectory& trajectory = simulation.trajectory();
    if (keeps_iterates()) {
        iterates_ = trajectory.errors.size() + 1;
        series_.copy_iterates(reading(checkpoint), writer(simulation), iterates_);
    }
    if (trajectory.first > 0)
        series_.load_earlier(reading(checkpoint), writer(simulation), simulation);
}

void ResultFile::publish() {
    if (writer_) writer_->publish();
}

std::vector<Moments> ResultFile::moments(int slice) const {
    return series_.moments(reading(*writer_), slice);
}

bool ResultFile::keeps_iterates() const {
    return settings_.mode == Mode::parareal && settings_.output.iterates;
}

void ResultFile::write_partial(setup::Simulation& simulation, int last, Record record) {
    record.status = "partial";
    const auto file = shortened(targets_.partial, simulation, last);
    write_rest(*file, simulation, last, record);
    file->commit();
}

void ResultFile::finish(setup::Simulation& simulation, int last, const Record& record,
                        Timers& timers) {
    {
        const auto timer = timers.measure(Phase::output);
        if (last < settings_.time.slices) writer_ = shortened(targets_.result, simulation, last);
        write_rest(writer(simulation), simulation, last, record);
        if (settings_.output.state) {
            write_state(*writer_, last - simulation.trajectory().first,
                        decimal_time(settings_.time, settings_.time.boundary(last)), simulation,
                        parts_);
        }
        if (iterates_ > 0) series_.label_iterates(*writer_, iterates_);
    }
    write_timing(*writer_, record, timers);
    writer_->commit();
}

void ResultFile::give_up(const setup::Simulation& simulation) {
    if (iterates_ == 0 && simulation.trajectory().first == 0) writer_.reset();
}

std::unique_ptr<Writer> ResultFile::shortened(Target& target, setup::Simulation& simulation,
                                              int last) {
    const Series series(settings_, parts_, last);
    auto file = open(target);
    series.create(*file, simulation);
    publish();
    if (writer_) series.copy_earlier(reading(*writer_), *file, simulation);
    return file;
}

void ResultFile::write_rest(Writer& file, setup::Simulation& simulation, int last,
                            const Record& record) const {
    file.attribute("format_version", format_version);
    file.attribute("version", version);
    file.attribute("input", record.input);
    file.attribute("status", record.status);
    file.attribute("warnings", record.warnings);
    file.attribute("iterations", simulation.trajectory().most_iterations());
    file.attribute("samples", settings_.output.samples);
    file.attribute("layout", simulation.layout().name());
    file.attribute("coarse", setup::coarse_name(settings_));
    file.attribute("ranks", ranks_.size());
    file.attribute("space_ranks", simulation.grid().group().size());
    file.attribute("threads", record.threads);
    file.attribute("resumed_at", record.resumed_at);
    Series(settings_, parts_, last).write_window(file, simulation);
    if (settings_.mode == Mode::parareal) write_convergence(file, simulation.trajectory());
}

std::unique_ptr<Writer> ResultFile::open(Target& target) const {
    if (memory_ != nullptr) return std::make_unique<MemoryWriter>(ranks_, *memory_);
    return std::make_unique<FileWriter>(ranks_, target);
}

Writer& ResultFile::writer(setup::Simulation& simulation) {
    if (!writer_) {
        writer_ = open(targets_.result);
        series_.create(*writer_, simulation);
    }
    return *writer_;
}

void ResultFile::write_convergence(Writer& file, const parareal::Trajectory& trajectory) const {
    std::vector<double> windows, successive, estimated;
    double window = 0;
    for (const auto& of_window : trajectory.all_errors()) {
        ++window;
        for (const parareal::Errors& errors : of_window) {
            windows.push_back(window);
            successive.push_back(errors.successive);
            estimated.push_back(errors.estimate);
        }
    }
    if (windows.empty()) return;
    file.list("/convergence/iteration", counting(windows.size(), 1));
    const auto write = [&](const std::string& name, const std::vector<double>& values) {
        file.list("/convergence/" + name, values);
        file.label("/convergence/" + name, {"/convergence/iteration"});
    };
    write("successive_error", successive);
    if (settings_.parareal.matching) write("estimated_error", estimated);
    if (settings_.parareal.window) write("window", windows);
}

void ResultFile::write_timing(Writer& file, const Record& record, const Timers& timers) const {
    const std::vector<double> seconds = ranks_.collect(timers.seconds());
    file.list("/timing/rank", counting(ranks_.size(), 0));
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
        std::vector<double> values;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size())
            values.push_back(seconds[i]);
        const std::string path = std::string("/timing/") + phase_names[phase];
        file.list(path, values);
        file.label(path, {"/timing/rank"});
    }
    file.list("/timing/iteration", counting(record.step_seconds.size(), 0));
    file.list("/timing/per_iteration", record.step_seconds);
    file.label("/timing/per_iteration", {"/timing/iteration"});
}

}  // namespace parakin::output
