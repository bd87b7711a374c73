// Holds the totals that a chamber's ends do not change at their initial values. A sweep does not
// conserve them, and the moment equations leave them open. So the correction gets the responses to
// a source of each such moment, in the amounts that restore the totals.
#pragma once

#include <map>

#include "coupling/steady/isolation.hpp"
#include "coupling/steady/linearisation.hpp"

namespace parakin::coupling {

class Invariants {
public:
    /// The chambers must outlive the invariants.
    Invariants(const MomentModel& model, grid::Grid whole, std::span<const Isolation> chambers,
               const GradField& initial);

    /// Finds the responses, after each factorisation.
    void respond(const Linearisation& equations, const GradField& state);
    /// Amends a correction, so that state + correction has the initial totals.
    void amend(const GradField& state, GradField& correction);
    /// For each cell: the part of itself by which a state must grow, to have its chamber's mass.
    [[nodiscard]] std::vector<double> lack_of_mass(const GradField& state) const;

private:
    struct Closed {
        const Isolation& isolation;
        std::vector<int> kept;  ///< the indices of the moments, the mass first

        Eigen::VectorXd held{};  ///< the totals
    };

    [[nodiscard]] Eigen::VectorXd totals(const Closed& closed, const GradField& field) const;

    grid::Grid grid_;
    bool pins_shocks_;
    std::vector<Closed> closed_;
    std::map<int, GradField> responses_;  ///< by the index of the moment
};

}  // namespace parakin::coupling
