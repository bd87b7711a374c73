// A program's own coarse model, with a warning if it returns a value that is not finite. Parareal
// works round such a value, so the run would otherwise just be slow.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include "app/console.hpp"
#include "parakin/core/coarse_model.hpp"
#include "setup/space.hpp"

namespace parakin::app {

class WatchedModel final : public CoarseModel {
public:
    /// The arguments must outlive it.
    WatchedModel(const CoarseModel& model, const SpaceSettings& space, Console& console)
        : model_(model), space_(space), console_(console) {}

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override {
        const std::optional<Failure> failure = model_.advance(cells, start, end);
        for (int cell = 0; !failure && !has_warned_ && cell < std::ssize(cells); ++cell) {
            const auto& [mass, momentum, energy] = cells[cell];
            if (std::isfinite(mass + momentum[0] + momentum[1] + momentum[2] + energy)) continue;
            const Variables place = space_.centre(cell);
            if (space_.solid_at(place) != 0) continue;  // whatever a body holds is dropped
            console_.warn(fmt::format(
                "the program's own coarse model returned NaN or infinity at {}, on its way from "
                "t = {:g} to {:g}. Parareal takes no correction from such a slice, and so needs "
                "more iterations",
                setup::describe_place(space_, place), start, end));
            has_warned_ = true;
        }
        return failure;
    }

private:
    const CoarseModel& model_;
    const SpaceSettings& space_;
    Console& console_;
    mutable bool has_warned_ = false;
};

}  // namespace parakin::app
