#include "velocity/hermite.hpp"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/hermite.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

constexpr int degrees = Hermite::degrees;
using Cubic = std::array<double, degrees>;

// Calls body(n) for the compile-time constants n below Count. This is most of a step in the reduced
// layout, and as loops it would be mostly their counters.
template <int Count, class Body>
HWY_INLINE void unrolled(Body body) {
    [&]<int... N>(std::integer_sequence<int, N...> /*all*/) HWY_ATTR {
        (body(std::integral_constant<int, N>()), ...);
    }(std::make_integer_sequence<int, Count>());
}

// An axis with too few occupied nodes has no polynomial of some degree, and that term drops out.
HWY_INLINE double inverse(double norm, double scale) { return norm > 1e-10 * scale ? 1 / norm : 0; }

// The monic orthogonal polynomials of one axis, in c = v − u:
// P(d+1) = (c − a(d)) P(d) − b(d) P(d−1).
struct Basis {
    Vector3 a;
    Vector3 b;
    Cubic norms;  // Σ g P² / Σ g
    // Σ g P vⁿ Δv, as [degree][n − degree]. P is orthogonal to lower powers.
    std::array<std::array<double, degrees + 1>, degrees> powers;
};

// Chebyshev's algorithm, in which pd holds Σ g P(d) cⁿ Δv from n = d on.
HWY_INLINE void orthogonalise(const PowerSums& p0, double u, Basis& basis) {
    const double per0 = 1 / p0[0];
    const double a0 = p0[1] * per0;
    const auto first = [&](int n) { return p0[n + 1] - a0 * p0[n]; };
    const std::array p1{first(1), first(2), first(3), first(4), first(5)};

    const double per1 = inverse(p1[0], p0[2]);
    const double a1 = p1[1] * per1 - a0, b1 = p1[0] * per0;
    const auto second = [&](int n) { return p1[n] - a1 * p1[n - 1] - b1 * p0[n]; };
    const std::array p2{second(2), second(3), second(4)};

    const double a2 = p2[1] * inverse(p2[0], p0[4]) - p1[1] * per1, b2 = p2[0] * per1;
    const double p3 = p2[2] - a2 * p2[1] - b2 * p1[2];

    basis.a = {a0, a1, a2};
    basis.b = {0, b1, b2};
    basis.norms = {1, b1, p2[0] * per0, p3 * per0};
    basis.powers[0] = {p0[0], p0[1] + u * p0[0], p0[2] + u * (2 * p0[1] + u * p0[0]),
                       p0[3] + u * (3 * p0[2] + u * (3 * p0[1] + u * p0[0])),
                       p0[4] + u * (4 * p0[3] + u * (6 * p0[2] + u * (4 * p0[1] + u * p0[0])))};
    basis.powers[1] = {p1[0], p1[1] + 2 * u * p1[0], p1[2] + 3 * u * (p1[1] + u * p1[0]),
                       p1[3] + u * (4 * p1[2] + u * (6 * p1[1] + 4 * u * p1[0]))};
    basis.powers[2] = {p2[0], p2[1] + 3 * u * p2[0], p2[2] + u * (4 * p2[1] + 6 * u * p2[0])};
    // Only a coarse model reads the fourth power. Σ g P(3) c⁴ vanishes but for the grid's error.
    basis.powers[3] = {p3, 4 * u * p3};
}

// g P along one axis, for each degree in turn.
HWY_INLINE void tabulate(const Nodes& nodes, const Basis& basis, double u, const double* g,
                         double* values) {
    const std::ptrdiff_t width = nodes.padded;
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(u));
        Vec before = zero(), now = load(g + j);
        store(now, values + j);
        for (std::ptrdiff_t d = 0; d + 1 < degrees; ++d) {
            const Vec next = hn::MulSub(hn::Sub(c, broadcast(basis.a[d])), now,
                                        hn::Mul(broadcast(basis.b[d]), before));
            store(next, values + (d + 1) * width + j);
            before = now;
            now = next;
        }
    }
}

