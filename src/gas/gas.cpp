#include "gas/gas.hpp"

namespace parakin {

Gas::Transport Gas::transport(const Primitive& state) const {
    const double viscosity = knudsen * pressure(state) / rate(state.density, state.temperature);
    return {viscosity, cp * viscosity / prandtl};
}

}  // namespace parakin
