// What a run takes from the program that it is part of, beyond the public options.
#pragma once

#include <functional>

#include "app/console.hpp"
#include "output/memory_writer.hpp"
#include "parakin/app/run.hpp"
#include "parallel/communicator.hpp"

namespace parakin::app {

struct Host {
    parallel::Communicator ranks;
    /// In place of the result file. Only a checkpoint section then leads to a file.
    output::Contents* memory = nullptr;
    const Listener* listener = nullptr;
    /// Asked many times a second. If it says so on any rank, the run throws RunError, and writes
    /// nothing more.
    std::function<bool()> interrupted{};
    int threads = 0;  ///< 0: as for the command
};

/// As parakin::run, but collective over the host's ranks.
Result run(Settings settings, const RunOptions& options, const Host& host);

}  // namespace parakin::app
