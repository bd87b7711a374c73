// All that a run needs to go on, in a form that does not depend on its ranks and threads.
#pragma once

#include <string>

#include "output/result_file.hpp"
#include "setup/simulation.hpp"

namespace parakin::output {

/// All members are collective. The arguments must outlive it.
class Checkpoint {
public:
    Checkpoint(const Settings& settings, const parallel::Ranks& ranks, Target& target);

    [[nodiscard]] const std::string& name() const { return target_.name(); }
    [[nodiscard]] bool exists() const;

    /// Replaces the last checkpoint only when the new one is whole and synced.
    void save(setup::Simulation& simulation, const Record& record, ResultFile& result) const;

    /// Gives `settings` the method that wrote the checkpoint, where they leave that open. Throws
    /// InputError if the file is damaged, or from a run that differs in what must not change.
    void admit(Settings& settings) const;
    /// After `admit`. Throws InputError if a saved start is not the one that the run began with.
    void check_starts(const Record& record) const;
    /// After `admit`. If the settings let an earlier window iterate further, it goes back to the
    /// start of a window and returns true: the solver must then `start`, and not `resume`.
    bool load(setup::Simulation& simulation, Record& record, ResultFile& result) const;

private:
    [[nodiscard]] std::string recorded_input() const;

    const Settings& settings_;
    parallel::Communicator ranks_;
    parallel::Communicator time_;
    Target& target_;
};

}  // namespace parakin::output
