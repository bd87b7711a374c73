// Seeded random inputs for the steady solver, with ε from 1e-4 to 100, drives from 1e-6 to 1, and
// streams up to Mach 10.
#pragma once

#include <fmt/ranges.h>

#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace parakin::test {

class SteadyCase {
public:
    explicit SteadyCase(unsigned seed) : random_(seed) {
        const double kind = uniform(0, 1);
        drive_ = chance(0.3) ? 1e-6 : (chance(0.5) ? logarithmic(1e-5, 1) : uniform(0.1, 1));
        is_plane_ = kind > 0.5;
        if (kind < 0.42) {
            channel();
        } else if (kind < 0.5) {
            stream_in_line();
        } else if (kind < 0.8) {
            box();
        } else {
            stream_past_body();
        }
    }

    [[nodiscard]] const std::string& input() const { return text_; }

private:
    // The standard distributions differ between libraries, and the cases must not.
    double uniform(double low, double high) {
        return low + (high - low) * random_() / 4294967296.0;
    }
    double logarithmic(double low, double high) {
        return low * std::pow(high / low, uniform(0, 1));
    }
    bool chance(double part) { return uniform(0, 1) < part; }
    int between(int low, int high) { return static_cast<int>(uniform(low, high + 1)); }
    double driven(double most) { return drive_ * uniform(-most, most); }

    // An end across an axis. `open` lets gas pass.
    std::string end(int axis, bool open) {
        std::vector<double> u{driven(1), driven(1), drifts_ ? driven(1) : 0};
        if (!open) u[axis] = 0;
        const std::string gas =
            fmt::format("temperature: {}, velocity: [{}]", 1 + driven(0.4), fmt::join(u, ", "));
        if (!open)
            return fmt::format("{{type: diffuse, {}, accommodation: {}}}", gas,
                               chance(0.7) ? 1 : uniform(0.1, 1));
        if (chance(0.6))
            return fmt::format("{{type: inflow, {}, density: {}}}", gas, 1 + driven(0.6));
        const double temperature = 1 + driven(0.4);
        return fmt::format("{{type: evaporating, temperature: {}, density: {}}}", temperature,
                           1 + driven(0.6));
    }

    // The end opposite one that holds the gas.
    std::string other_end(int axis, bool has_source) {
        if (chance(0.15)) return "specular";
        if (has_source && drive_ > 0.1 && chance(0.3)) return "vacuum";
        return end(axis, chance(has_source ? 0.7 : 0.1));
    }

    std::string spacing(const char* axis) {
        if (chance(0.6)) return "1";
        return fmt::format("\"{} + sin(pi*{})^2\"", uniform(0.6, 1.5), axis);
    }

    std::string force() {
        if (chance(0.7) || collisions_ == "none") return "0";
        // A force drives a flow that grows as 1/ε.
        const double most = std::min(0.5, 5 * knudsen_);
        const double along = driven(most), across = driven(most);
        return fmt::format("[\"{}*(1 + x)\", {}, 0]", along, across);
    }

    void choose_model(bool is_fast) {
        knudsen_ = logarithmic(1e-4, 100);
        const double kind = uniform(0, 1);
        collisions_ = kind < 0.35 ? "bgk" : (kind < 0.93 ? "shakhov" : "none");
        if (!is_fast && !is_plane_ && kind > 0.7 && kind < 0.93)
            collisions_ = kind < 0.85 ? "es_bgk" : "boltzmann";
        if (!is_fast && is_plane_ && kind > 0.87 && kind < 0.93) collisions_ = "es_bgk";
        drifts_ = !is_fast && collisions_ != "boltzmann" && chance(0.2);
    }

    void add_model(const std::string& force) {
        text_ += fmt::format("mode: steady\nmodel:\n  collisions: {}\n  force: {}\n", collisions_,
                             force);
        if (collisions_ != "none") text_ += fmt::format("  knudsen: {}\n", knudsen_);
        if (collisions_ == "boltzmann" || (collisions_ != "none" && chance(0.6)))
            text_ += fmt::format("  viscosity_index: {}\n", uniform(0.5, 1));
        text_ += fmt::format("kinetic: {{order: {}}}\n", chance(0.12) ? 1 : 2);
    }

    void add_slow_gas() {
        const bool is_spectral = collisions_ == "boltzmann";
        const int nodes = is_plane_ ? 2 * between(7, 9) : 2 * between(10, 16);
        const bool stretched = !is_spectral && !is_plane_ && chance(0.3);
        const bool full = chance(is_plane_ ? 0.05 : 0.15);
        text_ += fmt::format(
            "velocity: {{range: [-6.4, 6.4], cells: [{}, {}, {}], stretch: [{}, 1, 1], layout: "
            "{}}}\n",
            is_spectral ? 20 : nodes, is_spectral ? 18 : (is_plane_ ? nodes : 14),
            is_spectral ? 18 : 14, stretched ? 2 : 1, full ? "full" : "auto");
        const double ripple = chance(0.7) ? 0 : uniform(0, 0.3);
        text_ +=
            fmt::format("initial: {{density: \"1 + {}*cos(pi*x)\", temperature: 1}}\n", ripple);
    }

