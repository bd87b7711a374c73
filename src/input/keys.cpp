#include "input/keys.hpp"

#include <fmt/format.h>

#include "core/limits.hpp"
#include "input/section.hpp"
#include "input/text.hpp"
#include "kinetic/operators.hpp"
#include "setup/ends.hpp"
#include "setup/fluid.hpp"
#include "setup/methods.hpp"

namespace parakin::input {
namespace {

constexpr int most_slices = 1'000'000;

template <class T, class Make>
std::array<Value, 3> each(std::array<T, 3>& targets, Make make) {
    return {make(targets[0]), make(targets[1]), make(targets[2])};
}

Value vector_formula(std::array<Formula, 3>& targets, const std::vector<std::string>& variables) {
    return components(each(targets, [&](Formula& part) { return formula(part, variables); }));
}

void declare_model(const Section& key, Settings& settings) {
    ModelSettings& model = settings.model;
    const bool collides = model.collisions != CollisionKind::none;
    const bool has_prandtl = !kinetic::operator_of(model.collisions).prandtl;
    key("knudsen", number(model.knudsen, positive),
        "The Knudsen number ε. It is not needed without collisions.")
        .required()
        .when(collides);
    key("force", vector_formula(model.force, in_space(settings.space, {"t"})),
        "The force per unit mass E.");
    key("collisions", choice(model.collisions, names_of(kinetic::operators())),
        "The collision operator.");
    key("collision_rate", formula(model.collision_rate, {"rho", "theta"}),
        "τ: stress relaxes at the rate τ/ε, so the viscosity is ε ρθ/τ.")
        .when(collides && !model.viscosity_index);
    key("viscosity_index", number(model.viscosity_index, not_negative),
        "ω, in place of collision_rate: the viscosity is ε θ^ω. boltzmann and its linearised form "
        "need it, from 0.5 for hard spheres to 1 for Maxwell molecules.")
        .required(model.has_boltzmann_kernel())
        .when(collides);
    key("prandtl", number(model.prandtl, positive), "The Prandtl number of shakhov and es_bgk.")
        .when(has_prandtl, "only shakhov and es_bgk have a Prandtl number to set");
    key("scaling", choice(model.scaling, {"hyperbolic", "diffusive"}),
        "diffusive is the linear equation on a long time scale, whose limit is drift-diffusion.");
}

Value potential_at_end(PoissonSettings& poisson, int side) {
    const Value held = in_time(poisson.potential[side], poisson.timed_potential[side], any_number);
    FieldCondition& condition = poisson.condition[side];
    const auto read = [held, &condition](const Node& node) {
        const std::string word = lower_case(trimmed(node.text));
        if (word == "auto" || word == "neumann") {
            condition = word == "auto" ? FieldCondition::automatic : FieldCondition::neumann;
            return;
        }
        condition = FieldCondition::dirichlet;
        try {
            held.read(node);
        } catch (const BadValue& fault) {
            throw BadValue(fmt::format("{}; for E = 0, write neumann", fault.what()));
        }
    };
    const auto write = [held, &condition] {
        if (condition == FieldCondition::dirichlet) return held.write();
        return scalar_node(condition == FieldCondition::neumann ? "neumann" : "auto");
    };
    return {held.kind + ", neumann or auto", read, write, held.check};
}

void declare_poisson(const Section& key, Settings& settings) {
    PoissonSettings& poisson = settings.model.poisson;
    key("debye_length", number(poisson.debye_length, positive),
        "λ in λ² ∂x E = ρ − background. With this section, that field adds to the force.");
    key("background", formula(poisson.background, {"x"}),
        "The density of the fixed opposite charge. If no end holds a potential, its mean must be "
        "that of ρ.")
        .otherwise("0, or the mean of ρ if no end holds a potential");
    key("potential", ends({potential_at_end(poisson, 0), potential_at_end(poisson, 1)}),
        "φ at the left and the right end, where E = −∂x φ. neumann is E = 0 there. auto is neumann "
        "at a specular end, and else 0.")
        .when(!settings.space.periodic());
}

void declare_velocity(const Section& key, VelocitySettings& velocity) {
    const auto cells = [](Axis& axis) { return count(axis.cells, 2, most_velocity_cells); };
    key("range", per_axis(each(velocity.axes, range), true),
        "The velocity box. It should reach 5 √θ beyond the flow's velocity.")
        .required();
    key("cells", per_axis(each(velocity.axes, cells)),
        "Cells along vx, vy and vz. They should be no wider than √θ.")
        .required();
    constexpr Bound power{"from 1 to 5", [](double value) { return 1 <= value && value <= 5; }};
    key("stretch",
        per_axis(each(velocity.axes, [&](Axis& axis) { return number(axis.stretch, power); })),
        "The nodes lie as this power of their uniform distance from the middle of the range. "
        "[3, 1, 1] suits a rarefied channel.");
    key("layout", choice(velocity.layout, {"auto", "full", "reduced"}),
        "Whether f is held at every (vy, vz), or as the few sums over them, in 2D over vz, that "
        "give the same "
        "moments. auto is reduced wherever the model and the output allow.");
}

void declare_initial(const Section& key, InitialPart& part, const SpaceSettings& space) {
    const bool maxwellian = part.is_maxwellian();
    key("density", formula(part.density, in_space(space)),
        "ρ of a Maxwellian, which may be 0 in places. initial is a list of parts that add up; a "
        "single one needs no dash.")
        .required()
        .when(maxwellian);
    key("velocity", vector_formula(part.velocity, in_space(space)), "Its velocity u.")
        .when(maxwellian);
    key("temperature", formula(part.temperature, in_space(space)), "Its temperature θ.")
        .required()
        .when(maxwellian);
    key("distribution", formula(part.distribution, in_space(space, {"vx", "vy", "vz"})),
        "In place of a Maxwellian: f itself.");
    key("file", path(part.file),
        "In place of a Maxwellian: an earlier result, on these grids or others.")
        .changeable();
    key("time", number(part.time, any_number), "The time in that file to start from.")
        .otherwise("its last")
        .when(!part.file.empty(), "only a part from a file has a time");
}

void declare_time(const Section& key, TimeSettings& time) {
    key("start", number(time.start, any_number),
        "The clock at the initial data. To go on from a saved state, give its time.");
    key("end", number(time.end, any_number), "The final time, on that clock. T is end − start.")
        .required();
    key("slices", count(time.slices, 1, most_slices), "The number of time slices Ng.");
    key("fine_steps", count(time.fine_steps, 1, unlimited),
        "Nf: no kinetic step is longer than T/Nf.")
        .otherwise("as few as stability allows");
    key("steady", number(time.steady, fraction),
        "Stop this near the steady state, as a part of the flow's own variation. mode: steady gets "
        "there far sooner.")
        .changeable();
}

void declare_kinetic(const Section& key, Settings& settings) {
    KineticSettings& kinetic = settings.kinetic;
    const bool spectral = settings.model.collisions == CollisionKind::boltzmann;
    key("cfl", number(kinetic.cfl, fraction), "The kinetic step, as a fraction of the stable one.")
        .when(settings.follows_time());
    key("maxwellian", choice(kinetic.maxwellian, {"conservative", "pointwise"}),
        "conservative has exactly the given moments on the grid; pointwise samples the Gaussian.");
    // The record of a run names the flux in use, so that a resumed run can keep it.
    key("force_flux",
        one_of(
            {"conservative", "rusanov"},
            [&settings] { return static_cast<int>(setup::choose_methods(settings).force_flux); },
            [&kinetic](int index) { kinetic.force_flux = static_cast<ForceFlux>(index); }),
        "The flux in velocity. conservative gives the gas only the force's work. rusanov also "
        "heats "
        "it; that is the paper's, and the default with the pointwise Maxwellian.");
    key("order", count(kinetic.order, 1, 2),
        "The order of accuracy in x, v and t: 1 or 2. In 2D and in mode: steady the default is 2.");
    const char* no_integral = "only boltzmann has an integral to resolve";
    const setup::Methods methods = setup::choose_methods(settings);
    key("integral", choice(kinetic.integral, {"auto", "radial", "carleman"}),
        "For boltzmann: how its integral is taken. auto is carleman, which is many times as fast.")
        .when(spectral, no_integral);
    key("radial_nodes", count(kinetic.radial_nodes, 2, 128),
        "For the radial integral: the nodes in relative speed.")
        .when(spectral, no_integral)
        .when(!methods.uses_carleman,
              "the carleman integral has no radial nodes; kinetic.integral=radial chooses the one "
              "that has");
    key("directions", count(kinetic.directions, 6, 400),
        "The integral's directions on the half sphere. For radial: 6, 16, or a square from 25 up. "
        "For carleman: a multiple of 8 from 24 up.")
        .otherwise("32 for carleman, 16 for radial")
        .when(spectral, no_integral);
    key("integral_every", count(kinetic.integral_every, 1, unlimited),
        "For boltzmann: the most steps from one true integral to the next. The steps between hold "
        "its difference from the linearised one. 16 is many times as fast, and about 1e-3 off.")
        .when(spectral, "only boltzmann has an integral to hold")
        .when(settings.follows_time(), "a steady run takes no steps");
    key("symmetry", choice(kinetic.symmetry, {"auto", "none"}),
        "Whether to use the mirror symmetries in vy and vz that the input has.")
        .when(methods.can_use_symmetry,
              "only the carleman and the linearised integral use symmetries, and in 2D the "
              "operators without an integral");
}

// One input serves every mode, so a mode without a coarse model has no word about this section.
Section fluid_section(std::vector<Key>& keys, const Settings& settings) {
    if (!setup::kind_of(settings.mode).has_coarse_model) return {keys, "fluid.", false};
    if (settings.model.is_diffusive())
        return {keys, "fluid.", false,
                "the fluid solver of the diffusive scaling is drift-diffusion"};
    return {keys, "fluid.", !setup::choose_methods(settings).kinetic_coarse,
            "the coarse model is the kinetic one; parareal.coarse=fluid chooses the fluid solver"};
}

void declare_fluid(const Section& key, FluidSettings& fluid) {
    key("model", choice(fluid.model, names_of(setup::fluid_kinds())), "The coarse propagator.");
    key("flux", choice(fluid.flux, {"kinetic", "rusanov"}),
        "kinetic makes the fluid solver the ε → 0 limit of the kinetic one.");
    key("cfl", number(fluid.cfl, fraction), "The fluid step, as a fraction of the stable one.");
    key("order", count(fluid.order, 1, 2),
        "The order of the fluid solver. As a coarse propagator, 2 pays only on smooth flows.")
        .otherwise("1 for euler within parareal, else kinetic.order");
}

void declare_parareal(const Section& key, Settings& settings) {
    PararealSettings& parareal = settings.parareal;
    key("coarse", choice(parareal.coarse, {"auto", "fluid", "kinetic"}),
        "The coarse model. kinetic solves for f itself, with a cheaper operator. auto is kinetic "
        "for boltzmann with matching, and else fluid.");
    key("window", count(parareal.window, 1, unlimited),
        "The slices that iterate together. A run of more is a chain of such windows, with the "
        "memory of one.")
        .otherwise("all slices");
    key("matching", flag(parareal.matching),
        "Carry the non-equilibrium part of f from slice to slice. Without it, the limit is not the "
        "kinetic solution.")
        .when(parareal.coarse != CoarseKind::kinetic,
              "the kinetic coarse model always carries the whole f");
    key("lifting", choice(parareal.lifting, {"maxwellian", "chapman_enskog"}),
        "How moments become a distribution. chapman_enskog adds the stress and heat flux of "
        "Navier-Stokes.")
        .when(!setup::choose_methods(settings).kinetic_coarse,
              "the kinetic coarse model needs no lifting; parareal.coarse=fluid chooses the one "
              "that takes a lifting");
    key("tolerance", number(parareal.tolerance, not_negative),
        "The error in ρ, u and θ at which to stop. It is absolute, so keep it well below a weak "
        "drive. 0 never stops early.")
        .changeable();
    key("max_iterations", count(parareal.max_iterations, 1, unlimited),
        "The most iterations K, in each window.")
        .otherwise("the number of slices")
        .changeable();
    key("min_slices_per_rank", count(parareal.min_slices_per_rank, 1, unlimited),
        "Ranks sit an iteration out rather than take fewer slices than this.")
        .changeable();
}

void declare_steady(const Section& key, SteadySettings& steady) {
    key("tolerance", number(steady.tolerance, fraction),
        "The distance left to the steady state at which to stop, as a part of the flow's own "
        "variation.")
        .changeable();
    key("max_iterations", count(steady.max_iterations, 1, unlimited), "The most iterations.")
        .changeable();
}

void declare_accuracy(const Section& key, AccuracySettings& accuracy) {
    key("check", flag(accuracy.check),
        "After the run, measure the errors due to the cells and the velocity nodes, by cheaper "
        "runs.")
        .changeable();
}

void declare_output(const Section& key, Settings& settings) {
    OutputSettings& output = settings.output;
    key("file", path(output.file), "The result. The option -o overrides it.")
        .otherwise("sod.h5 for sod.yaml, or with the mode, as in sod.steady.h5")
        .changeable();
    key("samples", count(output.samples, 1, most_slices),
        "Output times in each slice, equally far apart. The steps end on each.")
        .when(settings.follows_time());
    key("marginal", times(output.marginal, output.every_marginal),
        "Output times at which f summed over vy and vz is saved, from either layout. The word end "
        "is the last time, or the steady state.");
    key("state", flag(output.state), "Save the last f in the run's own layout, for initial.file.");
    key("distribution", times(output.distribution),
        "Times, each a slice boundary, at which f is saved in three velocity dimensions. The word "
        "end is the last time, or the steady state.");
    key("iterates", flag(output.iterates), "Also save the moments of every iteration.")
        .when(settings.is_parallel_in_time());
}

void declare_checkpoint(const Section& key, CheckpointSettings& checkpoint) {
    key("file", path(checkpoint.file),
        "The checkpoint. Without this section, only a stop writes one.")
        .otherwise("sod.checkpoint.h5 for sod.h5")
        .changeable();
    key("interval", number(checkpoint.interval, not_negative),
        "Seconds of wall time between checkpoints. 0 writes one at every chance.")
        .changeable();
    key("wall_time", number(checkpoint.wall_time, positive),
        "Stop with a checkpoint before this many seconds have passed.")
        .changeable();
}

}  // namespace

Key& Key::changeable() {
    is_changeable = true;
    return *this;
}

Key& Key::required(bool condition) {
    is_required = condition;
    return *this;
}

Key& Key::when(bool condition, const char* otherwise) {
    if (applies && !condition) idle_reason = otherwise;
    applies = applies && condition;
    return *this;
}

Key& Key::otherwise(std::string text) {
    unset_text = std::move(text);
    return *this;
}

std::vector<Key> declare_keys(Settings& settings) {
    std::vector<Key> keys;
    Section(keys, "")("mode", choice(settings.mode, names_of<setup::ModeKind>(setup::mode_kinds)),
                      "kinetic and fluid run that solver alone, in order, on the same slices. "
                      "steady solves for the steady state, and needs no time section.");
    declare_model({keys, "model."}, settings);
    declare_poisson({keys, "model.poisson.", settings.model.poisson.enabled}, settings);
    declare_space(keys, settings.space, settings.source);
    declare_velocity({keys, "velocity."}, settings.velocity);
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        declare_initial({keys, fmt::format("initial.{}.", i)}, settings.initial[i], settings.space);
    }
    declare_time({keys, "time.", settings.follows_time()}, settings.time);
    declare_kinetic({keys, "kinetic."}, settings);
    declare_fluid(fluid_section(keys, settings), settings.fluid);
    declare_parareal({keys, "parareal.", settings.is_parallel_in_time()}, settings);
    declare_steady({keys, "steady.", !settings.follows_time()}, settings.steady);
    declare_accuracy({keys, "accuracy."}, settings.accuracy);
    declare_output({keys, "output."}, settings);
    declare_checkpoint({keys, "checkpoint.", settings.checkpoint.enabled}, settings.checkpoint);
    return keys;
}

