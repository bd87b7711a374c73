#include "parakin/fluid/registry.hpp"

#include "parakin/fluid/euler.hpp"

namespace parakin::fluid {

std::unique_ptr<CoarseModel> make_coarse_model(const Settings& settings) {
    return std::make_unique<Euler>(settings);
}

}  // namespace parakin::fluid
