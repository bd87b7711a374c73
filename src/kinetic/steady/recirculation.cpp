#include "kinetic/steady/recirculation.hpp"

#include <algorithm>
#include <cmath>

#include "velocity/half_space.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {
namespace {

// The part of the molecules that an end sends back without a change of speed.
double returned_part(const grid::End& end, grid::Point place) {
    if (end.is_wall) return (1 - end.absorbed) * (1 - end.accommodation(place).diffuse);
    return end.type == BoundaryType::periodic || end.type == BoundaryType::specular ? 1 : 0;
}

// The least part, anywhere along a side.
double returned_part(const grid::Grid& grid, int axis, int side) {
    const grid::SpaceAxis &along = grid.axis(1 - axis), &across = grid.axis(axis);
    double least = 1;
    for (int i = 0; i < along.cells(); ++i) {
        const grid::End& end = grid.end(grid.geometry().end_at(2 * axis + side, along.centre(i)));
        const auto place =
            grid::Point::on(axis, across.face(side * across.cells()), along.centre(i));
        least = std::min(least, returned_part(end, place));
    }
    return least;
}

double mean_returned_part(const grid::Grid& grid, int axis) {
    return 0.5 * (returned_part(grid, axis, 0) + returned_part(grid, axis, 1));
}

// A line's one cell is as long as the way on which its ends take up a molecule. The bound on that
// way serves molecules that meet nothing else.
grid::Grid grid_of_lines(const grid::Grid& grid, int axis) {
    constexpr double most_rounds = 1e4;
    const double rounds = 1 / std::max(1 - mean_returned_part(grid, axis), 1 / most_rounds);
    std::vector<grid::SpaceAxis> axes;
    std::vector<grid::End> ends;
    for (int a = 0; a < grid.dimensions(); ++a) {
        axes.push_back(a == axis ? grid::SpaceAxis({0, rounds * grid.axis(a).length(), 1}, false)
                                 : grid.axis(a));
        for (int side = 0; side < 2; ++side) {
            const grid::Accommodation least{1 - returned_part(grid, a, side)};
            ends.push_back({.type = a == axis ? BoundaryType::vacuum : grid.end(2 * a + side).type,
                            .is_wall = a != axis,
                            .gas = {},
                            .accommodation = [least](grid::Point) { return least; }});
        }
    }
    return {std::move(axes), std::move(ends)};
}

}  // namespace

// The second sweep for one axis.
class Recirculation {
public:
    Recirculation(const grid::Grid& grid, const velocity::Layout& layout, int axis, int order);

    // Follows a sweep that had these losses, and adds to its δ. Collective.
    void add(Sweep& sweep, std::span<const Loss> losses, Increments& change);

private:
    [[nodiscard]] int line_of(int cell) const {
        return grid_.block(1 - axis_).begin + grid_.index(cell)[1 - axis_];
    }
    [[nodiscard]] std::vector<Loss> losses_of_lines(std::span<const Loss> losses) const;
    void gather(Sweep& sweep);

    grid::Grid grid_;
    const velocity::Layout& layout_;
    int axis_;
    int lines_;  // of the whole domain
    std::array<double, 2> returned_;
    std::array<velocity::HalfSpace, 2> halves_;
    RecirculatingSweep sweep_;  // the other axis may send the molecules back too
    Buffer leaving_;            // a slab for each line and each of its ends
    Increments gains_;
};

Recirculation::Recirculation(const grid::Grid& grid, const velocity::Layout& layout, int axis,
                             int order)
    : grid_(grid),
      layout_(layout),
      axis_(axis),
      lines_(grid.axis(1 - axis).cells()),
      returned_{returned_part(grid, axis, 0), returned_part(grid, axis, 1)},
      halves_{velocity::HalfSpace::arriving(layout, velocity::Normal::along(axis, 1)),
              velocity::HalfSpace::leaving(layout, velocity::Normal::along(axis, 1))},
      sweep_(grid_of_lines(grid, axis), layout, order),
      leaving_(2 * layout.slab_size() * lines_),
      gains_(layout.slab_size(), lines_) {}

void Recirculation::add(Sweep& sweep, std::span<const Loss> losses, Increments& change) {
    const std::ptrdiff_t size = layout_.slab_size();
    const double per_length = 1 / grid_.axis(axis_).length();
    gather(sweep);
    for (int line = 0; line < lines_; ++line) {
        double *source = &leaving_[2 * size * line], *upper = source + size;
        velocity::combine(size, {-per_length * returned_[0], source},
                          {per_length * returned_[1], upper}, source);
        velocity::multiply_by_speed(layout_, velocity::Normal::along(axis_, 1), source);
        if (!grid_.is_periodic(axis_)) {  // a molecule spends half of its time as its mirror image
            for (const velocity::HalfSpace& half : halves_) half.reflect(source, upper);
            velocity::combine(size, {0.5, source}, {0.5, upper}, source);
        }
        narrow({1, source}, gains_[line]);
    }
    sweep_.solve(losses_of_lines(losses), gains_);
    run_team(thread_count(), [&](Thread thread) {
        const Range own = thread.share(grid_.cells());
        for (int cell = own.begin; cell < own.end; ++cell) {
            if (grid_.is_whole(cell)) accumulate(1.0F, gains_[line_of(cell)], change[cell]);
        }
    });
}

// Each end of a line has one owner, and the other ranks give it −∞. So a maximum gathers them.
void Recirculation::gather(Sweep& sweep) {
    const std::ptrdiff_t size = layout_.slab_size();
    const Range own = grid_.block(1 - axis_);
    std::ranges::fill(leaving_.span(), -HUGE_VAL);
    for (int side = 0; side < 2; ++side) {
        if (grid_.ranks_below(axis_) != side * (grid_.ranks(axis_) - 1)) continue;
        for (int line = own.begin; line < own.end; ++line)
            std::ranges::copy(sweep.leaving(axis_, side, line - own.begin),
                              &leaving_[(2 * line + side) * size]);
    }
    grid_.group().maximum(leaving_.span());
}

// A line takes the largest loss of its cells, and a body or a cut cell takes all.
std::vector<Loss> Recirculation::losses_of_lines(std::span<const Loss> losses) const {
    constexpr double in_body = 1e30;
    std::vector<Loss> lines(lines_);
    for (int cell = 0; cell < grid_.cells(); ++cell) {
        const auto& [collisions, velocity, constant] = losses[cell];
        Loss& line = lines[line_of(cell)];
        line.collisions = {std::max(line.collisions.value, collisions.value),
                           std::max(line.collisions.growth, collisions.growth)};
        line.constant = std::max(line.constant, grid_.is_whole(cell) ? constant : in_body);
    }
    grid_.group().maximum(grid::as_doubles(std::span(lines)));
    return lines;
}

RecirculatingSweep::RecirculatingSweep(const grid::Grid& grid, const velocity::Layout& layout,
                                       int order)
    : sweep_(grid, layout, order) {
    constexpr double least_returned = 0.6;  // with less, a second sweep does not pay
    for (int a = 0; a < grid.dimensions(); ++a) {
        if (mean_returned_part(grid, a) > least_returned)
            axes_.push_back(std::make_unique<Recirculation>(grid, layout, a, order));
    }
}

RecirculatingSweep::~RecirculatingSweep() = default;

void RecirculatingSweep::solve(std::span<const Loss> losses, Increments& r) {
    sweep_.solve(losses, r);
    for (const auto& axis : axes_) axis->add(sweep_, losses, r);
}

}  // namespace parakin::kinetic
