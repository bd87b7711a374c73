#include "parakin/input/keys.hpp"

#include <fmt/format.h>

#include <limits>

namespace parakin::input {
namespace {

// Within these, the rows of a slab and the moments of one time can be counted with an int.
constexpr int most_cells = 100'000'000;
constexpr int most_velocity_cells = 32768;
constexpr int most_slices = 1'000'000;
constexpr int unlimited = std::numeric_limits<int>::max();

// Declares the keys of one section.
class Section {
public:
    Section(std::vector<Key>& keys, std::string prefix, bool applies = true)
        : keys_(keys), prefix_(std::move(prefix)), applies_(applies) {}

    Key& operator()(const char* name, Value value, const char* meaning) const {
        keys_.push_back({prefix_ + name, std::move(value), meaning, "none"});
        return keys_.back().when(applies_);
    }

private:
    std::vector<Key>& keys_;
    std::string prefix_;
    bool applies_;
};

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
    const bool has_prandtl =
        model.collisions == CollisionKind::shakhov || model.collisions == CollisionKind::es_bgk;
    key("knudsen", number(model.knudsen, positive),
        "The Knudsen number ε. It is not needed without collisions.")
        .required()
        .when(collides);
    key("force", vector_formula(model.force, {"x", "t"}), "The force per unit mass E.");
    key("collisions", choice(model.collisions, {"bgk", "shakhov", "es_bgk", "none", "boltzmann"}),
        "The collision operator.");
    key("collision_rate", formula(model.collision_rate, {"rho", "theta"}),
        "τ: stress relaxes at the rate τ/ε, so the viscosity is ε ρθ/τ.")
        .when(collides && !model.viscosity_index);
    key("viscosity_index", number(model.viscosity_index, not_negative),
        "ω, in place of collision_rate: the viscosity is ε θ^ω. boltzmann needs it, from 0.5 for "
        "hard spheres to 1 for Maxwell molecules.")
        .required(model.collisions == CollisionKind::boltzmann)
        .when(collides);
    key("prandtl", number(model.prandtl, positive), "The Prandtl number of shakhov and es_bgk.")
        .when(has_prandtl, "only shakhov and es_bgk have a Prandtl number to set");
    key("scaling", choice(model.scaling, {"hyperbolic", "diffusive"}),
        "diffusive is the linear equation on a long time scale, whose limit is drift-diffusion.");
}

void declare_poisson(const Section& key, Settings& settings) {
    PoissonSettings& poisson = settings.model.poisson;
    key("debye_length", number(poisson.debye_length, positive),
        "λ in λ² ∂x E = ρ − background. With this section, that field adds to the force.");
    key("background", formula(poisson.background, {"x"}),
        "The density of the fixed opposite charge. If periodic, its mean must be that of ρ.")
        .otherwise("the mean of ρ if periodic, else 0");
    key("potential", ends(poisson.potential), "φ at the left and the right end, where E = −∂x φ.")
        .when(!settings.space.periodic());
}

void declare_space(const Section& key, SpaceSettings& space) {
    key("range", range(space.axis), "The domain in x.").required();
    key("cells", count(space.axis.cells, 1, most_cells), "Cells in x.").required();
}

void declare_end(const Section& key, BoundarySettings& end) {
    const bool inflow = end.type == BoundaryType::inflow;
    const auto component = [](double& target) { return number(target, any_number); };
    key("type", choice(end.type, {"outflow", "periodic", "specular", "inflow", "diffuse"}),
        "The kind of end; right has the same keys as left. boundary: TYPE sets both ends.");
    key("density", number(end.gas.density, positive), "ρ of the gas that enters an inflow end.")
        .required()
        .when(inflow, "only an inflow end has a density");
    key("velocity", components(each(end.gas.velocity, component)),
        "u of that gas, along +x at either end; or of a diffuse wall, whose ux is 0.")
        .when(end.emits(), "only inflow and diffuse ends have a velocity");
    key("temperature", number(end.gas.temperature, positive),
        "θ of that gas, or of a diffuse wall.")
        .required()
        .when(end.emits(), "only inflow and diffuse ends have a temperature");
    key("accommodation",
        number(end.accommodation,
               {"from 0 to 1", [](double part) { return 0 <= part && part <= 1; }}),
        "The part of the gas that a diffuse wall thermalises. It mirrors the rest.")
        .when(end.type == BoundaryType::diffuse, "only a diffuse wall has an accommodation");
}

void declare_velocity(const Section& key, VelocitySettings& velocity) {
    const auto cells = [](Axis& axis) { return count(axis.cells, 2, most_velocity_cells); };
    key("range", per_axis(each(velocity.axes, range), true),
        "The velocity box. It should reach 5 √θ beyond the flow's velocity.")
        .required();
    key("cells", per_axis(each(velocity.axes, cells)),
        "Cells along vx, vy and vz. They should be no wider than √θ.")
        .required();
    key("layout", choice(velocity.layout, {"auto", "full", "reduced"}),
        "Whether f is held at every (vy, vz), or as the few sums over them that give the same "
        "moments. auto is reduced wherever the model and the output allow.");
}

void declare_initial(const Section& key, InitialPart& part) {
    const bool maxwellian = part.is_maxwellian();
    key("density", formula(part.density, {"x"}),
        "ρ of a Maxwellian. initial is a list of parts that add up; a single one needs no dash.")
        .required()
        .when(maxwellian);
    key("velocity", vector_formula(part.velocity, {"x"}), "Its velocity u.").when(maxwellian);
    key("temperature", formula(part.temperature, {"x"}), "Its temperature θ.")
        .required()
        .when(maxwellian);
    key("distribution", formula(part.distribution, {"x", "vx", "vy", "vz"}),
        "In place of a Maxwellian: f itself.");
    key("file", path(part.file),
        "In place of a Maxwellian: a result that holds f on the same grids.")
        .changeable();
    key("time", number(part.time, any_number), "The time in that file to start from.")
        .otherwise("its last")
        .when(!part.file.empty(), "only a part from a file has a time");
}

void declare_time(const Section& key, TimeSettings& time) {
    key("end", number(time.end, positive), "The final time T.").required();
    key("slices", count(time.slices, 1, most_slices),
        "The number of time slices Ng. The output has Ng + 1 times.");
    key("fine_steps", count(time.fine_steps, 1, unlimited),
        "Nf: no kinetic step is longer than T/Nf.")
        .otherwise("as few as stability allows");
}

void declare_kinetic(const Section& key, Settings& settings) {
    KineticSettings& kinetic = settings.kinetic;
    const bool spectral = settings.model.collisions == CollisionKind::boltzmann;
    key("cfl", number(kinetic.cfl, fraction), "The kinetic step, as a fraction of the stable one.");
    key("maxwellian", choice(kinetic.maxwellian, {"conservative", "pointwise"}),
        "conservative has exactly the given moments on the grid; pointwise samples the Gaussian.");
    key("order", count(kinetic.order, 1, 2), "The order of accuracy in x, v and t: 1 or 2.");
    key("radial_nodes", count(kinetic.radial_nodes, 2, 128),
        "For boltzmann: the nodes in relative speed.")
        .when(spectral, "only boltzmann has an integral to resolve");
    key("directions", count(kinetic.directions, 6, 400),
        "For boltzmann: the directions on the half sphere. 6, 16, or a square from 25 up.")
        .when(spectral, "only boltzmann has an integral to resolve");
}

void declare_fluid(const Section& key, FluidSettings& fluid) {
    key("model", choice(fluid.model, {"euler", "navier_stokes"}), "The coarse propagator.");
    key("flux", choice(fluid.flux, {"kinetic", "rusanov"}),
        "kinetic makes the fluid solver the ε → 0 limit of the kinetic one.");
    key("cfl", number(fluid.cfl, fraction), "The fluid step, as a fraction of the stable one.");
    key("order", count(fluid.order, 1, 2),
        "The order of the fluid solver. As a coarse propagator, 2 pays only on smooth flows.")
        .otherwise("1 for euler within parareal, else kinetic.order");
}

void declare_parareal(const Section& key, PararealSettings& parareal) {
    key("matching", flag(parareal.matching),
        "Carry the non-equilibrium part of f from slice to slice. Without it, the limit is not the "
        "kinetic solution.");
    key("lifting", choice(parareal.lifting, {"maxwellian", "chapman_enskog"}),
        "How moments become a distribution. chapman_enskog adds the stress and heat flux of "
        "Navier-Stokes.");
    key("tolerance", number(parareal.tolerance, not_negative),
        "The error in ρ, u and θ at which to stop. It is absolute, so keep it well below a weak "
        "drive. 0 never stops early.")
        .changeable();
    key("max_iterations", count(parareal.max_iterations, 1, unlimited), "The most iterations K.")
        .otherwise("the number of slices")
        .changeable();
    key("min_slices_per_rank", count(parareal.min_slices_per_rank, 1, unlimited),
        "Ranks sit an iteration out rather than take fewer slices than this.")
        .changeable();
}

void declare_output(const Section& key, Settings& settings) {
    OutputSettings& output = settings.output;
    key("file", path(output.file), "The result. The option -o overrides it.")
        .otherwise("sod.h5, sod.kinetic.h5 or sod.fluid.h5 for sod.yaml")
        .changeable();
    key("distribution", numbers(output.distribution),
        "Times, each a slice boundary, at which f is saved in three velocity dimensions.");
    key("iterates", flag(output.iterates), "Also save the moments of every iteration.")
        .when(settings.mode == Mode::parareal);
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
    Section(keys, "")("mode", choice(settings.mode, {"parareal", "kinetic", "fluid"}),
                      "kinetic and fluid run that solver alone, in order, on the same slices.");
    declare_model({keys, "model."}, settings);
    declare_poisson({keys, "model.poisson.", settings.model.poisson.enabled}, settings);
    declare_space({keys, "space."}, settings.space);
    declare_end({keys, "space.boundary.left."}, settings.space.boundary[0]);
    declare_end({keys, "space.boundary.right."}, settings.space.boundary[1]);
    declare_velocity({keys, "velocity."}, settings.velocity);
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        declare_initial({keys, fmt::format("initial.{}.", i)}, settings.initial[i]);
    }
    declare_time({keys, "time."}, settings.time);
    declare_kinetic({keys, "kinetic."}, settings);
    declare_fluid(
        {keys, "fluid.", settings.mode != Mode::kinetic && !settings.model.is_diffusive()},
        settings.fluid);
    declare_parareal({keys, "parareal.", settings.mode == Mode::parareal}, settings.parareal);
    declare_output({keys, "output."}, settings);
    declare_checkpoint({keys, "checkpoint.", settings.checkpoint.enabled}, settings.checkpoint);
    return keys;
}

void expand_section(const std::string& name, Node& node) {
    if (name == "initial" && node.is_map()) node.become_list({node});
    if (name == "space.boundary" && (node.is_scalar() || node.find("type") != nullptr)) {
        node.become_map({{"left", node}, {"right", node}});
    } else if (name.starts_with("space.boundary.") && node.is_scalar()) {
        node.become_map({{"type", node}});
    }
}

void note_section(const std::string& name, const Node& node, Settings& settings) {
    // An end is usually written as a single value, so an empty one is a slip.
    if (name.starts_with("space.boundary") && node.kind == Node::Kind::empty)
        throw BadValue("no value is given");
    if (name == "checkpoint") settings.checkpoint.enabled = true;
    if (name == "model.poisson") settings.model.poisson.enabled = true;
}

Settings blank_settings() {
    Settings settings;
    settings.initial.resize(1);
    return settings;
}

}  // namespace parakin::input
