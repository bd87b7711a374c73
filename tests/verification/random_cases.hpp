// Seeded random inputs, as overrides of one base case.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace parakin::test {

using Overrides = std::vector<std::string>;

inline constexpr const char* base = R"(
model: {knudsen: 1}
space: {range: [0, 2], cells: 50, boundary: periodic}
velocity: {range: [-8, 8], cells: 32}
initial: {density: 1, temperature: 1}
time: {end: 1}
)";

class RandomCases {
public:
    enum Kind {
        plain,
        varied,   // the other operators, ends and forces, and second order
        subtle,   // timed forces over faint slow modes, up to 1,000 slices, and rare collisions
        thin,     // densities down to 1e-30 and 0
        violent,  // up to Mach 70, with vacuum and fast drifts
        kinetic,  // the kinetic coarse model, on small grids
        hard,     // the same on strong shocks and hot walls, in up to 1,000 slices
        chained,  // as varied, in windows
        planar,   // two space dimensions, with either coarse model
    };

    RandomCases(unsigned seed, Kind kind) : engine_(seed), kind_(kind) {}

    Overrides next() {
        keys_.clear();
        if (kind_ == violent) {
            choose_violent();
            return keys_;
        }
        if (kind_ == subtle) {
            choose_subtle();
            return keys_;
        }
        if (kind_ == kinetic) {
            choose_kinetic();
            return keys_;
        }
        if (kind_ == hard) {
            choose_hard();
            return keys_;
        }
        if (kind_ == planar) {
            choose_planar();
            return keys_;
        }
        const int cells = static_cast<int>(uniform(16, 50));
        const int slices = static_cast<int>(logarithmic(2, kind_ == thin ? 20 : 65));
        const double steps = std::round(logarithmic(0.6, kind_ == thin ? 30 : 100));
        const double longest = 0.9 * 2 / cells / 8;
        set("model.knudsen={}", logarithmic(1e-6, 10));
        set("space.cells={}", cells);
        set("time.slices={}", slices);
        set("time.fine_steps={}", slices * steps);
        set("time.end={}", std::min(8.0, slices * steps * longest * uniform(0.3, 1)));
        set("parareal.tolerance={}", logarithmic(1e-10, 1e-3));
        if (chance(0.4)) set("space.boundary={}", "outflow");
        if (chance(0.2)) set("model.collision_rate={}", "rho*sqrt(theta)");
        if (chance(0.3)) set("model.force={}*sin(pi*x)+{}", uniform(-2, 2), uniform(-1, 1));
        choose_flow();
        if (kind_ == chained) set("parareal.window={}", static_cast<int>(logarithmic(1, slices)));
        if (kind_ == varied || kind_ == chained || (kind_ == thin && chance(0.5))) choose_physics();
        if (kind_ == thin) choose_thin();
        return keys_;
    }

private:
    void choose_flow() {
        const double scale = chance(0.2) ? logarithmic(1e-3, 10) : 1;
        const double kind = uniform(0, 1);
        if (kind < 0.35) {  // a jump
            set("initial.density={}*(x<1 ? 1 : {})", scale, logarithmic(1e-3, 1));
            set("initial.temperature=x<1 ? {} : {}", uniform(0.5, 2), uniform(0.5, 2));
            set("initial.velocity=x<1 ? {} : {}", uniform(-1.5, 1.5), uniform(-1.5, 1.5));
        } else {  // a wave, weak or strong
            const double size = kind < 0.7 ? logarithmic(1e-6, 1e-2) : uniform(0.1, 0.7);
            set("initial.density={}*(1+{}*sin(2*pi*x))", scale, size * uniform(0, 1));
            set("initial.temperature=1+{}*cos(pi*x)", size * uniform(0, 1));
            set("initial.velocity={}+{}*sin(pi*x)", uniform(-1, 1), size * uniform(0, 2));
        }
        if (chance(0.4)) set("initial.velocity.1={}*cos(pi*x)", logarithmic(1e-4, 1.5));
        if (chance(0.2)) set("initial.velocity.2=x<0.7 ? {} : 0", uniform(-1, 1));
        if (chance(0.2))
            set("initial.1={{density: {}, velocity: 2, temperature: 0.5}}", 0.3 * scale);
    }

