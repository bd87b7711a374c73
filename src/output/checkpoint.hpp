// All that a run needs to go on, in a form that does not depend on its ranks and threads.
#pragma once

#include <string>

#include "output/result_file.hpp"
#include "setup/simulation.hpp"

namespace parakin::output {

/// The name in the settings, or else one made from that of the result.
std::string checkpoint_name(const Settings& settings);

/// All members are collective. The arguments must outlive it.
class Checkpoint {
public:
    Checkpoint(const Settings& settings, const comm::Ranks& ranks);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool exists() const;

    /// Replaces the last checkpoint only when the new one is whole and synced.
    void save(setup::Simulation& simulation, const Record& record, ResultFile& result) const;

    /// Gives `settings` the method that wrote the checkpoint, where they leave that open. Throws
    /// InputError if the file is damaged, or from a run that differs in what must not change.
    void admit(Settings& settings) const;
    /// After `admit`. Throws InputError if a saved start is not the one that the run began with.
    void check_starts(const Record& record) const;
    /// After `admit`.
    void load(setup::Simulation& simulation, Record& record, ResultFile& result) const;

    void remove() const;

private:
    [[nodiscard]] std::string recorded_input() const;

    const Settings& settings_;
    comm::Communicator ranks_;
    comm::Communicator time_;
    std::string name_;
};

}  // namespace parakin::output