    void channel() {
        choose_model(false);
        const std::string pull = force();
        const bool is_forced = pull != "0";
        add_model(pull);
        const bool open = chance(0.35);
        const bool isolated = !is_forced && collisions_ != "none" && chance(0.05);
        const std::string left = isolated ? (chance(0.5) ? "periodic" : "specular") : end(0, open);
        const std::string right = isolated ? left : other_end(0, open), widths = spacing("x");
        text_ += fmt::format(
            "space:\n  range: [0, 1]\n  cells: {}\n  spacing: {}\n  boundary:\n    left: {}\n    "
            "right: {}\n",
            collisions_ == "boltzmann" ? between(6, 12) : between(8, 64), widths, left, right);
        add_slow_gas();
    }

    void box() {
        choose_model(false);
        add_model(force());
        const bool periodic = chance(0.25), open = !periodic && chance(0.35);
        const std::string left = periodic ? "periodic" : end(0, open);
        const std::string right = periodic ? "periodic" : other_end(0, open);
        const std::string bottom = end(1, false), top = other_end(1, false);
        const std::string along_x = spacing("x"), along_y = spacing("y");
        const int columns = between(8, 18), rows = between(8, 18);
        text_ += fmt::format(
            "space:\n  range: [[0, 1], [0, 1]]\n  cells: [{}, {}]\n  spacing: [{}, {}]\n"
            "  boundary:\n    left: {}\n    right: {}\n    bottom: {}\n    top: {}\n",
            columns, rows, along_x, along_y, left, right, bottom, top);
        if (chance(0.35)) {
            const double x = uniform(0.35, 0.65), y = uniform(0.35, 0.65),
                         radius = uniform(0.12, 0.25);
            text_ += fmt::format(
                "  solids:\n    - {{where: \"(x - {})^2 + (y - {})^2 < {}^2\", temperature: {}}}\n",
                x, y, radius, 1 + driven(0.4));
        }
        add_slow_gas();
    }

    // Returns the stream. The velocity box holds the gas behind a normal shock.
    std::string add_fast_gas() {
        const double speed = std::sqrt(5.0 / 3) * logarithmic(0.5, 10);
        const double reach = 4 * std::sqrt(1.5 + speed * speed / 5);
        const double upper = std::max(reach + 0.25 * speed, speed + 4.5);
        const auto nodes = [](double length) {
            return 2 * static_cast<int>(std::ceil(length / 2.5));
        };
        text_ += fmt::format(
            "velocity: {{range: [[{0}, {1}], [{0}, {2}], [{0}, {2}]], cells: [{3}, {4}, {4}]}}\n",
            -reach, upper, reach, nodes(reach + upper), nodes(2 * reach));
        text_ += fmt::format("initial: {{density: 1, velocity: {}, temperature: 1}}\n", speed);
        wall_temperature_ = 1 + uniform(0, 0.15) * speed * speed;
        is_supersonic_ = speed > 2;
        return fmt::format("{{type: inflow, density: 1, velocity: {}, temperature: 1}}", speed);
    }

    void stream_in_line() {
        choose_model(true);
        add_model("0");
        const std::string stream = add_fast_gas();
        const std::string wall = fmt::format("{{type: evaporating, density: {}, temperature: {}}}",
                                             uniform(0.2, 2), wall_temperature_);
        const std::string right = chance(0.7) ? wall : "vacuum";
        text_ += fmt::format(
            "space:\n  range: [0, 1]\n  cells: {}\n  boundary:\n    left: {}\n    right: {}\n",
            between(16, 64), stream, right);
    }

    void stream_past_body() {
        choose_model(true);
        add_model("0");
        const std::string stream = add_fast_gas();
        const std::string right = is_supersonic_ && chance(0.5) ? "outflow" : stream;
        const char* shape = chance(0.5) ? "abs(x) < 0.5 && y < 0.5" : "x^2 + y^2 < 0.3";
        const int rows = between(10, 14);
        text_ += fmt::format(
            "space:\n  range: [[-2, 3], [0, 2.5]]\n  cells: [{0}, {1}]\n"
            "  boundary:\n    left: {2}\n    right: {3}\n    bottom: specular\n    top: {2}\n"
            "  solids:\n    - {{where: \"{4}\", temperature: {5}}}\n",
            2 * rows, rows, stream, right, shape, wall_temperature_);
    }

    std::mt19937 random_;
    std::string text_;
    std::string collisions_;
    double knudsen_ = 1;
    double drive_ = 1;
    double wall_temperature_ = 1;
    bool is_plane_ = false;
    bool is_supersonic_ = false;
    bool drifts_ = false;
};

}  // namespace parakin::test
