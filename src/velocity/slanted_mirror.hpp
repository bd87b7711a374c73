// The reflection of f in a plane that lies along neither axis, so that the image of a node is no
// node. It has three steps.
//
//   1. f is interpolated at each image, bilinearly.
//   2. Where f is like the Maxwellian M that slides along the plane with the gas, the error of that
//      interpolation for M is taken off. So a gas in equilibrium is mirrored exactly.
//   3. A small factor, linear in 1, vx, vy and |v|², gives the result the fluxes of mass, momentum
//      and energy that an exact mirror would.
#pragma once

#include <array>
#include <vector>

#include "velocity/normal.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::velocity {

/// Serves one thread. The layout must outlive it, and keep vx and vy on axes symmetric about 0.
class SlantedMirror {
public:
    SlantedMirror(const Layout& layout, Normal normal);

    /// Writes the values of `out` at the velocities that move along the normal. `out` may be
    /// `slab`.
    void reflect(const double* slab, double* out);

private:
    /// A node of (vx, vy). Its values in the rows of a plane stand for vz.
    struct Node {
        std::ptrdiff_t at;              ///< in the first row of its plane
        double speed;                   ///< across the mirror, without a sign
        std::array<double, 4> carried;  ///< 1, the speed, the tangential velocity, and vx² + vy²
    };
    /// The four nodes round an image.
    struct Image {
        std::array<std::ptrdiff_t, 4> at;
        std::array<double, 4> weight;

        [[nodiscard]] double of(const double* values) const {
            return weight[0] * values[at[0]] + weight[1] * values[at[1]] +
                   weight[2] * values[at[2]] + weight[3] * values[at[3]];
        }
    };

    [[nodiscard]] Image image_of(int i, int j) const;
    void find_equilibrium(const double* slab);
    void interpolate(const double* slab);
    void measure_arrivals(const double* slab);
    /// False if the fluxes could not be matched.
    bool match_fluxes();
    /// What a row lacks is spread in proportion to itself, or to the mass. Spread as the mass, it
    /// leaves the matched fluxes alone.
    enum class Spread { as_row, as_mass };
    void match_rows(Spread spread);
    /// The sum over vz of values that lie `stride` apart.
    [[nodiscard]] double over_vz(const double* values, std::ptrdiff_t stride) const;

    const Layout& layout_;
    Normal normal_;
    int depth_;  ///< the rows of a plane
    std::vector<Node> arriving_;
    std::vector<Node> leaving_;
    std::vector<Image> images_;  ///< of the leaving nodes
    Projector projector_;
    Maxwellian maxwellian_;
    Separable term_;
    Buffer equilibrium_;
    std::vector<double> mirrored_;      ///< for each row of a plane, at the leaving nodes
    std::vector<double> masses_;        ///< `mirrored_`, summed over vz
    std::array<double, 4> arrivals_{};  ///< the fluxes of what the nodes carry
    std::vector<double> row_arrivals_;  ///< the flux of each row of a plane
};

}  // namespace parakin::velocity
