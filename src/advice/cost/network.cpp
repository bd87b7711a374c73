#include "advice/cost/network.hpp"

#include <cmath>

#include "setup/propagator.hpp"

namespace parakin::advice {
namespace {

constexpr double latency = 2e-6;
constexpr double bandwidth = 12.5e9;

// The rounds of messages in a collective call.
double rounds(int ranks) { return std::ceil(std::log2(ranks)); }

}  // namespace

SliceCost on_ranks(const setup::Case& run, SliceCost alone, double steps, setup::Split split) {
    const Settings& settings = run.settings;
    const auto [width, height] = setup::block_size(settings.space, split.space);
    const double block = 1.0 * width * height;
    const double part = block / settings.space.cells();
    SliceCost cost{part * alone.lift, part * alone.kinetic, part * alone.project,
                   part * (alone.fluid + alone.correct)};
    const double slab = setup::slab_bytes(run) / bandwidth;
    const double state = run.methods.kinetic_coarse ? slab : sizeof(Moments) / bandwidth;

    if (split.space > 1) {
        // A stage has a halo and a reduction, and order 2 looks for steep jumps too. A large block
        // hides its halo in 1D. At order 1 the kinetic coarse model needs no reduction.
        const int order = settings.kinetic.order;
        const double exchanges = steps * (2 * order - 1);
        const double reduction = latency * rounds(split.space);
        const auto halo = [&](double seconds) {
            if (settings.space.y) {
                const int cut = (width < settings.space.axis.cells ? height : 0) +
                                (height < settings.space.y->cells ? width : 0);
                return latency + 2 * order * cut * seconds;
            }
            return block < 4 * order ? latency + 2 * order * seconds : 0;
        };
        cost.kinetic += exchanges * (halo(slab) + reduction);
        cost.project += 3 * reduction;
        const bool reduces = order == 2 || !run.methods.kinetic_coarse;
        cost.fluid += exchanges * (halo(state) + (reduces ? reduction : 0));
    }
    if (split.time > 1) {
        cost.lift += block * slab + 6 * latency * rounds(split.ranks());
        cost.fluid += block * state * (run.methods.kinetic_coarse ? 1 : 1 + rounds(split.time));
    }
    return cost;
}

}  // namespace parakin::advice
