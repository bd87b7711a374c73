// Parareal with a coarse model of one's own: the Euler equations by the Lax-Friedrichs scheme, with
// outflow ends. Whatever the model, the iteration converges to the kinetic run.
//
//   mpirun -n 2 coarse_model INPUT [KEY=VALUE ...]
#include <algorithm>
#include <cmath>
#include <iostream>
#include <parakin/parakin.hpp>
#include <vector>

using parakin::Moments;

class LaxFriedrichs final : public parakin::CoarseModel {
public:
    LaxFriedrichs(double dx, double speed) : dx_(dx), speed_(speed) {}

    // Parakin itself notices a result that is not physical, so there is no failure to report.
    [[nodiscard]] std::optional<parakin::Failure> advance(std::span<Moments> cells, double start,
                                                          double end) const override {
        const int steps = static_cast<int>(std::ceil(2 * speed_ * (end - start) / dx_));
        const double ratio = (end - start) / steps / dx_;
        std::vector<Moments> faces(cells.size() + 1);
        for (int step = 0; step < steps; ++step) {
            for (std::size_t i = 0; i < faces.size(); ++i) {
                const Moments& left = cells[std::max<std::size_t>(i, 1) - 1];
                const Moments& right = cells[std::min(i, cells.size() - 1)];
                faces[i] = 0.5 * (flux(left) + flux(right) - speed_ * (right - left));
            }
            for (std::size_t i = 0; i < cells.size(); ++i)
                cells[i] = cells[i] - ratio * (faces[i + 1] - faces[i]);
        }
        return std::nullopt;
    }

private:
    static Moments flux(const Moments& cell) {
        const auto [density, velocity, temperature] = parakin::primitive(cell);
        return velocity[0] * cell + density * temperature * Moments{0, {1, 0, 0}, velocity[0]};
    }

    double dx_;
    double speed_;  // of the fastest wave
};

int main(int argc, char** argv) try {
    if (argc < 2) throw parakin::InputError("usage: coarse_model INPUT [KEY=VALUE ...]");
    parakin::Settings settings = parakin::read_settings(argv[1], {argv + 2, argv + argc});

    const LaxFriedrichs model(settings.space.axis.width(), 2.5);
    parakin::RunOptions options;
    options.quiet = true;
    options.coarse_model = &model;
    const parakin::Result parareal = parakin::run(settings, options);

    settings.mode = parakin::Mode::kinetic;
    const parakin::Result kinetic = parakin::run(settings, options);
    if (kinetic.states.empty()) return 0;  // only rank 0 has the result of a serial run

    double gap = 0;
    for (std::size_t n = 0; n < kinetic.states.size(); ++n) {
        for (std::size_t i = 0; i < kinetic.states[n].size(); ++i) {
            gap = std::max(gap, largest_difference(parareal.states[n][i], kinetic.states[n][i]));
        }
    }
    std::cout << parareal.iterations << " iterations, " << gap << " from the kinetic run\n";
    return gap <= 10 * settings.parareal.tolerance ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
