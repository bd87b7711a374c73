// Whether the files of a run fit on their disks, all at once.
#pragma once

#include <string>
#include <vector>

#include "output/target.hpp"
#include "setup/case.hpp"

namespace parakin::app {

/// For one rank. The case and the targets must outlive it.
class DiskSpace {
public:
    DiskSpace(const setup::Case& run, const output::Targets& targets, int ranks);

    /// Adds the result, less the bytes that it has on the disk already.
    void add_result(double allocated = 0);
    /// Adds the checkpoints of the `checkpoint` section: the last one, and the one that replaces
    /// it.
    void add_checkpoints();
    /// Adds a partial result that ends with the slice `last`.
    void add_partial(int last);

    /// Throws InputError if a disk reports too little free space. Writes nothing.
    void check() const;
    /// Checks, and then claims the room for a moment, which also meets quotas and size limits.
    void try_out() const;

private:
    /// A file that the run will write, and the most bytes that it can take.
    struct Need {
        std::string name;
        double bytes;
    };

    [[noreturn]] void refuse(const std::string& cause) const;

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    const output::Targets& targets_;
    double record_bytes_;
    std::vector<Need> needs_;
    std::string sizes_;  ///< for the message
};

}  // namespace parakin::app
