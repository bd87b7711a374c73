// The general propagator: explicit transport, then implicit collisions, one step per pass.
#pragma once

#include <memory>

#include "parakin/field/force.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/kinetic/sweep.hpp"

namespace parakin::kinetic {

class Stepper final : public Propagator {
public:
    Stepper(const Settings& settings, const velocity::Layout& layout);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;

private:
    Settings settings_;
    field::Force force_;
    std::unique_ptr<Transport> transport_;
    Sweep sweep_;
};

}  // namespace parakin::kinetic
