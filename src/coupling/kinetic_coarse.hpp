// The kinetic coarse model: G is a kinetic solver with a cheaper operator, and parareal corrects
// the whole f. So whatever F carries crosses all slices in one correction, which a fluid model's
// moments cannot do.
//
// Parareal takes the jump F − G to be the same from a slice's new start as from its last.
// Anderson's acceleration does better. Of the slice's last few starts it finds the combination that
// is nearest to the new one, and takes the same combination of their jumps. Each slice does so on
// its own, so the correction needs nothing of later slices, and can run as a relay.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "coupling/safeguard.hpp"
#include "coupling/two_scales.hpp"
#include "drivers/parareal/corrector.hpp"
#include "velocity/grad.hpp"

namespace parakin::coupling {

class KineticCoarse final : public drivers::Corrector {
public:
    /// The jumps that a slice remembers besides its last.
    static constexpr int depth = 2;
    /// What a cell is compared by: ρ, u and θ, and its stress and heat flux in the units of θ. The
    /// last value is 1, and marks a signature that has been taken.
    using Signature = std::array<double, velocity::Grad::count + 1>;

    /// Adds its store to the problem, which carries f without matching, and must outlive it.
    KineticCoarse(TwoScales& problem, std::unique_ptr<kinetic::Propagator> coarse,
                  const grid::Grid& grid, const velocity::Layout& layout,
                  MaxwellianKind maxwellian);

    /// A cell that G turns into no gas keeps its f. So a block waits only for its neighbours.
    bool advance(int slice, const Buffer& from, Buffer& to) override;
    void correct(const drivers::Movement& movement, Buffer& memory, Buffer& result) override;
    [[nodiscard]] drivers::SliceStore& memory() override { return memory_; }
    void read_state(Buffer& item, drivers::State state) override;
    [[nodiscard]] double distance(const Buffer& a, const Buffer& b) override;

private:
    using Weights = std::array<double, depth>;
    struct Workspace {
        velocity::Projector projector;
        Buffer jump;
        Buffer correction;
    };

    [[nodiscard]] velocity::ConstDistribution slabs_of(const Buffer& item) const;
    /// A memory holds `depth` distributions, the newest first, and then their starts' signatures.
    [[nodiscard]] std::size_t signatures_offset() const;
    [[nodiscard]] std::vector<ArrayMap> memory_maps() const;
    void sign(const Buffer& item, std::vector<Signature>& signatures);
    /// The weights of the remembered jumps, each less the last. Needs both starts' signatures.
    Weights find_weights(const Buffer& memory);

    TwoScales& problem_;
    std::unique_ptr<kinetic::Propagator> coarse_;
    grid::Grid grid_;
    const velocity::Layout& layout_;
    Safeguard safeguard_;
    drivers::SliceStore& memory_;
    std::vector<Signature> old_signatures_;
    std::vector<Signature> new_signatures_;
    /// For each cell, its share in the normal equations of the weights: the matrix, and then the
    /// right side.
    using Products = std::array<double, depth*(depth + 1)>;
    std::vector<Products> products_;
    std::vector<Products> all_products_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
