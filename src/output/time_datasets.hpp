// The datasets of a result that have a row for each time. The rows are written window by window.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "output/arrays.hpp"
#include "output/moment_rows.hpp"
#include "parallel/ranks.hpp"

namespace parakin::output {

/// All members but `moments` are collective. The arguments must outlive it.
class TimeDatasets {
public:
    /// Reads a box of a dataset, as a Reader or a Writer does.
    using BoxReader =
        std::function<void(const std::string& path, const Piece& box, double* values)>;

    /// The datasets end with the slice `last`.
    TimeDatasets(setup::Simulation& simulation, const parallel::Ranks& ranks, int last);

    /// Creates the datasets and their scales.
    void create(Writer& file) const;
    /// Writes the rows of the simulation's window.
    void write_window(Writer& file) const;

    /// Copies the rows before the simulation's window into a checkpoint and back.
    void save_earlier(const BoxReader& result, Writer& checkpoint) const;
    void load_earlier(const BoxReader& checkpoint, Writer& result) const;
    /// Copies the rows before the window from one result to another.
    void copy_earlier(const BoxReader& from, Writer& to) const;
    /// The moments of all cells at the end of a slice, as they were written.
    [[nodiscard]] std::vector<Moments> moments(const BoxReader& result, int slice) const;

    /// An iterate is the moments at all slice boundaries, after one more index.
    void add_iterate(Writer& file, std::size_t index) const;
    void copy_iterates(const BoxReader& from, Writer& to, std::size_t count) const;
    void label_iterates(Writer& file, std::size_t count) const;

private:
    using Over = coupling::ArrayMap::Over;

    struct Dataset {
        std::string path;
        std::vector<std::string> scales;
        Shape shape;
        Over over;
        std::size_t earlier;  ///< the rows before the window
        /// Set if the dataset follows from others, and so is in no checkpoint. It fills a box from
        /// the boxes of those.
        std::function<void(const BoxReader& others, const Piece& box, double* values)> derive{};
    };

    [[nodiscard]] std::vector<Dataset> datasets() const;
    [[nodiscard]] Range own_slices() const;
    void copy_rows(const BoxReader& from, const std::string& source, Writer& to,
                   const Dataset& target, const Shape& leading) const;
    void make_room_for_iterate(Writer& file, std::size_t index) const;
    void write_moments(Writer& file, const std::string& group, const Shape& leading,
                       const MomentRows& rows, std::size_t fields) const;
    void write_diagnostic(Writer& file, const coupling::TwoScales::MappedStore& mapped) const;
    /// Puts NaN in the cells of bodies.
    [[nodiscard]] std::vector<double> masked(std::vector<double> cells) const;
    void write_field(Writer& file, const MomentRows& rows) const;

    const Settings& settings_;
    setup::Simulation& simulation_;
    const parallel::Ranks& ranks_;
    const grid::Grid& grid_;
    int last_;
    Timetable times_;
    std::vector<int> saved_;  ///< the slices whose f it holds
};

}  // namespace parakin::output