// The coefficients of the products of polynomials, by their degrees in x, y and z.
class Coefficients {
public:
    HWY_INLINE Coefficients(const std::array<const Basis*, 3>& bases, const Maxwellian& maxwellian,
                            double weight, const NonEquilibrium& part)
        : mass_(weight * maxwellian.scale()) {
        const double unit =
            weight / (bases[0]->powers[0][0] * bases[1]->powers[0][0] * bases[2]->powers[0][0]);
        const double theta = maxwellian.state().temperature;
        const auto norm = [&](int a, int degree) { return bases[a % 3]->norms[degree]; };
        for (int a = 0; a < 3; ++a) {
            const double all = norm(a, 3) + norm(a, 1) * (norm(a + 1, 2) + norm(a + 2, 2));
            heat_[a] = 2 * unit * part.heat_flux[a] * inverse(all, theta * theta * theta);
        }
        if (part.stress == std::array<Vector3, 3>{}) return;
        // The three squares carry no energy only together.
        const bool has_squares =
            std::min({norm(0, 2), norm(1, 2), norm(2, 2)}) > 1e-10 * theta * theta;
        for (int a = 0; a < 3; ++a) {
            squares_[a] = has_squares ? unit * part.stress[a][a] / norm(a, 2) : 0;
            shears_[a] = unit * part.stress[(a + 1) % 3][(a + 2) % 3] *
                         inverse(norm(a + 1, 1) * norm(a + 2, 1), theta * theta);
        }
    }

    static constexpr bool exists(int x, int y, int z) {
        return x + y + z < degrees && x + y + z != 1 && x * y * z == 0;
    }

    HWY_INLINE double operator()(int x, int y, int z) const {
        const auto axis_with = [&](int parity) {
            return x % 2 == parity ? 0 : (y % 2 == parity ? 1 : 2);
        };
        if (x + y + z == 0) return mass_;
        if (x + y + z == 3) return heat_[axis_with(1)];
        return std::max({x, y, z}) == 2 ? squares_[(y + 2 * z) / 2] : shears_[axis_with(0)];
    }

private:
    double mass_;
    Vector3 heat_{};
    Vector3 squares_{};
    Vector3 shears_{};  // each for the other two axes
};

// Calls body(b, c) for the degrees in y and z that go with one in x.
template <int Degree, class Body>
HWY_INLINE void for_products(Body body) {
    unrolled<degrees * degrees>([&](auto pair) HWY_ATTR {
        constexpr int b = pair / degrees, c = pair % degrees;
        if constexpr (Coefficients::exists(Degree, b, c)) body(b, c);
    });
}

// The rows of the full layout, from the tables of g P along vy and vz.
HWY_NOINLINE void write_nodes(const Layout& layout, const Coefficients& coefficient,
                              const double* along_y, const double* along_z,
                              double* HWY_RESTRICT across) {
    const std::ptrdiff_t ny = layout.nodes(1).padded, nz = layout.nodes(2).padded;
    const std::ptrdiff_t count = layout.stored(2);
    unrolled<degrees>([&](auto d) HWY_ATTR {
        for (int y = 0; y < layout.stored(1); ++y, across += count) {
            Cubic factors{};
            for_products<d>([&](int b, int c) HWY_ATTR {
                factors[c] += coefficient(d, b, c) * along_y[b * ny + y];
            });
            for (std::ptrdiff_t z = 0; z < count; ++z) {
                double sum = 0;
                for (int c = 0; d + c < degrees; ++c) sum += factors[c] * along_z[c * nz + z];
                across[z] = sum;
            }
        }
    });
}

