// The output times of a run, or a choice among them. Each slice has `samples` output times, and the
// last of them is the slice's end.
//
// A *row* numbers all output times, from 0 at the start of the run. An *index* numbers only the
// chosen times, from 0 too. A *slot* numbers the chosen times within one slice.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/threads.hpp"

namespace parakin {

/// The slices of a run, which have equal lengths. A steady run has none, and so one output time.
struct Slicing {
    double start = 0;
    double end = 0;
    int slices = 1;

    /// The time at which slice n ends; slices count from 1.
    [[nodiscard]] double boundary(int n) const {
        return n == slices ? end : start + (end - start) * n / slices;
    }
};

class Timetable {
public:
    /// `chosen` holds the rows of the chosen times, in rising order. If unset, all are chosen.
    Timetable(const Slicing& slicing, int samples, std::optional<std::vector<int>> chosen = {})
        : slicing_(slicing), samples_(samples), chosen_(std::move(chosen)) {}

    [[nodiscard]] int samples() const { return samples_; }
    /// The slice that holds a row. Slice 0 holds only the start of the run.
    [[nodiscard]] int slice_of(int row) const { return (row + samples_ - 1) / samples_; }
    [[nodiscard]] double time_of(int row) const {
        const int slice = row / samples_;
        if (row % samples_ == 0) return slicing_.boundary(slice);
        return slicing_.boundary(slice) +
               (slicing_.end - slicing_.start) / slicing_.slices * (row % samples_) / samples_;
    }

    /// The row of the chosen time with an index.
    [[nodiscard]] int row(int index) const { return chosen_ ? (*chosen_)[index] : index; }
    /// How many chosen times come before a row.
    [[nodiscard]] int before(int row) const {
        if (!chosen_) return std::max(row, 0);
        return static_cast<int>(std::ranges::lower_bound(*chosen_, row) - chosen_->begin());
    }
    [[nodiscard]] bool has(int row) const { return before(row + 1) > before(row); }
    /// The indices of the chosen times in some slices.
    [[nodiscard]] Range in(Range slices) const {
        return {before((slices.begin - 1) * samples_ + 1), before((slices.end - 1) * samples_ + 1)};
    }
    [[nodiscard]] Range in(int slice) const { return in({slice, slice + 1}); }
    /// The slot of the chosen time with an index.
    [[nodiscard]] int slot(int index) const { return index - in(slice_of(row(index))).begin; }
    /// The most chosen times that any slice has.
    [[nodiscard]] int slots() const {
        int most = chosen_ ? 0 : samples_;
        for (const int row : chosen_.value_or(std::vector<int>()))
            most = std::max(most, in(slice_of(row)).size());
        return most;
    }

private:
    Slicing slicing_;
    int samples_;
    std::optional<std::vector<int>> chosen_;
};

}  // namespace parakin
