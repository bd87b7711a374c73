#include "parakin/coupling/lifting.hpp"

#include "parakin/coupling/chapman_enskog.hpp"

namespace parakin::coupling {

bool MaxwellianLifting::add(std::span<const Moments> moments, int cell, double weight,
                            velocity::Separable& sum) {
    if (!maxwellian_.fit(primitive(moments[cell]))) return false;
    sum.add(maxwellian_, weight);
    return true;
}

std::unique_ptr<Lifting> make_lifting(const Settings& settings, const velocity::Layout& layout) {
    if (settings.mode == Mode::parareal && settings.parareal.lifting == LiftingKind::chapman_enskog)
        return std::make_unique<ChapmanEnskog>(settings, layout);
    return std::make_unique<MaxwellianLifting>(settings, layout);
}

}  // namespace parakin::coupling
