// How large a change of the moments is, beside the flow itself.
//
// A change counts as that of ρ, u, θ, the stress and the heat flux, in the units of its chamber's
// densest and hottest gas. In a thin cell u and θ count less, in proportion to the density.
#pragma once

#include "coupling/steady/isolation.hpp"
#include "coupling/steady/snapshot.hpp"

namespace parakin::coupling {

class Variation {
public:
    /// The chambers must outlive the variation.
    explicit Variation(std::span<const Isolation> chambers)
        : chambers_(chambers), sizes_(chambers.size()) {}

    /// Goes to a state of the flow. A chamber that nothing drives ends uniform, so it keeps the
    /// largest variation that it has had.
    void measure(const Snapshot& now);

    /// The change in the units above.
    [[nodiscard]] GradField scaled(const GradField& change) const;
    /// The largest part that a scaled change is of its moment's variation in its chamber, without
    /// what is below `round_off`. A moment that hardly varies counts against a tenth of the largest
    /// variation.
    [[nodiscard]] double part(const GradField& scaled, double round_off) const;
    /// The largest variation of any moment in any chamber, scaled.
    [[nodiscard]] double largest() const;

private:
    struct Sizes {
        double density = 0;
        velocity::Grad per_unit;   ///< the inverse of each moment's unit
        velocity::Grad variation;  ///< scaled
    };

    [[nodiscard]] Sizes sizes_of(const grid::Chamber& chamber, const GradField& state) const;

    std::span<const Isolation> chambers_;
    std::vector<Primitive> gases_;
    std::vector<Sizes> sizes_;
};

}  // namespace parakin::coupling