// The rows of the planar layout, from the table along vy and `Count` sums over vz. A vector may run
// on past a term, into what is written next.
template <int Count>
HWY_INLINE void write_planes(const Layout& layout, const Coefficients& coefficient,
                             const double* along_y, const Basis& z, double* HWY_RESTRICT across) {
    const std::ptrdiff_t ny = layout.nodes(1).padded, rows = layout.rows();
    unrolled<degrees>([&](auto d) HWY_ATTR {
        std::array<Cubic, Count> factors{};
        unrolled<Count>([&](auto k) HWY_ATTR {
            constexpr int n = k * 4 / Count;
            for_products<decltype(d)::value>([&](int b, int c) HWY_ATTR {
                if (c <= n) factors[k][b] += coefficient(d, b, c) * z.powers[c][n - c];
            });
        });
        for (std::ptrdiff_t y = 0; y < ny; y += stride()) {
            const auto sum = [&](int k) HWY_ATTR {
                Vec value = zero();
                for (int b = 0; d + b < degrees; ++b)
                    value = hn::MulAdd(broadcast(factors[k][b]), load(along_y + b * ny + y), value);
                return value;
            };
            double* out = across + d * rows + y * Count;
            if constexpr (Count == 2) {
                hn::StoreInterleaved2(sum(0), sum(1), Tag(), out);
            } else {
                hn::StoreInterleaved4(sum(0), sum(1), sum(2), sum(3), Tag(), out);
            }
        }
    });
}

HWY_FLATTEN Cubic expand_terms(const Layout& layout, const Maxwellian& maxwellian, double weight,
                               const NonEquilibrium& part, double* tables, double* along,
                               double* HWY_RESTRICT across) {
    const Vector3& u = maxwellian.state().velocity;
    const auto sums_of = [&](int a) {
        return power_sums(layout.nodes(a), maxwellian.factor(a), u[a]);
    };
    const bool alike = u[1] == u[2] && layout.nodes(1).axis == layout.nodes(2).axis;
    const PowerSums of_x = sums_of(0), of_y = sums_of(1), of_z = alike ? of_y : sums_of(2);
    Basis x, y, z;
    orthogonalise(of_x, u[0], x);
    orthogonalise(of_y, u[1], y);
    orthogonalise(of_z, u[2], z);
    const Coefficients coefficient({&x, &y, &z}, maxwellian, weight, part);
    tabulate(layout.nodes(0), x, u[0], maxwellian.factor(0), along);

    Cubic totals{};
    unrolled<degrees>([&](auto d) HWY_ATTR {
        const auto monomial = [&](int m, int n) HWY_ATTR {  // Σ vyᵐ vzⁿ of this term
            double sum = -0.0;  // a sum from −0 lets the compiler drop its first addition
            for_products<decltype(d)::value>([&](int b, int c) HWY_ATTR {
                if (b <= m && c <= n)
                    sum += coefficient(d, b, c) * (y.powers[b][m - b] * z.powers[c][n - c]);
            });
            return sum;
        };
        totals[d] = monomial(0, 0);
        double* rows = across + std::ptrdiff_t{d} * layout.rows();
        if (layout.is_quartic()) {
            for (const Weight w : layout.weights()) *rows++ = w.from(monomial);
        } else if (!layout.keeps_vy()) {
            unrolled<all_sums>([&](auto row) HWY_ATTR {
                constexpr Weight w = sum_weights[row];
                if (row < basic_sums || layout.rows() == all_sums) rows[row] = w.from(monomial);
            });
        }
    });
    if (!layout.keeps_vy()) return totals;
    double* along_z = tables + std::ptrdiff_t{degrees} * layout.nodes(1).padded;
    tabulate(layout.nodes(1), y, u[1], maxwellian.factor(1), tables);
    if (layout.is_full()) {
        tabulate(layout.nodes(2), z, u[2], maxwellian.factor(2), along_z);
        write_nodes(layout, coefficient, tables, along_z, across);
    } else if (layout.stored(2) == 2) {
        write_planes<2>(layout, coefficient, tables, z, across);
    } else {
        write_planes<4>(layout, coefficient, tables, z, across);
    }
    return totals;
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(expand_terms);

Hermite::Hermite(const Layout& layout)
    : layout_(layout),
      tables_(std::size_t{degrees} * (layout.nodes(1).padded + layout.nodes(2).padded)) {}

std::array<double, Hermite::degrees> Hermite::expand(const Maxwellian& maxwellian, double weight,
                                                     const NonEquilibrium& part, double* along,
                                                     double* across) {
    return HWY_DYNAMIC_DISPATCH(expand_terms)(layout_, maxwellian, weight, part, tables_.data(),
                                              along, across);
}

}  // namespace parakin::velocity
#endif