    void choose_physics() {
        if (chance(0.25)) set("model.poisson.debye_length={}", logarithmic(0.2, 3));
        if (chance(0.2)) return choose_diffusive();
        if (chance(0.3)) set("fluid.model={}", "navier_stokes");
        if (chance(0.3)) set("parareal.lifting={}", "chapman_enskog");
        if (chance(0.5)) set("kinetic.order={}", 2);
        if (chance(0.5))
            set("model.collisions={}", chance(0.7) || needs_viscosity() ? "shakhov" : "none");
        if (chance(0.3)) set("model.force.1={}*cos(3*t)", uniform(-1, 1));
        if (!chance(0.3)) choose_ends();
    }

    void choose_ends(int axis = 0) {
        for (const char* side : {axis == 0 ? "left" : "bottom", axis == 0 ? "right" : "top"}) {
            const double kind = uniform(0, 1);
            if (kind < 0.25) {
                set("space.boundary.{}=specular", side);
            } else if (kind < 0.5) {
                set("space.boundary.{}={{type: inflow, density: {}, velocity: {}, temperature: 1}}",
                    side, logarithmic(0.1, 2), uniform(-1, 1));
            } else {
                set("space.boundary.{}={{type: diffuse, temperature: {}, velocity: [0, {}, 0], "
                    "accommodation: {}}}",
                    side, 1 + logarithmic(1e-4, 1), logarithmic(1e-4, 1), uniform(0.2, 1));
                if (axis == 1) set("space.boundary.{}.velocity={}*x", side, logarithmic(1e-4, 0.5));
            }
        }
    }

    // The steps are few, so that a slice is often a single one, which is the hardest case.
    void choose_kinetic() {
        const int cells = static_cast<int>(uniform(4, 10));
        const int slices = static_cast<int>(logarithmic(4, 129));
        const double steps = std::round(logarithmic(0.6, 1 + 100.0 / slices));
        const bool second = chance(0.25);
        set("space.cells={}", cells);
        set("velocity={{range: [-7, 7], cells: {}, layout: full}}", chance(0.8) ? 16 : 19);
        set("kinetic.order={}", second ? 2 : 1);
        set("time={{end: {}, slices: {}, fine_steps: {}}}",
            slices * steps * (second ? 0.1 : 0.2) / cells * uniform(0.3, 1), slices,
            slices * steps);
        set("model.knudsen={}", logarithmic(1e-5, 10));
        set("model.viscosity_index={}", chance(0.7) ? 0.5 : uniform(0.5, 1));
        set("model.collisions={}",
            chance(0.8) ? "boltzmann" : (chance(0.7) ? "es_bgk" : "shakhov"));
        set("kinetic.integral={}", "carleman");
        set("parareal={{coarse: kinetic, tolerance: {}}}",
            logarithmic(slices > 32 ? 1e-6 : 1e-9, 1e-3));
        if (chance(0.2)) set("parareal.window={}", static_cast<int>(logarithmic(2, slices)));
        choose_flow();
        if (chance(0.5)) set("initial.0.velocity=[{}*sin(pi*x), 0, 0]", logarithmic(1e-4, 1));
        if (chance(0.2)) {  // a ring in (vy, vz), which polynomials describe poorly
            set("initial.{}={{distribution: "
                "'{}*(1+sin(pi*x))*(vy^2+vz^2)^3*exp(-vx^2/2-vy^2-vz^2)'}}",
                has("initial.1") ? 2 : 1, logarithmic(1e-5, 1e-2));
        }
        if (chance(0.3))
            set("model.force.{}={}*cos(3*t+pi*x)", chance(0.6) ? 0 : 1, uniform(-1, 1));
        if (chance(0.15)) set("model.poisson.debye_length={}", logarithmic(0.3, 3));
        if (chance(0.2)) set("space.boundary={}", chance(0.5) ? "outflow" : "vacuum");
        if (chance(0.3) && !has("space.boundary")) choose_ends();
    }

