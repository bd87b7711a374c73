#include "advice/accuracy/measured/estimate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace parakin::advice {
namespace {

// The orders that the error of a scheme may show. Fronts, corners and Knudsen layers lower the
// order. A far higher one mostly means that the coarsest run has lost the flow.
struct Orders {
    double least;
    double usual;
    double most;
};
constexpr std::array orders_of_scheme{Orders{0.6, 1, 1}, Orders{1.3, 1.6, 2.2}};

// The sums over velocity are midpoint rules, and f jumps at a wall.
constexpr double velocity_order = 2;

// The companions are too rough to show that two errors cancel any better than this.
constexpr double least_left_by_cancelling = 0.25;

}  // namespace

double richardson_factor(double ratio, double order) { return 1 / (std::pow(ratio, order) - 1); }

Estimator::Estimator(Readings base, Level coarse, Level coarser, int order,
                     std::vector<TimeSeries> scales)
    : base_(std::move(base)),
      coarse_(std::move(coarse)),
      coarser_(std::move(coarser)),
      base_on_coarser_(base_.coarsened(coarser_.readings.faces())),
      coarse_on_coarser_(coarse_.readings.coarsened(coarser_.readings.faces())),
      order_(order),
      scales_(std::move(scales)) {
    for (std::size_t q = 0; q < scales_.size(); ++q) {
        const double found = order_of(q);
        const double error = std::abs(richardson_factor(coarse_.ratio, found)) *
                             difference(base_, coarse_.readings, q);
        in_space_.push_back({base_.quantities()[q].name, error, 0, error, found});
    }
}

double Estimator::relative(const Readings& on, std::size_t quantity,
                           const Readings::Entry& entry) const {
    const TimeSeries errors = on.mean(
        quantity, [&](std::size_t time, std::size_t i) { return std::abs(entry(time, i)); });
    const TimeSeries& scale = scales_[quantity];
    if (!(scale.sum() > 0)) return 0;  // there is no gas
    return std::max(errors.sum() / scale.sum(), errors[errors.size() - 1] / scale.max());
}

double Estimator::difference(const Readings& first, const Readings& second,
                             std::size_t quantity) const {
    return relative(first, quantity, [&](std::size_t time, std::size_t i) {
        return second.at(time, quantity)[i] - first.at(time, quantity)[i];
    });
}

// The order at which the differences between the three levels grow as they do.
double Estimator::order_of(std::size_t quantity) const {
    auto [least, usual, most] = orders_of_scheme.at(order_ - 1);
    const double first = difference(base_on_coarser_, coarse_on_coarser_, quantity);
    if (coarse_.ratio < 1 || coarser_.ratio < 1.6 * coarse_.ratio || first == 0) return usual;
    const double growth = difference(coarse_on_coarser_, coarser_.readings, quantity) / first;
    while (most - least > 0.01) {
        const double order = std::midpoint(least, most);
        const double growth_at_order =
            richardson_factor(coarse_.ratio, order) / richardson_factor(coarser_.ratio, order) - 1;
        (growth_at_order < growth ? least : most) = order;
    }
    return least;
}

std::vector<Estimate> Estimator::with_velocity(const Readings& finer, int level,
                                               double ratio) const {
    const bool is_coarse = level == 1;
    const Readings& base = is_coarse ? base_ : base_on_coarser_;
    const Readings& coarse = is_coarse ? coarse_.readings : coarse_on_coarser_;
    const Readings& same_cells = is_coarse ? coarse_.readings : coarser_.readings;
    const double velocity_factor = richardson_factor(ratio, velocity_order);

    std::vector<Estimate> estimates = in_space_;
    for (std::size_t q = 0; q < estimates.size(); ++q) {
        Estimate& estimate = estimates[q];
        const double space_factor = richardson_factor(coarse_.ratio, estimate.order);
        const double sum = relative(base, q, [&](std::size_t time, std::size_t i) {
            return space_factor * (coarse.at(time, q)[i] - base.at(time, q)[i]) +
                   velocity_factor * (finer.at(time, q)[i] - same_cells.at(time, q)[i]);
        });
        estimate.velocity = std::abs(velocity_factor) * difference(same_cells, finer, q);
        estimate.total =
            std::max({sum, estimate.space - estimate.velocity,
                      least_left_by_cancelling * std::max(estimate.space, estimate.velocity)});
    }
    return estimates;
}

const Estimate& worst_of(const std::vector<Estimate>& estimates, double Estimate::*error) {
    return *std::ranges::max_element(estimates, {}, error);
}

}  // namespace parakin::advice
