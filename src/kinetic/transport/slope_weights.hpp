// What the limiter of limiter-inl.hpp reads of the widths of a cell and its neighbours.
#pragma once

namespace parakin::kinetic {

/// The weights of the differences across a cell's lower and upper face, in half its slope.
struct SlopeWeights {
    /// From the widths of three cells in turn.
    static SlopeWeights of_parabola(double below, double own, double above) {
        const double part = own / (2 * (below + own + above));
        return {part * (2 * above + own) / (below + own), part * (2 * below + own) / (above + own)};
    }

    double lower = 0.25;
    double upper = 0.25;
};

}  // namespace parakin::kinetic
