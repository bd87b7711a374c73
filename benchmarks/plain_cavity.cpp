#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/timers.hpp"
#include "yardsticks.hpp"

namespace parakin::benchmark {
namespace {

// A value of f is at [y][x][weight 1 or vz²][vy][vx].
template <int cells, int nodes>
struct Cavity {
    static constexpr int half = nodes * nodes, size = 2 * half;
    static constexpr double dv = 10.8 / nodes, lid = 0.21213, knudsen = 0.058749, prandtl = 2.0 / 3;
    using Array = std::vector<double>;

    static double speed(int node) { return (node + 0.5 - 0.5 * nodes) * dv; }

    struct Tables {
        Tables() {
            for (int k = 0; k < size; ++k) {
                const double vx = speed(k % nodes), vy = speed(k / nodes % nodes);
                v[0].push_back(vx);
                v[1].push_back(vy);
                for (int moving = 0; moving < 2; ++moving)
                    wall[moving].push_back(
                        std::exp(-0.5 * (std::pow(vx - moving * lid, 2) + vy * vy)) /
                        (2 * std::numbers::pi));
            }
        }

        std::array<Array, 2> v, wall;
    };

    // Of the values that reach a wall, the mass comes back as its Maxwellian.
    static void return_from_wall(const Array& v, double outward, const Array& wall, double* face) {
        double out = 0, in = 0;
        for (int k = 0; k < half; ++k) {
            out += std::max(outward * v[k], 0.0) * face[k];
            in += std::max(-outward * v[k], 0.0) * wall[k];
        }
        for (int k = 0; k < size; ++k) face[k] = outward * v[k] > 0 ? face[k] : out / in * wall[k];
    }

    // rate −= v ∂f along one row or column, with `faces` as room.
    static void stream_line(const Tables& tables, int axis, const double* f, double* rate,
                            Array& faces) {
        const std::ptrdiff_t next = axis == 0 ? size : size * cells;
        const Array& v = tables.v[axis];
        for (std::ptrdiff_t i = 0; i < cells; ++i) {
            const double *here = f + i * next, *below = i > 0 ? here - next : here;
            const double* above = i + 1 < cells ? here + next : here;
            double *lower = &faces[i * size], *upper = lower + size;
            for (int k = 0; k < size; ++k) {
                const double a = here[k] - below[k], b = above[k] - here[k];
                const double slope = std::clamp(0.25 * (a + b), std::min(std::max(a, b), 0.0),
                                                std::max(std::min(a, b), 0.0));
                lower[k] = v[k] > 0 ? lower[k] : here[k] - slope;
                upper[k] = here[k] + slope;
            }
        }
        return_from_wall(v, -1, tables.wall[0], faces.data());
        return_from_wall(v, 1, tables.wall[axis], &faces[cells * size]);
        for (std::ptrdiff_t i = 0; i < cells; ++i) {
            for (int k = 0; k < size; ++k)
                rate[i * next + k] -=
                    cells * v[k] * (faces[(i + 1) * size + k] - faces[i * size + k]);
        }
    }

    static void stream(const Tables& tables, const Array& f, Array& rate, Array& faces) {
        std::ranges::fill(rate, 0.0);
        for (int axis = 0; axis < 2; ++axis) {
            const std::ptrdiff_t across = axis == 0 ? size * cells : size;
            for (int line = 0; line < cells; ++line)
                stream_line(tables, axis, &f[line * across], &rate[line * across], faces);
        }
    }

    static void relax(const Tables& tables, double dt, double* f) {
        const auto& [vx, vy] = tables.v;
        double mass = 0, px = 0, py = 0, twice_energy = 0, qx = 0, qy = 0;
        for (int k = 0; k < half; ++k) {
            mass += f[k];
            px += vx[k] * f[k];
            py += vy[k] * f[k];
            twice_energy += (vx[k] * vx[k] + vy[k] * vy[k]) * f[k] + f[half + k];
        }
        const double rho = mass * dv * dv, ux = px / mass, uy = py / mass;
        const double theta = (twice_energy / mass - ux * ux - uy * uy) / 3;
        for (int k = 0; k < half; ++k) {
            const double cx = vx[k] - ux, cy = vy[k] - uy,
                         moved = (cx * cx + cy * cy) * f[k] + f[half + k];
            qx += cx * moved;
            qy += cy * moved;
        }
        const double s = dt * rho * std::pow(theta, 0.19) / knudsen, gain = s / (1 + s),
                     coldness = 1 / theta;
        const double factor =
            (1 - prandtl) / (1 + prandtl * s) * dv * dv / (10 * rho * theta * theta);
        std::array<double, nodes> along_x{};
        for (int i = 0; i < nodes; ++i)
            along_x[i] = std::exp(-0.5 * coldness * std::pow(speed(i) - ux, 2));
        for (int j = 0; j < nodes; ++j) {
            const double cy = speed(j) - uy;
            const double along_y =
                rho * coldness / (2 * std::numbers::pi) * std::exp(-0.5 * coldness * cy * cy);
            for (int i = 0; i < nodes; ++i) {
                const int k = j * nodes + i;
                const double cx = vx[k] - ux, m = along_x[i] * along_y;
                const double tilt = factor * (cx * qx + cy * qy),
                             square = coldness * (cx * cx + cy * cy);
                f[k] += gain * (m * (1 + tilt * (square - 4)) - f[k]);
                f[half + k] += gain * (theta * m * (1 + tilt * (square - 2)) - f[half + k]);
            }
        }
    }

    static double time(int steps) {
        constexpr double dt = 6e-4, gamma = 1 - 1 / std::numbers::sqrt2, delta = 1 - 0.5 / gamma;
        const Tables tables;
        Array f(std::size_t{cells} * cells * size), stage(f.size()), rate(f.size()),
            faces((cells + 1) * size);
        for (std::size_t k = 0; k < f.size(); ++k) f[k] = tables.wall[0][k % size];
        const auto relax_all = [&](Array& values) {
            for (std::size_t k = 0; k < values.size(); k += size)
                relax(tables, gamma * dt, &values[k]);
        };

        const double start = wall_seconds();
        for (int step = 0; step < steps; ++step) {
            stream(tables, f, rate, faces);
            for (std::size_t k = 0; k < f.size(); ++k) {
                stage[k] = f[k] + gamma * dt * rate[k];
                f[k] += delta * dt * rate[k] - (1 / gamma - 1) * stage[k];
            }
            relax_all(stage);
            stream(tables, stage, rate, faces);
            for (std::size_t k = 0; k < f.size(); ++k)
                f[k] += (1 - delta) * dt * rate[k] + (1 / gamma - 1) * stage[k];
            relax_all(f);
        }
        const double seconds = wall_seconds() - start;
        return std::isfinite(f.back()) ? 1e9 * seconds / steps / (cells * cells * half) : HUGE_VAL;
    }
};

}  // namespace

double time_plain_cavity() { return Cavity<64, 32>::time(3); }
double time_small_plain_cavity() { return Cavity<32, 16>::time(48); }

}  // namespace parakin::benchmark