void expand_section(const std::string& name, Node& node) {
    if ((name == "initial" || name == "space.solids") && node.is_map()) node.become_list({node});
    if (name == "space.boundary" && (node.is_scalar() || node.find("type") != nullptr)) {
        Node in_2d = node;
        in_2d.implied = true;
        node.become_map({{"left", node}, {"right", node}, {"bottom", in_2d}, {"top", in_2d}});
    } else if (name.starts_with("space.boundary.") && node.is_scalar()) {
        node.become_map({{"type", node}});
    }
}

void note_section(const std::string& name, const Node& node, Settings& settings) {
    // An end is usually written as a single value, so an empty one is a slip.
    if (name.starts_with("space.boundary") && node.is_empty()) throw BadValue("no value is given");
    if (name == "checkpoint") settings.checkpoint.enabled = true;
    if (name == "model.poisson") settings.model.poisson.enabled = true;
}

void settle_choices(Settings& settings) {
    const setup::Methods methods = setup::choose_methods(settings);
    settings.kinetic.force_flux = methods.force_flux;
    settings.kinetic.integral = methods.integral;
    settings.kinetic.directions = methods.directions;
    settings.parareal.coarse = methods.coarse;
    settings.model.poisson.condition = methods.field_conditions;
}

Settings blank_settings() {
    Settings settings;
    settings.initial.resize(1);
    settings.space.solids.resize(1);
    return settings;
}

}  // namespace parakin::input