    // The nodes are as far apart as the cold gas's √θ, or more, so that F has large ripples.
    void choose_hard() {
        const int cells = static_cast<int>(uniform(4, 8));
        const int slices =
            static_cast<int>(chance(0.25) ? uniform(300, 1001) : logarithmic(8, 300));
        const bool second = chance(0.3);
        const double steps = std::round(logarithmic(0.6, 1 + 300.0 / slices));
        const double mach = uniform(1.2, 3.5), ratio = uniform(1.5, 5), kind = uniform(0, 1);
        const double density = 4 * mach * mach / (mach * mach + 3),
                     speed = mach * std::sqrt(5.0 / 3);
        const double hot = kind < 0.4 ? (5 * mach * mach - 1) / (4 * density) : ratio;
        const double reach = 5 * std::sqrt(hot), middle = kind < 0.4 ? speed / density : 0;
        set("space.cells={}", cells);
        set("velocity={{range: [[{0}, {1}], [-{2}, {2}], [-{2}, {2}]], cells: {3}}}",
            middle - reach, middle + reach, reach, 2 * std::max(8, static_cast<int>(0.9 * reach)));
        set("kinetic.order={}", second ? 2 : 1);
        set("time={{end: {}, slices: {}, fine_steps: {}}}",
            slices * steps * (second ? 0.9 : 1.8) / cells / (reach + middle) * uniform(0.3, 1),
            slices, slices * steps);
        set("model={{knudsen: {}, collisions: boltzmann, viscosity_index: {}}}",
            logarithmic(1e-3, 10), chance(0.7) ? 0.5 : uniform(0.5, 1));
        set("parareal.tolerance={}", logarithmic(slices > 100 ? 1e-7 : 1e-10, 1e-3));
        if (kind < 0.4) {
            set("space.boundary={{left: {{type: inflow, density: 1, velocity: {}, temperature: "
                "1}}, "
                "right: {{type: inflow, density: {}, velocity: {}, temperature: {}}}}}",
                speed, density, middle, hot);
            set("initial={{density: 'x<1 ? 1 : {}', velocity: 'x<1 ? {} : {}', temperature: "
                "'x<1 ? 1 : {}'}}",
                density, speed, middle, hot);
        } else if (kind < 0.8) {
            set("space.boundary={{left: {{type: diffuse, temperature: 1}}, right: {{type: diffuse, "
                "temperature: '1+{}*min({}*t, 1)'}}}}",
                hot - 1, logarithmic(0.1, 100));
            set("initial.temperature={}", chance(0.5) ? 1 : uniform(1, hot));
        } else {
            set("space.boundary={}", chance(0.5) ? "outflow" : "specular");
            set("initial={{density: 'x<1 ? 1 : {}', temperature: 'x<1 ? {} : 1'}}",
                logarithmic(0.02, 2), hot);
        }
    }

