// The steady, linearised BGK equation between two walls, as the kinetic scheme discretises it:
//
//   c ∂x φ = ν (Π φ − φ) + a,   0 < x < 1,
//
// where c is vx in thermal speeds and Π projects on what collisions conserve. The scheme's steady
// state does not depend on its step, so one small linear system gives what a whole run would.
// Order 2 has central slopes here. The march's limiter counts only for a Poiseuille flow on graded
// cells, where the widest cells may lie at the peak. The steady solver's leaves a weak flow alone.
#pragma once

#include <array>
#include <vector>

#include "advice/accuracy/advice.hpp"
#include "advice/accuracy/velocity_rule.hpp"

namespace parakin::advice {

enum class ChannelFlow { poiseuille, couette, fourier };

struct LinearChannel {
    ChannelFlow flow = ChannelFlow::couette;
    double rate = 1;  ///< ν
    std::array<double, 2> accommodation{1, 1};
    /// Of graded cells, from wall to wall, in any unit. Any other count of cells is graded alike.
    std::vector<double> widths{};
    bool flattens_peaks = true;  ///< whether the limiter does
};

/// Stands for the limit Δx → 0.
inline constexpr Resolution finest_resolution{2, 1 << 24};

/// For a unit force, wall speed or difference of the walls' temperatures.
struct ChannelAnswer {
    double value = 0;     ///< the flow rate, or else the flux of momentum or energy through a wall
    double in_cells = 0;  ///< as `value`, but a flux is the mean over the cells
};

ChannelAnswer solve(const LinearChannel& channel, const VelocityRule& rule, Resolution resolution);

}  // namespace parakin::advice
