// The output times of a run, or some of them. Each slice has `samples`, of which the last is its
// end. A row is the number of such a time, where the start is 0.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/threads.hpp"

namespace parakin {

/// The slices of a run, which have equal lengths.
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
    /// `chosen` are rising rows. Without them it has all.
    Timetable(const Slicing& clock, int samples, std::optional<std::vector<int>> chosen = {})
        : clock_(clock), samples_(samples), chosen_(std::move(chosen)) {}

    [[nodiscard]] int samples() const { return samples_; }
    /// Slice 0 has the start alone.
    [[nodiscard]] int slice_of(int row) const { return (row + samples_ - 1) / samples_; }
    [[nodiscard]] double time_of(int row) const {
        const int slice = row / samples_;
        return clock_.boundary(slice) +
               (clock_.end - clock_.start) / clock_.slices * (row % samples_) / samples_;
    }

    /// Its own times count from 0 too, as indices.
    [[nodiscard]] int row(int index) const { return chosen_ ? (*chosen_)[index] : index; }
    /// How many come before a row.
    [[nodiscard]] int before(int row) const {
        if (!chosen_) return std::max(row, 0);
        return static_cast<int>(std::ranges::lower_bound(*chosen_, row) - chosen_->begin());
    }
    [[nodiscard]] bool has(int row) const { return before(row + 1) > before(row); }
    /// The indices in some slices.
    [[nodiscard]] Range in(Range slices) const {
        return {before((slices.begin - 1) * samples_ + 1), before((slices.end - 1) * samples_ + 1)};
    }
    [[nodiscard]] Range in(int slice) const { return in({slice, slice + 1}); }
    /// The place of an index among those of its slice.
    [[nodiscard]] int slot(int index) const { return index - in(slice_of(row(index))).begin; }
    /// The most that a slice has.
    [[nodiscard]] int slots() const {
        int most = chosen_ ? 0 : samples_;
        for (const int row : chosen_.value_or(std::vector<int>()))
            most = std::max(most, in(slice_of(row)).size());
        return most;
    }

private:
    Slicing clock_;
    int samples_;
    std::optional<std::vector<int>> chosen_;
};

}  // namespace parakin
