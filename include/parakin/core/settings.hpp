// Everything that describes a run. The members mirror the input keys, and their initial values
// are the keys' defaults; `parakin keys` gives the meaning of each.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "parakin/core/axis.hpp"
#include "parakin/core/formula.hpp"
#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"

namespace parakin {

enum class Mode { parareal, kinetic, fluid, steady };
enum class LayoutChoice { automatic, full, reduced };
enum class Scaling { hyperbolic, diffusive };
enum class FluidModel { euler, navier_stokes };
enum class LiftingKind { maxwellian, chapman_enskog };
enum class CoarseKind { automatic, fluid, kinetic };
enum class SymmetryChoice { automatic, none };
/// What Poisson's equation is given at an end: the potential, or E = 0.
enum class FieldCondition { automatic, dirichlet, neumann };

struct PoissonSettings {
    bool enabled = false;
    double debye_length = 1;
    /// Unset: 0, or the mean density if no end holds a potential.
    std::optional<Formula> background;
    std::array<double, 2> potential{};  ///< at the left and the right end
    /// Formulas in t. A formula that is set takes the place of its number in `potential`.
    std::array<std::optional<Formula>, 2> timed_potential{};
    /// automatic is neumann at a specular end whose potential is left at 0, and else dirichlet.
    std::array<FieldCondition, 2> condition{};

    [[nodiscard]] double potential_at(int side, double time) const;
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

    [[nodiscard]] bool has_boltzmann_kernel() const {
        return collisions == CollisionKind::boltzmann ||
               collisions == CollisionKind::linearised_boltzmann;
    }
    [[nodiscard]] bool is_diffusive() const { return scaling == Scaling::diffusive; }
    [[nodiscard]] bool has_transverse_force() const {
        return !force[1].is_zero() || !force[2].is_zero();
    }
};

/// Formulas in t, and in 2D in x and y too. A formula that is set replaces the constant value.
struct TimedGas {
    std::optional<Formula> density;
    std::array<std::optional<Formula>, 3> velocity;
    std::optional<Formula> temperature;
    std::optional<Formula> pressure{};
};

struct BoundarySettings {
    BoundaryType type = BoundaryType::outflow;
    Primitive gas{1, {}, 1};  ///< the gas that flows in, or that a wall gives off
    double accommodation = 1;
    double condensation = 1;  ///< of an evaporating wall
    TimedGas timed{};
    double pressure = 1;  ///< that a pressure end holds
    double thermal_accommodation = 1;
    bool adiabatic = false;  ///< if so, the temperature and the thermal accommodation are not read
    /// In 2D, formulas in x and y. A formula that is set replaces the constant value.
    std::optional<Formula> varying_accommodation{};
    std::optional<Formula> varying_thermal_accommodation{};
    std::optional<Formula> where{};  ///< for a part of a side: not 0 where the part holds

    /// Whether any part of `gas` is a formula.
    [[nodiscard]] bool changes() const;
    [[nodiscard]] Primitive gas_at(double time, double x = 0, double y = 0) const;
    /// Whether the end's gas has a velocity along an axis at any time.
    [[nodiscard]] bool moves(int axis) const;
    /// Whether the end's velocity along an axis is a formula in t.
    [[nodiscard]] bool oscillates(int axis) const {
        return timed.velocity[axis] && timed.velocity[axis]->uses_time();
    }
    [[nodiscard]] bool is_wall() const {
        return type == BoundaryType::diffuse || type == BoundaryType::evaporating;
    }
    /// The part of the arriving gas that the end keeps. The end emits the same part of `gas`.
    [[nodiscard]] double absorbed() const;
};

/// Points (x, y), in their order along a wall.
struct Outline {
    enum class Kind {
        polygon,
        thin_wall,  ///< has no thickness, and gas on both sides
        chain,  ///< an open outline of a surface file: a thin wall, unless both ends reach a side
    };

    Kind kind = Kind::polygon;
    std::vector<std::array<double, 2>> points{};
};

/// A body has its shape from one of `where`, `points` and `file`.
struct SolidSettings {
    Formula where;  ///< not 0 in the body
    BoundarySettings wall{BoundaryType::diffuse};
    std::vector<std::array<double, 2>> points{};
    std::string file{};
    std::vector<Outline> file_outlines{};  ///< what `read_settings` has found in the file
    bool closed = true;                    ///< whether the last point is joined to the first
    bool invert = false;                   ///< whether the body is what lies outside the outline

