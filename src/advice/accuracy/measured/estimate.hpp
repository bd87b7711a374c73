// Richardson's extrapolation, from the differences between a run and its companions to its errors.
// If an error goes as the power p of the width h of the cells, then on the width r h
//
//   error(h) = (value(r h) − value(h)) / (r^p − 1).
#pragma once

#include <string>
#include <vector>

#include "advice/accuracy/measured/readings.hpp"

namespace parakin::advice {

/// The factor that takes the difference between two runs to the error of the first. The cells of
/// the second are `ratio` times as wide, which may be less than 1.
double richardson_factor(double ratio, double order);

/// The errors of one quantity, as parts of its scale.
struct Estimate {
    std::string quantity;
    double space = 0;  ///< due to the cells, and to the steps that go with them
    double velocity = 0;
    double total = 0;  ///< in which those two may cancel
    double order = 0;  ///< at which the error due to space was found to fall
};

/// The readings of a run on coarser cells.
struct Level {
    Readings readings;
    double ratio;  ///< of the width of its cells to that of the run's
};

class Estimator {
public:
    /// `base` is on the cells of `coarse`, and `coarser` has fewer still. `order` is the scheme's.
    /// The scales are those of `scales_of`.
    Estimator(Readings base, Level coarse, Level coarser, int order,
              std::vector<TimeSeries> scales);

    /// Without the errors due to the velocity nodes.
    [[nodiscard]] const std::vector<Estimate>& in_space() const { return in_space_; }
    /// `finer` is on the cells of `coarse` for the level 1, or of `coarser` for 2, and its velocity
    /// cells are `ratio` times as wide.
    [[nodiscard]] std::vector<Estimate> with_velocity(const Readings& finer, int level,
                                                      double ratio) const;

private:
    /// The mean size of the entries over the mean scale of the run. If it is more: their size at
    /// the last time, over the largest scale.
    [[nodiscard]] double relative(const Readings& on, std::size_t quantity,
                                  const Readings::Entry& entry) const;
    [[nodiscard]] double difference(const Readings& first, const Readings& second,
                                    std::size_t quantity) const;
    [[nodiscard]] double order_of(std::size_t quantity) const;

    Readings base_;
    Level coarse_;
    Level coarser_;
    /// The first two again, on the cells of `coarser_`.
    Readings base_on_coarser_;
    Readings coarse_on_coarser_;
    int order_;
    std::vector<TimeSeries> scales_;
    std::vector<Estimate> in_space_;
};

/// The largest of one kind of error.
const Estimate& worst_of(const std::vector<Estimate>& estimates, double Estimate::*error);

}  // namespace parakin::advice
