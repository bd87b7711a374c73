#include "velocity/hermite_series.hpp"

#include "velocity/product.hpp"

namespace parakin::velocity {

HermiteSeries::HermiteSeries(const Layout& layout, std::array<int, 2> nodes)
    : layout_(layout),
      modes_{Modes(layout.nodes(0)), Modes(layout.nodes(1)), Modes(layout.nodes(2))},
      squares_{Buffer(layout.width()), Buffer(nodes[0]), Buffer(nodes[1])} {
    for (int a = 0; a < 2; ++a) {
        const int step = layout.is_folded(a + 1) ? 2 : 1, count = Modes::highest / step + 1;
        const std::size_t size = static_cast<std::size_t>(count) * nodes[a];
        across_[a] = {step, count, nodes[a], Buffer(size), Buffer(size)};
    }
    planes_ = Buffer(nodes[0] * plane_size());
    rows_ = Buffer(across_[0].count * plane_size());
}

HermiteSeries::HermiteSeries(const Layout& layout)
    : HermiteSeries(layout, {layout.stored(1), layout.stored(2)}) {}

HermiteSeries::HermiteSeries(const Layout& layout, std::span<const GaussNode> y,
                             std::span<const GaussNode> z)
    : HermiteSeries(layout, {static_cast<int>(y.size()), static_cast<int>(z.size())}) {
    for (int a = 1; a < 3; ++a) {
        auto& [step, count, nodes, analysis, synthesis] = across_[a - 1];
        for (int node = 0; node < nodes; ++node) {
            const auto [place, weight] = (a == 1 ? y : z)[node];
            squares_[a][node] = place * place;
            for (int k = 0; k < count; ++k) {
                analysis[k * nodes + node] = hermite_polynomial(k * step, place);
                synthesis[node * count + k] = weight * analysis[k * nodes + node];
            }
        }
    }
}

std::optional<int> HermiteSeries::place_of(Degrees degrees) const {
    const auto& [y, z] = across_;
    if (degrees[1] % y.step != 0 || degrees[2] % z.step != 0) return std::nullopt;
    return (degrees[1] / y.step * z.count + degrees[2] / z.step) * Modes::stride + degrees[0];
}

void HermiteSeries::fit(const Maxwellian& maxwellian) {
    const Primitive& gas = maxwellian.state();
    for (int a = 0; a < layout_.kept_axes(); ++a) {
        modes_[a].fit(maxwellian.factor(a));
        const double* centre = layout_.nodes(a).centre.data();
        const double u = gas.velocity[a], coldness = 1 / gas.temperature;
        for (std::size_t j = 0; j < squares_[a].size(); ++j)
            squares_[a][j] = coldness * (centre[j] - u) * (centre[j] - u);
    }
    for (int a = 1; a < layout_.kept_axes(); ++a) {
        auto& [step, count, nodes, analysis, synthesis] = across_[a - 1];
        for (int k = 0; k < count; ++k) {
            const double* polynomial = modes_[a].polynomial(k * step);
            const double* shape = modes_[a].shape(k * step);
            for (int node = 0; node < nodes; ++node) {
                analysis[k * nodes + node] = layout_.multiplicity(a, node) * polynomial[node];
                synthesis[node * count + k] = shape[node];
            }
        }
    }
}

void HermiteSeries::take_plane(int plane, const double* values) {
    const Transform& z = across_[1];
    const std::ptrdiff_t width = layout_.width();
    multiply({z.count, z.nodes, width}, {z.analysis.data(), z.nodes}, {values, width},
             {&planes_[plane * plane_size()], width});
}

void HermiteSeries::find_amplitudes(double* amplitudes) {
    const Transform& y = across_[0];
    multiply({y.count, y.nodes, plane_size()}, {y.analysis.data(), y.nodes},
             {planes_.data(), plane_size()}, {rows_.data(), plane_size()});
    modes_[0].analyse(static_cast<int>(transverse_count()), rows_.data(), amplitudes);
}

void HermiteSeries::take_amplitudes(const double* amplitudes) {
    const Transform& y = across_[0];
    modes_[0].synthesise(static_cast<int>(transverse_count()), amplitudes, rows_.data());
    multiply({y.nodes, y.count, plane_size()}, {y.synthesis.data(), y.count},
             {rows_.data(), plane_size()}, {planes_.data(), plane_size()});
}

void HermiteSeries::find_plane(int plane, double* values) const {
    const Transform& z = across_[1];
    const std::ptrdiff_t width = layout_.width();
    multiply({z.nodes, z.count, width}, {z.synthesis.data(), z.count},
             {&planes_[plane * plane_size()], width}, {values, width});
}

}  // namespace parakin::velocity
