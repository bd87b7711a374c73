// The solution at every slice boundary, and how far a run has come.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "core/threads.hpp"
#include "drivers/problem.hpp"

namespace parakin::drivers {

/// States of one size, end to end.
class States {
public:
    States(std::size_t state_size, int count) : size_(state_size), values_(state_size * count) {}

    State operator[](int n) { return {values_.data() + n * size_, size_}; }
    ConstState operator[](int n) const { return {values_.data() + n * size_, size_}; }
    void resize(int count) { values_.resize(size_ * count); }
    /// States n and later.
    std::span<double> from(int n) { return std::span(values_).subspan(n * size_); }
    std::span<double> in(Range range) { return from(range.begin).first(range.size() * size_); }
    [[nodiscard]] std::span<const double> all() const { return values_; }

private:
    std::size_t size_;
    std::vector<double> values_;
};

inline void assign(State to, ConstState from) { std::copy(from.begin(), from.end(), to.begin()); }

/// What one iteration measured.
struct Errors {
    double successive = 0;  ///< the largest change of the states
    double change = 0;      ///< the largest change, with what the states do not show
    double estimate = 0;    ///< the estimated distance from the limit
    bool complete = true;   ///< no slice failed
};

/// All that a window needs to begin again.
struct WindowStart {
    int first = 0;  ///< the slices before the window; 0 stands for the initial data, and holds none
    std::vector<double> state;
    /// Item 0 of each store that is carried, by the store's name. Only the master has the items.
    std::map<std::string, std::vector<double>> items;
};

/// The states of one window, in which slices count from 1. With the problem's stores, a trajectory
/// is all that a run needs to go on. Every rank has the whole trajectory.
struct Trajectory {
    Trajectory(std::size_t state_size, int count) : states(state_size, count + 1), slices(count) {}

    /// The steps of the driver in all windows.
    [[nodiscard]] int steps() const {
        std::size_t sum = completed;
        for (const auto& window : earlier) sum += window.size();
        return static_cast<int>(sum);
    }
    /// The most iterations that any window has taken.
    [[nodiscard]] int most_iterations() const {
        std::size_t most = errors.size();
        for (const auto& window : earlier) most = std::max(most, window.size());
        return static_cast<int>(most);
    }
    /// The errors of each window, this one last.
    [[nodiscard]] std::vector<std::vector<Errors>> all_errors() const {
        std::vector all = earlier;
        all.push_back(errors);
        return all;
    }

    States states;
    int slices;
    int first = 0;  ///< the slices before the window
    /// The slices that are final. In parareal each iteration adds one.
    int completed = 0;
    std::vector<Errors> errors;
    std::vector<std::vector<Errors>> earlier;  ///< the errors of each window before
    /// Under a limit of iterations: the start of the first window that has not converged.
    WindowStart restart;
};

}  // namespace parakin::drivers
