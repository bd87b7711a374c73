// All that a run needs to go on, in a form that does not depend on its ranks and threads.
// Everything here is collective.
#pragma once

#include <string>

#include "output/result_file.hpp"
#include "setup/simulation.hpp"

namespace parakin::output {

/// Gives `settings` the method that wrote a checkpoint, where they leave the method open. Throws
/// InputError if the file is damaged, or from a run that differs in what must not change.
/// Returns the warnings about what was inherited.
std::vector<std::string> admit_checkpoint(const std::string& name, Settings& settings,
                                          const parallel::Communicator& ranks);

/// Throws InputError if a saved start is not the one that the checkpoint's run began with.
void check_saved_starts(const std::string& name, const Settings& settings, const Record& record,
                        const parallel::Communicator& ranks);

/// The arguments must outlive it.
class Checkpoint {
public:
    Checkpoint(setup::Simulation& simulation, const parallel::Ranks& ranks, Target& target)
        : simulation_(simulation), ranks_(ranks.all()), time_(ranks.time()), target_(target) {}

    [[nodiscard]] const std::string& name() const { return target_.name(); }

    /// Replaces the last checkpoint only when the new one is whole and synced.
    void save(const Record& record, ResultFile& result) const;
    /// Reads a checkpoint that has been admitted. Returns true if the driver went back to the start
    /// of a window: it must then `start`, and not `resume`.
    bool load(Record& record, ResultFile& result) const;

private:
    setup::Simulation& simulation_;
    parallel::Communicator ranks_;
    parallel::Communicator time_;
    Target& target_;
};

}  // namespace parakin::output
