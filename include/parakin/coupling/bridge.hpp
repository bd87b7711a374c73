// Between the two scales, for the whole domain: lifting, matching and projection.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "parakin/core/threads.hpp"
#include "parakin/coupling/lifting.hpp"
#include "parakin/velocity/distribution.hpp"
#include "parakin/velocity/projection.hpp"

namespace parakin::coupling {

/// The moments beyond V that a run records, as [profile][cell]. A layout holds as many of them as
/// it has transverse sums.
inline constexpr std::array<const char*, 7> profile_names{"stress_xx",   "stress_xy", "stress_xz",
                                                          "heat_flux_x", "stress_yy", "heat_flux_y",
                                                          "heat_flux_z"};

class Bridge {
public:
    Bridge(const Settings& settings, const velocity::Layout& layout);

    /// f = L V. Returns the first cell where that does not exist.
    std::optional<int> lift(std::span<const Moments> moments, velocity::Distribution f);

    /// f = L V + g, where g = old − L P old. Returns the first cell where that does not exist.
    std::optional<int> match(velocity::ConstDistribution old, std::span<const Moments> old_moments,
                             std::span<const Moments> moments, velocity::Distribution f);

    /// P f, the profiles, and the fingerprint unless it is empty.
    void project(velocity::ConstDistribution f, std::span<Moments> moments,
                 std::span<double> profiles, std::span<double> fingerprint);

    /// A fingerprint is what the stopping rule watches of g = f − L P f. For each cell it has the
    /// stress and heat flux along x, and then g summed over vy and vz.
    [[nodiscard]] std::size_t fingerprint_size() const;

    /// The largest change from `before`, which is empty for g = 0. Stress and heat flux count
    /// relative to min(ρ, 1), and g by its integral relative to ρ.
    [[nodiscard]] double fingerprint_change(std::span<const double> before,
                                            std::span<const double> after,
                                            std::span<const Moments> moments) const;

private:
    struct Workspace {
        std::unique_ptr<Lifting> lifting;
        velocity::Separable sum;
        velocity::Projector projector;
        std::optional<int> failed;
    };

    template <class Body>
    std::optional<int> first_failure(Body body);

    const velocity::Layout& layout_;
    int cells_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
