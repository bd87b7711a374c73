// All that a run needs to go on, in a form that does not depend on its ranks and threads.
#pragma once

#include <string>

#include "parakin/coupling/simulation.hpp"
#include "parakin/output/result_file.hpp"

namespace parakin::output {

/// The name in the settings, or else one made from that of the result.
std::string checkpoint_name(const Settings& settings);

/// All members are collective. The arguments must outlive it.
class Checkpoint {
public:
    Checkpoint(const Settings& settings, const comm::Communicator& ranks);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool exists() const;

    /// Replaces the last checkpoint only when the new one is whole and synced.
    void save(coupling::Simulation& simulation, const Record& record,
              const ResultFile& result) const;

    /// Throws InputError if the file is damaged, or from a run that differs in what must not
    /// change.
    void load(coupling::Simulation& simulation, Record& record, ResultFile& result) const;

    void remove() const;

private:
    void check_match(const Reader& file) const;

    const Settings& settings_;
    comm::Communicator ranks_;
    std::string name_;
};

}  // namespace parakin::output
