// Distributions for the tests of the kinetic solver.
#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "cases.hpp"
#include "kinetic/steppers/propagator.hpp"

namespace parakin::test {

/// f on the full grid, in the plain order [x][vx][vy][vz].
class PlainGrid {
public:
    explicit PlainGrid(const Settings& settings)
        : space(settings.space.axis), axes(settings.velocity.axes) {}

    struct Node {
        int index;  ///< within a cell
        std::array<int, 3> at;
        Vector3 v;
    };

    [[nodiscard]] int nodes() const { return axes[0].cells * axes[1].cells * axes[2].cells; }
    [[nodiscard]] double volume() const {
        return axes[0].width() * axes[1].width() * axes[2].width();
    }
    [[nodiscard]] Node node(int index) const {
        const std::array at{index / axes[2].cells / axes[1].cells,
                            index / axes[2].cells % axes[1].cells, index % axes[2].cells};
        return {index, at, {axes[0].centre(at[0]), axes[1].centre(at[1]), axes[2].centre(at[2])}};
    }

    /// Positive, far from equilibrium, and not small at the edges of the box.
    [[nodiscard]] std::vector<double> rough() const {
        std::vector<double> f;
        for (int i = 0; i < space.cells * nodes(); ++i) {
            const Vector3 v = node(i % nodes()).v;
            f.push_back(0.05 * (1.5 + std::sin(0.37 * i)) * std::exp(0.2 * v[1] - 0.3 * dot(v, v)));
        }
        return f;
    }

    /// Advances f, which is in the plain order, with a propagator for the full layout.
    [[nodiscard]] std::vector<double> advance(std::vector<double> f, const velocity::Layout& layout,
                                              kinetic::Propagator& propagator, double end) const {
        const velocity::SlabArray slabs(layout.slab_size(), space.cells);
        const auto place = [&](int i) -> double& {
            return slabs[i / nodes()][i % layout.rows() * layout.width() +
                                      layout.nodes(0).position(i % nodes() / layout.rows())];
        };
        for (int i = 0; i < space.cells * nodes(); ++i) place(i) = f[i];
        EXPECT_FALSE(propagator.advance(slabs, 0, end));
        for (int i = 0; i < space.cells * nodes(); ++i) f[i] = place(i);
        return f;
    }

    Axis space;
    std::array<Axis, 3> axes;
};

template <class Body>
void for_each_target(Body body) {
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        hwy::GetChosenTarget().Update(target);
        EXPECT_STREQ(velocity::vector_instructions(), hwy::TargetName(target));
        SCOPED_TRACE(hwy::TargetName(target));
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

inline void expect_close(const std::vector<double>& a, const std::vector<double>& b,
                         double tolerance) {
    ASSERT_EQ(a.size(), b.size());
    for (std::size_t i = 0; i < a.size(); ++i) ASSERT_NEAR(a[i], b[i], tolerance) << "value " << i;
}

}  // namespace parakin::test