    [[nodiscard]] bool has_outlines() const { return !points.empty() || !file.empty(); }
};

/// In 2D the cells are counted along x first.
struct SpaceSettings {
    Axis axis;
    std::array<BoundarySettings, 2> boundary;  ///< left, right
    std::optional<int> ranks{};  ///< unset: 1 in parareal, and else as many as can be used
    std::optional<Axis> y{};     ///< set in 2D
    std::array<BoundarySettings, 2> boundary_y{};  ///< bottom, top
    std::vector<SolidSettings> solids{};
    std::optional<int> ranks_y{};  ///< the factor of `ranks` along y; unset: the best one
    /// Formulas in x and in y, to which the widths of the cells along each axis are proportional.
    std::array<Formula, 2> spacing{1, 1};
    /// For the left, right, bottom and top side: the parts that come before the last one, which is
    /// that in `boundary` or `boundary_y`.
    std::array<std::vector<BoundarySettings>, 4> earlier_parts{};

    [[nodiscard]] int dimensions() const { return y ? 2 : 1; }
    [[nodiscard]] const Axis& along(int a) const { return a == 0 ? axis : y.value(); }
    [[nodiscard]] Axis& along(int a) { return a == 0 ? axis : y.value(); }
    [[nodiscard]] bool periodic(int a = 0) const {
        return (a == 0 ? boundary : boundary_y)[0].type == BoundaryType::periodic;
    }
    /// The number of cells, solid ones included.
    [[nodiscard]] int cells() const { return axis.cells * (y ? y->cells : 1); }
    [[nodiscard]] bool is_graded(int a = 0) const { return !spacing[a].is_constant(); }
    /// The faces along an axis, from its lower end to its upper one, and the cells' widths. Graded
    /// cells are found once and remembered, so `faces`, `widths` and `centre` are cheap. On graded
    /// cells all three serve one thread at a time, and throw InputError for a spacing that is not
    /// positive.
    [[nodiscard]] std::vector<double> faces(int a = 0) const;
    [[nodiscard]] std::vector<double> widths(int a = 0) const;
    [[nodiscard]] Variables centre(int cell, double time = 0) const;
    /// Left, right, bottom or top.
    [[nodiscard]] const BoundarySettings& side(int n) const {
        return (n < 2 ? boundary : boundary_y)[n % 2];
    }
    [[nodiscard]] BoundarySettings& side(int n) { return (n < 2 ? boundary : boundary_y)[n % 2]; }
    /// Left and right; in 2D then bottom, top, the wall of each body, and the `earlier_parts`.
    [[nodiscard]] std::vector<std::reference_wrapper<const BoundarySettings>> ends() const;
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
    std::optional<double> time{};  ///< unset: the last time that the file holds

    [[nodiscard]] bool is_maxwellian() const { return file.empty() && !distribution; }
    [[nodiscard]] Primitive state(double x, double y = 0) const;
};

struct TimeSettings {
    double end = 0;
    int slices = 32;
    std::optional<int> fine_steps;
    double start = 0;  ///< the clock at the initial data
    std::optional<double> steady{};

    [[nodiscard]] double duration() const { return end - start; }
    /// The time at which slice n ends; slices count from 1.
    [[nodiscard]] double boundary(int n) const {
        return n == slices ? end : start + duration() * n / slices;
    }
};

struct KineticSettings {
    double cfl = 0.9;
    MaxwellianKind maxwellian = MaxwellianKind::conservative;
    int order = 1;  ///< an input gets 2 in 2D and in the steady mode; a program should set 2 too
    int radial_nodes = 12;
    std::optional<int> directions{};        ///< unset: 32 for carleman, and 16 for radial
    std::optional<ForceFlux> force_flux{};  ///< unset: the flux that goes with the Maxwellian
    IntegralKind integral = IntegralKind::automatic;
    SymmetryChoice symmetry = SymmetryChoice::automatic;
    int integral_every = 1;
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
    CoarseKind coarse = CoarseKind::automatic;
    std::optional<int> window{};  ///< unset: all slices
};

struct SteadySettings {
    double tolerance = 1e-5;  ///< a part of the flow's own variation
    int max_iterations = 500;
};

struct AccuracySettings {
    bool check = true;
};

struct OutputSettings {
    std::string file;  ///< empty: named after the input file
    std::vector<double> distribution;
    bool iterates = false;
    int samples = 1;
    std::vector<double> marginal{};
    bool every_marginal = false;  ///< at all output times, in place of `marginal`
    bool state = false;
};

struct CheckpointSettings {
    bool enabled = false;  ///< if false, only a stop writes a checkpoint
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
    SteadySettings steady{};
    OutputSettings output;
    CheckpointSettings checkpoint;
    Source source;
    AccuracySettings accuracy{};

    [[nodiscard]] bool is_parallel_in_time() const { return mode == Mode::parareal; }
    /// Whether the run follows the flow in time. If not, the run solves for the steady state.
    [[nodiscard]] bool follows_time() const { return mode != Mode::steady; }
    [[nodiscard]] bool has_kinetic_solver() const { return mode != Mode::fluid; }
};

}  // namespace parakin
