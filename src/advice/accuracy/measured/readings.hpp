// The quantities of a result at a few times, on the run's own cells or on coarser ones.
#pragma once

#include <functional>
#include <string>
#include <valarray>
#include <vector>

#include "advice/accuracy/measured/coarsening.hpp"
#include "advice/accuracy/measured/quantities.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// A number for each time of some readings.
using TimeSeries = std::valarray<double>;

/// Gives a dataset of a result at one of its output times.
using RowReader = std::function<Values(const std::string& dataset, int row)>;

/// The mean normal stress of the gas is taken off the normal fluxes of momentum and off the loads.
/// What is left is due to the flow.
class Readings {
public:
    /// Reads some rows of the result of `run`, and takes each to the cells between `faces`.
    Readings(const setup::Case& run, const RowReader& read, const std::vector<int>& rows,
             const Faces& faces);

    [[nodiscard]] Readings coarsened(const Faces& faces) const;

    [[nodiscard]] const std::vector<Quantity>& quantities() const { return quantities_; }
    [[nodiscard]] const Faces& faces() const { return faces_; }
    [[nodiscard]] std::size_t times() const { return values_.size(); }
    /// The values of a quantity, by its place in `quantities`. A field is NaN where there is no
    /// gas.
    [[nodiscard]] const Values& at(std::size_t time, std::size_t quantity) const {
        return values_[time][quantity];
    }
    [[nodiscard]] Primitive gas_at(std::size_t time, std::size_t cell) const;

    /// The volume, the mass or the area that each value of a quantity stands for.
    [[nodiscard]] Values weights(std::size_t time, std::size_t quantity) const;

    /// A number for the value i of a quantity at a time.
    using Entry = std::function<double(std::size_t time, std::size_t i)>;
    /// The mean of such numbers by the quantity's weights, without those that are NaN.
    [[nodiscard]] TimeSeries mean(std::size_t quantity, const Entry& entry) const;
    [[nodiscard]] TimeSeries mean(std::size_t quantity) const;
    /// The mean distance of a quantity from its mean.
    [[nodiscard]] TimeSeries variation(std::size_t quantity) const;
    /// The mean size of a quantity; for ρ, θ and the pressure, their variation.
    [[nodiscard]] TimeSeries size(std::size_t quantity) const;

private:
    using Row = std::vector<Values>;  ///< all quantities at one time

    Readings(std::vector<Quantity> quantities, Faces faces, Values gas);
    [[nodiscard]] Values gas_in_cells(const Row& row, std::size_t quantity) const;
    [[nodiscard]] Row coarsened(const Row& row, const Coarsening& coarsening) const;
    void take_off_pressure(const grid::Grid& grid);

    std::vector<Quantity> quantities_;
    Faces faces_;
    Values gas_;  ///< the part of each cell that is gas
    std::vector<Row> values_;
};

}  // namespace parakin::advice
