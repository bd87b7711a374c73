#include "output/result_file.hpp"

#include <algorithm>
#include <cmath>

#include "output/decimal_time.hpp"
#include "output/distributions.hpp"
#include "output/file_writer.hpp"
#include "parakin/core/version.hpp"

namespace parakin::output {
namespace {

constexpr int format_version = 1;

template <class File>
TimeDatasets::BoxReader reading(const File& file) {
    return [&file](const std::string& path, const Piece& box, double* values) {
        file.read(path, box.offset, box.extent, values);
    };
}

}  // namespace

ResultFile::ResultFile(setup::Simulation& simulation, const parallel::Ranks& ranks,
                       Targets& targets, Contents* memory)
    : settings_(simulation.solved_case().settings),
      simulation_(simulation),
      parts_(ranks),
      ranks_(ranks.all()),
      targets_(targets),
      memory_(memory),
      datasets_(simulation, ranks, settings_.time.slices) {}

void ResultFile::add_iterate() {
    if (keeps_iterates()) datasets_.add_iterate(writer(), iterates_++);
}

void ResultFile::add_window() { datasets_.write_window(writer()); }

void ResultFile::save_progress(Writer& checkpoint) {
    if (!writer_) return;
    publish();
    datasets_.copy_iterates(reading(*writer_), checkpoint, iterates_);
    datasets_.save_earlier(reading(*writer_), checkpoint);
}

void ResultFile::load_progress(const Reader& checkpoint) {
    const drivers::Trajectory& trajectory = simulation_.trajectory();
    if (keeps_iterates()) {
        iterates_ = trajectory.errors.size() + 1;
        datasets_.copy_iterates(reading(checkpoint), writer(), iterates_);
    }
    // An older checkpoint lacks what its release did not measure.
    const auto read = [&](const std::string& path, const Piece& box, double* values) {
        if (checkpoint.has(path)) return checkpoint.read(path, box.offset, box.extent, values);
        std::fill_n(values, volume(box.extent), std::nan(""));
    };
    if (trajectory.first > 0) datasets_.load_earlier(read, writer());
}

void ResultFile::publish() {
    if (writer_) writer_->publish();
}

std::vector<Moments> ResultFile::moments(int slice) const {
    return datasets_.moments(reading(*writer_), slice);
}

bool ResultFile::keeps_iterates() const {
    return settings_.is_parallel_in_time() && settings_.output.iterates;
}

void ResultFile::write_partial(int last, Record record) {
    record.status = "partial";
    const auto file = shortened(targets_.partial, last);
    write_rest(*file, last, record);
    file->commit();
}

void ResultFile::finish(int last, const Record& record, Timers& timers) {
    {
        const auto timer = timers.measure(Phase::output);
        if (last < settings_.time.slices) writer_ = shortened(targets_.result, last);
        write_rest(writer(), last, record);
        if (settings_.output.state) {
            write_state(*writer_, last - simulation_.trajectory().first,
                        decimal_time(settings_.time, settings_.time.boundary(last)), simulation_,
                        parts_);
        }
        if (iterates_ > 0) datasets_.label_iterates(*writer_, iterates_);
    }
    write_timing(*writer_, record, timers);
    writer_->commit();
}

void ResultFile::give_up() {
    if (iterates_ == 0 && simulation_.trajectory().first == 0) writer_.reset();
}

std::unique_ptr<Writer> ResultFile::shortened(Target& target, int last) {
    const TimeDatasets datasets(simulation_, parts_, last);
    auto file = open(target);
    datasets.create(*file);
    publish();
    if (writer_) datasets.copy_earlier(reading(*writer_), *file);
    return file;
}

void ResultFile::write_rest(Writer& file, int last, const Record& record) const {
    file.attribute("format_version", format_version);
    file.attribute("version", version);
    file.attribute("input", record.input);
    file.attribute("status", record.status);
    file.attribute("warnings", record.warnings);
    file.attribute("accuracy", settings_.accuracy.check
                                   ? "unchecked, since the run ended before its check"
                                   : "unchecked, since accuracy.check is false");
    file.attribute("iterations", simulation_.trajectory().most_iterations());
    file.attribute("samples", settings_.output.samples);
    file.attribute("layout", simulation_.layout().name());
    file.attribute("coarse", simulation_.solved_case().coarse_name());
    file.attribute("ranks", ranks_.size());
    file.attribute("space_ranks", simulation_.grid().group().size());
    file.attribute("threads", record.threads);
    file.attribute("resumed_at", record.resumed_at);
    TimeDatasets(simulation_, parts_, last).write_window(file);
    if (simulation_.driver().iterates()) write_convergence(file, simulation_.trajectory());
}

std::unique_ptr<Writer> ResultFile::open(Target& target) const {
    if (memory_ != nullptr) return std::make_unique<MemoryWriter>(ranks_, *memory_);
    return std::make_unique<FileWriter>(ranks_, target);
}

Writer& ResultFile::writer() {
    if (!writer_) {
        writer_ = open(targets_.result);
        datasets_.create(*writer_);
    }
    return *writer_;
}

void ResultFile::write_convergence(Writer& file, const drivers::Trajectory& trajectory) const {
    std::vector<double> windows, successive, estimated;
    double window = 0;
    for (const auto& of_window : trajectory.all_errors()) {
        ++window;
        for (const drivers::Errors& errors : of_window) {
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
    if (!settings_.is_parallel_in_time()) {
        write("estimated_error", estimated);
        write("tolerance", std::vector(estimated.size(), settings_.steady.tolerance));
        return;
    }
    write("successive_error", successive);
    if (simulation_.solved_case().methods.matching) write("estimated_error", estimated);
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
    file.list("/timing/check", std::vector<double>(ranks_.size()));  // the check fills it in
    file.label("/timing/check", {"/timing/rank"});
    file.list("/timing/iteration", counting(record.step_seconds.size(), 0));
    file.list("/timing/per_iteration", record.step_seconds);
    file.label("/timing/per_iteration", {"/timing/iteration"});
}

}  // namespace parakin::output