    void choose_planar() {
        const bool integral = chance(0.2), on_sums = integral ? chance(0.8) : chance(0.25);
        const int nx = static_cast<int>(uniform(3, integral ? 5 : 9)),
                  ny = static_cast<int>(uniform(3, integral ? 5 : 9));
        const int slices = static_cast<int>(logarithmic(3, 65));
        const double steps = std::round(logarithmic(0.6, 1 + (integral ? 40.0 : 120.0) / slices));
        const int order = chance(integral ? 0.2 : 0.5) ? 2 : 1;
        set("space={{range: [[0, 2], [0, 2]], cells: [{}, {}], boundary: periodic}}", nx, ny);
        set("velocity={{range: [-7, 7], cells: {}}}", 16);
        set("kinetic.order={}", order);
        set("time={{end: {}, slices: {}, fine_steps: {}}}",
            slices * steps * 0.25 / order / (nx + ny) * uniform(0.3, 1), slices, slices * steps);
        set("model.knudsen={}", logarithmic(1e-5, 10));
        set("parareal={{coarse: {}, tolerance: {}}}", on_sums ? "kinetic" : "fluid",
            logarithmic(1e-9, 1e-3));
        if (chance(0.3)) set("fluid.model={}", "navier_stokes");
        if (!on_sums && chance(0.3)) set("parareal.lifting={}", "chapman_enskog");
        if (integral) set("model.viscosity_index={}", 0.5);
        set("model.collisions={}",
            integral ? "boltzmann" : (on_sums ? "es_bgk" : (chance(0.5) ? "bgk" : "shakhov")));
        if (chance(0.2)) set("parareal.window={}", static_cast<int>(logarithmic(2, slices)));

        choose_planar_flow();
        choose_planar_surroundings();
    }

    // It varies along x, along y alone, or along both.
    void choose_planar_flow() {
        const std::size_t first = keys_.size();
        choose_flow();
        const double way = uniform(0, 1);
        for (std::size_t key = first; key < keys_.size() && way < 0.8; ++key) {
            if (const auto at = keys_[key].find('x'); at != std::string::npos)
                keys_[key].replace(at, 1, way < 0.3 ? "y" : (chance(0.5) ? "(x+y)" : "(x*y)"));
        }
    }

    void choose_planar_surroundings() {
        if (chance(0.3))
            set("model.force.{}={}*cos(3*t+pi*y)", chance(0.5) ? 0 : 1, uniform(-1, 1));
        for (const int axis : {0, 1}) {
            if (chance(0.5)) choose_ends(axis);
        }
        if (chance(0.4))
            set("space.solids={{where: 'abs(x-1)<0.4 && y<{}', type: {}, temperature: {}}}",
                uniform(0.4, 1.5), chance(0.7) ? "diffuse" : "specular",
                1 + logarithmic(1e-4, 0.5));
    }

    void choose_subtle() {
        const int slices = static_cast<int>(chance(0.1) ? uniform(300, 1001) : logarithmic(8, 300));
        const double end = logarithmic(0.2, 3);
        const int cells = static_cast<int>(slices > 200 ? uniform(4, 7) : uniform(6, 24));
        const double tolerance = logarithmic(1e-9, 1e-4);
        set("space={{range: [0, 2], cells: {}, boundary: {}}}", cells,
            chance(0.7) ? "periodic" : "specular");
        set("velocity.cells={}", 16);
        set("time={{end: {}, slices: {}}}", end, slices);
        set("model={{knudsen: {}}}", logarithmic(1e-3, 10));
        set("parareal.tolerance={}", tolerance);
        // A faint mode, in the velocity across x or in the temperature.
        const double faint = tolerance * logarithmic(3, 3000);
        set("initial={{density: 1, temperature: 1+{}*cos(pi*x), velocity: [0, {}*cos(pi*x), 0]}}",
            chance(0.4) ? faint : 0, chance(0.8) ? faint : 0);
        // A force that acts for a few slices or for many, often the very last.
        const double length = end / slices * logarithmic(0.5, slices);
        const double start = chance(0.5) ? end - length : uniform(0, end - length);
        if (chance(0.85))
            set("model.force=t>{} && t<={} ? {}*{} : 0", start, start + length,
                logarithmic(1e-3, 1), chance(0.5) ? "1" : "sin(pi*x)");
        if (chance(0.3)) set("model.collision_rate={}", logarithmic(1e-8, 1));
        if (chance(0.15)) set("model.scaling={}", "diffusive");
    }

