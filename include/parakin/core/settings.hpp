// Everything that describes a run. The members mirror the input keys, and their initial values
// are the keys' defaults; `parakin keys` gives the meaning of each.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parakin/core/axis.hpp"
#include "parakin/core/formula.hpp"
#include "parakin/core/moments.hpp"

namespace parakin {

enum class Mode { parareal, kinetic, fluid };
enum class CollisionKind { bgk, shakhov, es_bgk, none, boltzmann };
enum class BoundaryType { outflow, periodic, specular, inflow, diffuse };
enum class LayoutChoice { automatic, full, reduced };
enum class MaxwellianKind { conservative, pointwise };
enum class FluxKind { kinetic, rusanov };
enum class Scaling { hyperbolic, diffusive };
enum class FluidModel { euler, navier_stokes };
enum class LiftingKind { maxwellian, chapman_enskog };

struct PoissonSettings {
    bool enabled = false;
    double debye_length = 1;
    std::optional<Formula> background;  ///< unset: the mean density if periodic, and otherwise 0
    std::array<double, 2> potential{};  ///< at the left and the right end
};

struct ModelSettings {
    double knudsen = 0;
    std::array<Formula, 3> force;
    Formula collision_rate = 1;
    CollisionKind collisions = CollisionKind::bgk;
    double prandtl = 2.0 / 3;
    std::optional<double> viscosity_index;
    Scaling scaling = Scaling::hyperbolic;
    PoissonSettings poisson;

    /// τ, from the viscosity index if there is one.
    [[nodiscard]] double rate(double density, double temperature) const;
    /// μ = ε ρθ / τ, and κ = (5/2) μ / Pr with the operator's own Prandtl number.
    [[nodiscard]] double viscosity(const Primitive& state) const;
    [[nodiscard]] double conductivity(const Primitive& state) const;
    [[nodiscard]] bool is_diffusive() const { return scaling == Scaling::diffusive; }
    /// Whether the collision operator closes on a few sums over vy and vz.
    [[nodiscard]] bool can_be_reduced() const {
        return collisions != CollisionKind::es_bgk && collisions != CollisionKind::boltzmann;
    }
    [[nodiscard]] bool has_transverse_force() const {
        return !force[1].is_zero() || !force[2].is_zero();
    }
};

struct BoundarySettings {
    BoundaryType type = BoundaryType::outflow;
    Primitive gas{1, {}, 1};  ///< that flows in, or that a diffuse wall gives off
    double accommodation = 1;

    /// Whether `gas` has a meaning.
    [[nodiscard]] bool emits() const {
        return type == BoundaryType::inflow || type == BoundaryType::diffuse;
    }
};

struct SpaceSettings {
    Axis axis;
    std::array<BoundarySettings, 2> boundary;  ///< left, right

    [[nodiscard]] bool periodic() const { return boundary[0].type == BoundaryType::periodic; }
};

struct VelocitySettings {
    std::array<Axis, 3> axes;
    LayoutChoice layout = LayoutChoice::automatic;
};

/// One term of the initial distribution: a Maxwellian, a formula, or a saved distribution.
struct InitialPart {
    Formula density;
    std::array<Formula, 3> velocity;
    Formula temperature;

    std::optional<Formula> distribution{};
    std::string file{};
    std::optional<double> time{};  ///< unset: the last one saved
    /// Gives a cell of `file` in the order (vx, vy, vz). `run` sets it.
    std::function<void(int cell, std::span<double> values)> read_saved{};

    [[nodiscard]] bool is_maxwellian() const { return file.empty() && !distribution; }
    [[nodiscard]] Primitive state(double x) const;
};

struct TimeSettings {
    double end = 0;
    int slices = 32;
    std::optional<int> fine_steps;

    /// The time at which slice n ends; slices count from 1.
    [[nodiscard]] double boundary(int n) const { return n == slices ? end : end * n / slices; }
};

struct KineticSettings {
    double cfl = 0.9;
    MaxwellianKind maxwellian = MaxwellianKind::conservative;
    int order = 1;
    int radial_nodes = 12;
    int directions = 16;
};

struct FluidSettings {
    FluxKind flux = FluxKind::kinetic;
    double cfl = 0.5;
    FluidModel model = FluidModel::euler;
    std::optional<int> order;
};

struct PararealSettings {
    bool matching = true;
    double tolerance = 1e-6;
    std::optional<int> max_iterations;
    int min_slices_per_rank = 1;
    LiftingKind lifting = LiftingKind::maxwellian;
};

struct OutputSettings {
    std::string file;  ///< empty: named after the input file
    std::vector<double> distribution;
    bool iterates = false;
};

struct CheckpointSettings {
    bool enabled = false;  ///< otherwise only a stop writes one
    std::string file;      ///< empty: named after the result
    double interval = 600;
    std::optional<double> wall_time;
};

/// Where the settings were written, for messages and default file names.
struct Source {
    std::string file;
    std::map<std::string, std::string> places;  ///< key -> "sod.yaml:12" or "command line"

    /// The key with its place, such as "sod.yaml:12: time.end", to start a message with.
    [[nodiscard]] std::string locate(const std::string& key) const;
};

struct Settings {
    Mode mode = Mode::parareal;
    ModelSettings model;
    SpaceSettings space;
    VelocitySettings velocity;
    std::vector<InitialPart> initial;
    TimeSettings time;
    KineticSettings kinetic;
    FluidSettings fluid;
    PararealSettings parareal;
    OutputSettings output;
    CheckpointSettings checkpoint;
    Source source;
};

}  // namespace parakin
