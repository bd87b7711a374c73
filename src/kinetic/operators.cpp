#include "kinetic/operators.hpp"

#include <array>

#include "kinetic/boltzmann/boltzmann.hpp"
#include "kinetic/relaxation/bgk.hpp"
#include "kinetic/relaxation/collisionless.hpp"
#include "kinetic/relaxation/es_bgk.hpp"
#include "kinetic/relaxation/shakhov.hpp"

namespace parakin::kinetic {
namespace {

using velocity::all_sums;
using velocity::basic_sums;

// On wider cells the variance of a sampled Gaussian is 0.1% off.
constexpr double gaussian_cell = 1.35;
// The rate of the heat flux is 5% off here, and on cells of √θ by its own size.
constexpr double spectral_cell = 0.8;
// On cells of √θ the conductivity is 0.1% off, and on those of 1.3 √θ by 1.4%.
constexpr double linearised_cell = 1.1;

constexpr std::array table{
    Operator{"bgk", 1, basic_sums, gaussian_cell, 0, each_its_own<Bgk>},
    Operator{"shakhov", {}, all_sums, gaussian_cell, 0, each_its_own<Shakhov>},
    Operator{"es_bgk", {}, Operator::whole_f, gaussian_cell, 0, each_its_own<EsBgk>},
    Operator{"none", 1, basic_sums, gaussian_cell, 0, each_its_own<Collisionless>},
    Operator{"boltzmann", 2.0 / 3, Operator::whole_f, spectral_cell, 11, Boltzmann::factory,
             Boltzmann::linearised_factory},
    Operator{"linearised_boltzmann", 2.0 / 3, Operator::quartic_sums, linearised_cell, 2,
             Boltzmann::linearised_factory},
};

}  // namespace

std::span<const Operator> operators() { return table; }

}  // namespace parakin::kinetic
