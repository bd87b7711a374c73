#include "yardsticks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "core/timers.hpp"
#include "parakin/core/axis.hpp"
#include "parakin/core/moments.hpp"

namespace parakin::benchmark {
namespace {

// Volatile, so that the compiler knows the sizes no better than it does in a real solver.
const volatile int space_cells = 200;
const volatile int velocity_cells = 32;

class PlainSolver {
public:
    PlainSolver() : f_(cells_ * slab_), transported_(f_.size()) {
        for (int j = 0; j < axis_.cells; ++j) nodes_.push_back(axis_.centre(j));
        for (std::size_t i = 0; i < cells_; ++i) {
            relax(2 * i < cells_ ? Primitive{1, {}, 1} : Primitive{0.125, {}, 0.8}, 0, i);
        }
    }

    void step(double dt, double knudsen) {
        for (std::size_t i = 0; i < cells_; ++i) transport(dt * static_cast<double>(cells_) / 2, i);
        for (std::size_t i = 0; i < cells_; ++i) relax(project(i), 1 / (1 + dt / knudsen), i);
    }

    [[nodiscard]] Primitive project(std::size_t cell) const {
        const double* value = &transported_[cell * slab_];
        Moments sum;
        for (const double x : nodes_) {
            for (const double y : nodes_) {
                for (const double z : nodes_) {
                    sum = sum + *value++ * Moments{1, {x, y, z}, 0.5 * (x * x + y * y + z * z)};
                }
            }
        }
        return primitive(std::pow(axis_.width(), 3) * sum);
    }

    [[nodiscard]] std::size_t size() const { return f_.size(); }

private:
    void transport(double ratio, std::size_t cell) {
        const std::size_t plane = slab_ / nodes_.size();
        for (std::size_t j = 0; j < nodes_.size(); ++j) {
            const std::size_t upwind =
                nodes_[j] > 0 ? std::max<std::size_t>(cell, 1) - 1 : std::min(cell + 1, cells_ - 1);
            const double courant = ratio * std::abs(nodes_[j]);
            for (std::size_t k = j * plane; k < (j + 1) * plane; ++k) {
                const double here = f_[cell * slab_ + k];
                transported_[cell * slab_ + k] = here + courant * (f_[upwind * slab_ + k] - here);
            }
        }
    }

    void relax(const Primitive& state, double keep, std::size_t cell) {
        const auto [density, u, temperature] = state;
        const double height =
            (1 - keep) * density * std::pow(2 * std::numbers::pi * temperature, -1.5);
        const double exponent = -0.5 / temperature;
        std::size_t k = cell * slab_;
        for (const double x : nodes_) {
            for (const double y : nodes_) {
                for (const double z : nodes_) {
                    const Vector3 c{x - u[0], y - u[1], z - u[2]};
                    f_[k] = keep * transported_[k] + height * std::exp(exponent * dot(c, c));
                    ++k;
                }
            }
        }
    }

    std::size_t cells_ = space_cells;
    Axis axis_{-8, 8, velocity_cells};
    std::size_t slab_ = static_cast<std::size_t>(axis_.cells) * axis_.cells * axis_.cells;
    std::vector<double> nodes_;
    std::vector<double> f_;
    std::vector<double> transported_;
};

}  // namespace

double time_plain_kernel(int steps) {
    PlainSolver solver;
    const double start = wall_seconds();
    for (int step = 0; step < steps; ++step) solver.step(0.5 / 800, 1e-2);
    const double seconds = wall_seconds() - start;
    if (!(solver.project(100).density > 0.125))
        throw std::logic_error("the plain kernel moved no gas");
    return 1e9 * seconds / steps / static_cast<double>(solver.size());
}

double time_memory_pass() {
    constexpr int passes = 20;
    std::vector<double> values(std::size_t{200} * 32 * 32 * 32, 1.0);
    double* volatile opaque = values.data();  // so that the passes cannot be merged
    const double start = wall_seconds();
    for (int pass = 0; pass < passes; ++pass) {
        double* data = opaque;
        for (std::size_t i = 0; i < values.size(); ++i) data[i] += 1;
    }
    return 1e9 * (wall_seconds() - start) / passes / static_cast<double>(values.size());
}

}  // namespace parakin::benchmark
