// The result of a run, in the format that docs/output.md describes.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/timers.hpp"
#include "output/memory_writer.hpp"
#include "output/reader.hpp"
#include "output/target.hpp"
#include "output/time_datasets.hpp"
#include "parallel/ranks.hpp"

namespace parakin::output {

/// How a run was made and how it went.
struct Record {
    std::string input;  ///< as YAML
    std::string status;
    std::string warnings;  ///< one on each line
    int threads = 1;
    int resumed_at = 0;
    /// The seconds of all first guesses together, and then of each iteration.
    std::vector<double> step_seconds;
    std::vector<double> start_checksums;  ///< of each initial part
};

/// All members but `moments` and `allocated` are collective.
class ResultFile {
public:
    /// With `memory`, the result goes there and not to a file.
    ResultFile(setup::Simulation& simulation, const parallel::Ranks& ranks, Targets& targets,
               Contents* memory);

    [[nodiscard]] bool keeps_iterates() const;
    /// If the settings ask for iterates, writes one more.
    void add_iterate();
    /// Writes the rows of a window that is done, and is not the last.
    void add_window();

    /// Copies the iterates and the windows so far to a checkpoint, and back from one.
    void save_progress(Writer& checkpoint);
    void load_progress(const Reader& checkpoint);

    /// Must come before `moments`, after the last window that was added.
    void publish();
    /// The moments of all cells at the end of a slice of an earlier window.
    [[nodiscard]] std::vector<Moments> moments(int slice) const;

    /// The bytes that the result has on the disk so far, which only the root knows.
    [[nodiscard]] double allocated() const { return writer_ ? writer_->allocated() : 0; }

    /// Replaces the partial result by one up to the slice `last`.
    void write_partial(int last, Record record);
    /// Writes the rest up to the slice `last`, and gives the file its name.
    void finish(int last, const Record& record, Timers& timers);
    /// After `finish` has failed: frees the file's room on the disk, unless it holds iterates or
    /// windows that a checkpoint needs.
    void give_up();

private:
    Writer& writer();
    [[nodiscard]] std::unique_ptr<Writer> open(Target& target) const;
    /// A new file up to the slice `last`, with the earlier windows.
    std::unique_ptr<Writer> shortened(Target& target, int last);
    void write_rest(Writer& file, int last, const Record& record) const;
    void write_convergence(Writer& file, const drivers::Trajectory& trajectory) const;
    void write_timing(Writer& file, const Record& record, const Timers& timers) const;

    const Settings& settings_;
    setup::Simulation& simulation_;
    const parallel::Ranks& parts_;
    parallel::Communicator ranks_;
    Targets& targets_;
    Contents* memory_;
    TimeDatasets datasets_;
    std::size_t iterates_ = 0;
    std::unique_ptr<Writer> writer_;  ///< opened at first need, so that a killed run leaves little
};

}  // namespace parakin::output