    void choose_thin() {
        const double density = chance(0.2) ? 0 : logarithmic(1e-30, 1e-3);
        set("initial={{density: '{} ? 1 : {}', temperature: {}, velocity: [{}, {}*cos(pi*x), 0]}}",
            chance(0.5) ? "x<1" : "abs(x-1)<0.3", density, uniform(0.7, 1.5), uniform(-1, 1),
            chance(0.5) ? uniform(0, 1) : 0);
        if (chance(0.3) && !has("model.scaling")) set("space.boundary={}", "vacuum");
    }

    void choose_violent() {
        const double speed = logarithmic(1, 90);
        const double reach = std::ceil(3.3 * speed + 8);
        const double drift = chance(0.3) ? logarithmic(1, 100) : 0;
        const double kind = uniform(0, 1);
        set("space={{range: [0, 2], cells: {}, boundary: outflow}}",
            static_cast<int>(uniform(16, 80)));
        set("model={{knudsen: {}}}", logarithmic(1e-7, 10));
        set("velocity={{range: [[-{0}, {0}], [{1}, {2}], [-{0}, {0}]], cells: {3}}}", reach,
            drift - reach, drift + reach, 2 * reach);
        set("time={{end: {}, slices: 2}}", uniform(0.2, 2) / speed);
        set("initial={{density: 'x<1 ? 1 : {}', temperature: 'x<1 ? 1 : {}', velocity: ['{}*{}', "
            "'{}+{}*sin(pi*x)', 0]}}",
            chance(0.5) ? 1 : (chance(0.3) ? 0 : logarithmic(1e-12, 1)),
            chance(0.7) ? 1 : 1 + uniform(0, 0.3) * speed * speed, chance(0.5) ? speed : -speed,
            kind < 0.3 ? "1" : (kind < 0.6 ? "sin(pi*x)" : "(x<1 ? 1 : -1)"), drift,
            chance(0.4) ? uniform(0, 0.5) * speed : 0);
        const double end = uniform(0, 1);
        if (end < 0.6) {
            set("space.boundary={}",
                end < 0.25 ? "specular" : (end < 0.45 ? "vacuum" : "periodic"));
        } else if (end < 0.8) {
            set("space.boundary={{type: diffuse, temperature: 1, velocity: [0, {}, 0]}}", drift);
        }
        if (chance(0.3)) set("model.force={}*cos(pi*x)", uniform(-0.5, 0.5) * speed * speed);
        if (chance(0.3)) set("model.viscosity_index={}", 0.5);
        if (chance(0.4)) set("model.collisions={}", chance(0.7) ? "shakhov" : "none");
    }

    void choose_diffusive() {
        set("model.scaling={}", "diffusive");
        set("time.end={}", logarithmic(0.01, 0.1));
        const double kind = uniform(0, 1);
        set("space.boundary={}", kind < 0.6 ? (kind < 0.3 ? "periodic" : "specular")
                                            : "{type: inflow, density: 0.7, temperature: 1}");
    }

    [[nodiscard]] bool has(const char* prefix) const {
        return std::any_of(keys_.begin(), keys_.end(),
                           [&](const std::string& key) { return key.starts_with(prefix); });
    }
    [[nodiscard]] bool needs_viscosity() const { return has("fluid.") || has("parareal.lifting"); }

    template <class... Values>
    void set(const char* pattern, Values... values) {
        keys_.push_back(fmt::format(fmt::runtime(pattern), values...));
    }
    // The standard's distributions differ between libraries; its engine does not.
    double uniform(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_()), -32);
    }
    double logarithmic(double low, double high) {
        return low * std::pow(high / low, uniform(0, 1));
    }
    bool chance(double probability) { return uniform(0, 1) < probability; }

    std::mt19937 engine_;
    Kind kind_;
    Overrides keys_;
};

}  // namespace parakin::test
