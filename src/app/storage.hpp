// The result, the partial result and the checkpoint of one run, handled so that no work is lost.
#pragma once

#include <optional>
#include <string>

#include "app/console.hpp"
#include "app/files.hpp"
#include "output/checkpoint.hpp"
#include "output/result_file.hpp"

namespace parakin::app {

/// Collective. The arguments must outlive it. The solver must have caught up before any write.
class Storage {
public:
    /// With `memory` the result goes there, and only a checkpoint section leads to a file.
    Storage(const Settings& settings, parallel::Ranks& ranks, output::Contents* memory,
            Timers& timers, Console& console);

    [[nodiscard]] output::ResultFile& result() { return result_; }
    [[nodiscard]] const output::Checkpoint& checkpoint() const { return checkpoint_; }

    /// Takes the names for this run, and clears away what killed runs left. Throws InputError if a
    /// name is in use, or if there is a checkpoint and the run is not to `resume`.
    void claim(bool resume);
    /// After `claim`: whether the run goes on from a checkpoint.
    [[nodiscard]] bool resumes() const { return resumes_; }
    /// Once the settings are final. Throws InputError if a file could not be written, and warns of
    /// one that will be replaced.
    void check();

    /// Reads the checkpoint, and leaves the solver ready for its next step.
    void load(setup::Simulation& simulation, output::Record& record);
    /// Writes a checkpoint. False if the last one holds this step already.
    bool save(setup::Simulation& simulation, const output::Record& record);
    /// The run does not need a partial result, and goes on without if it fails or does not fit.
    void write_partial(setup::Simulation& simulation, const output::Record& record);
    /// Writes the result up to the slice `last`. A run that is not `complete` keeps a checkpoint,
    /// and so does one whose result cannot be written.
    void finish(setup::Simulation& simulation, int last, output::Record record, bool complete);

private:
    [[nodiscard]] bool has_room_for_partial(int last) const;
    [[nodiscard]] output::Record with_warnings(output::Record record) const;
    std::string rescue(setup::Simulation& simulation, int last, const output::Record& record);

    const Settings& settings_;
    parallel::Communicator ranks_;
    Timers& timers_;
    Console& console_;
    Files files_;
    output::Targets targets_;  ///< only the root claims them
    output::ResultFile result_;
    output::Checkpoint checkpoint_;
    bool resumes_ = false;
    bool has_checkpoint_ = false;
    std::optional<int> saved_step_;  ///< that the checkpoint holds, if it is one of this trajectory
    bool writes_partial_ = files_.result;
};

}  // namespace parakin::app
