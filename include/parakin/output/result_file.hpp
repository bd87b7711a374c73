// The result of a run, in the format that docs/output.md describes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parakin/core/timers.hpp"
#include "parakin/coupling/multiscale.hpp"
#include "parakin/output/reader.hpp"
#include "parakin/output/writer.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::output {

/// How a run was made and how it went.
struct Record {
    std::string input;  ///< as YAML
    std::string status;
    int threads = 1;
    int resumed_at = 0;
    std::vector<double> step_seconds;  ///< of the first guess, then of each iteration
};

/// The name in the settings, or else one made from that of the input file.
std::string result_name(const Settings& settings);

/// All members are collective.
class ResultFile {
public:
    ResultFile(const Settings& settings, const comm::Communicator& ranks);

    /// If the settings ask for iterates, writes one more, from its conserved moments.
    void add_iterate(std::span<const double> states);
    /// Copies the iterates so far to a checkpoint, and `count` of them back from one.
    void save_iterates(Writer& checkpoint) const;
    void load_iterates(const Reader& checkpoint, std::size_t count);

    /// Writes the rest, and gives the file its name.
    void finish(const parareal::Trajectory& trajectory, coupling::Multiscale& problem,
                const Record& record, Timers& timers);

private:
    /// Which values of an item make up a row of a dataset.
    struct Columns {
        std::size_t first;
        std::size_t stride;
        std::size_t count;
    };

    Writer& writer();
    [[nodiscard]] bool keeps_iterates() const;
    void make_room_for_iterate(Writer& file, std::size_t index) const;
    template <class Source>
    void copy_iterates(const Source& from, Writer& to) const;
    void write_moments(const std::string& group, const Shape& leading,
                       std::span<const double> states);
    void write_items(const std::string& path, const std::string& scale,
                     const parareal::SliceStore& store, const Columns& columns);
    void write_profiles(const coupling::Multiscale& problem);
    void write_field(const parareal::Trajectory& trajectory);
    void write_convergence(const parareal::Trajectory& trajectory);
    void write_distributions(const parareal::Trajectory& trajectory, coupling::Multiscale& problem);
    void write_timing(const Record& record, const Timers& timers);

    const Settings& settings_;
    comm::Communicator ranks_;
    std::size_t times_;
    std::size_t cells_;
    std::size_t iterates_ = 0;
    std::optional<Writer> writer_;  ///< opened at first need, so that a killed run leaves little
};

}  // namespace parakin::output
