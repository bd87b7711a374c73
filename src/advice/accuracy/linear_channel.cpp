#include "advice/accuracy/linear_channel.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kinetic/transport/central_weight.hpp"

namespace parakin::advice {
namespace {

using Vector = Eigen::VectorXd;

// The widths of so many cells that fill the channel, graded as the given ones are.
Vector graded_like(const std::vector<double>& given, int cells) {
    Vector widths = Vector::Ones(cells);
    const int count = static_cast<int>(given.size());
    for (int i = 0; i < cells && count > 1; ++i) {
        const double place = (i + 0.5) * count / cells - 0.5;
        const int below = std::clamp(static_cast<int>(place), 0, count - 2);
        widths[i] = given[below] * std::pow(given[below + 1] / given[below], place - below);
    }
    return widths / widths.sum();
}

// Of the differences to the cells behind and ahead, in the change from a cell's centre to its face.
struct Slope {
    double behind, ahead;
};

// The weights that the kinetic scheme's limiter takes on a parabola whose peak lies at `peak`, for
// the cell i that starts at `start`. The limiter flattens the cells beside the peak.
Slope limited(Slope central, const Vector& widths, int i, double start, double peak) {
    constexpr double downwind_bound = 0.75;  // κ of limiter-inl.hpp
    const auto mean = [peak](double from, double width) {
        return std::pow(from + width / 2 - peak, 2) + width * width / 12;
    };
    const double here = mean(start, widths[i]);
    const double a = here - mean(start - widths[i - 1], widths[i - 1]);
    const double b = mean(start + widths[i], widths[i + 1]) - here;
    if (a * b <= 0) return {0, 0};
    return std::ranges::min({central, {1, 0}, {0, downwind_bound}}, {},
                            [&](Slope each) { return std::abs(each.behind * a + each.ahead * b); });
}

// Solves for the molecules of one speed: k (F(i+½) − F(i−½)) + φ(i) = source(i), with k = |c| / (ν
// Δx) and the cells counted downstream. The system is banded, and is factored once.
class StreamSolver {
public:
    // `flight` is |c| / ν. If `peaked`, φ is near a parabola that peaks a flight past the middle.
    StreamSolver(double flight, const Vector& widths, int order, bool peaked)
        : rows_(widths.size()), sloped_(order == 2 && widths.size() > 1) {
        Face before{0, 0, 0, 1};
        double start = 0;
        for (int i = 0; i < widths.size(); ++i) {
            const double k = flight / widths[i];
            const Face after =
                face(widths, i, start, peaked ? std::optional(0.5 + flight) : std::nullopt);
            start += widths[i];
            Row& row = rows_[i];
            row = {-k * before.behind, k * (after.behind - before.here),
                   1 + k * (after.here - before.ahead), k * after.ahead,
                   k * (before.entering - after.entering)};
            if (i > 1) {
                row.far *= rows_[i - 2].pivot;
                row.near -= row.far * rows_[i - 2].ahead;
            }
            if (i > 0) {
                row.near *= rows_[i - 1].pivot;
                row.pivot -= row.near * rows_[i - 1].ahead;
            }
            row.pivot = 1 / row.pivot;
            before = after;
        }
        last_ = before;
    }

    // Turns the source in `phi` into φ, and returns the value that leaves at the far wall.
    double solve(double entering, Vector& phi) const {
        const int cells = static_cast<int>(rows_.size());
        double near = 0, far = 0;
        for (int i = 0; i < cells; ++i) {
            const Row& row = rows_[i];
            phi[i] += row.entering * entering - row.far * far - row.near * near;
            far = std::exchange(near, phi[i]);
        }
        double ahead = 0;
        for (int i = cells - 1; i >= 0; --i)
            ahead = phi[i] = (phi[i] - rows_[i].ahead * ahead) * rows_[i].pivot;
        return sloped_ ? last_.here * phi[cells - 1] + last_.behind * phi[cells - 2]
                       : phi[cells - 1];
    }

private:
    struct Face {
        double behind, here, ahead, entering;
    };
    struct Row {
        double far, near, pivot, ahead, entering;
    };

    // The weights in F(i+½). At the ends the slopes are those of the kinetic walls.
    [[nodiscard]] Face face(const Vector& widths, int i, double start,
                            std::optional<double> peak) const {
        if (!sloped_) return {0, 1, 0, 0};
        if (i + 1 == widths.size()) {
            const double lever = widths[i] / (widths[i] + widths[i - 1]);
            return {-lever, 1 + lever, 0, 0};
        }
        const double c =
            kinetic::central_weight(widths[std::max(i - 1, 0)], widths[i], widths[i + 1]);
        if (i == 0) return {0, 1 + c, c, -2 * c};
        const auto [behind, ahead] = peak ? limited({c, c}, widths, i, start, *peak) : Slope{c, c};
        return {-behind, 1 + behind - ahead, ahead, 0};
    }

    std::vector<Row> rows_;
    bool sloped_;
    Face last_{};
};

// Shear needs one stream for each node: the mean of cy. Heat needs two: the density, and the
// temperature across x.
struct Stream {
    double speed;
    double weight;
    double mass;     // the stream's part in the density
    double carried;  // the stream's part in the momentum or the energy
    int mirror;      // the number of the stream with the opposite speed
    StreamSolver solver;
    std::array<double, 3> basis{};  // of what collisions conserve; orthonormal
};

// The unknowns are the coefficients of Π φ in each cell; for heat, the density that the right wall
// gives off; and if the walls mirror a part, what arrives in each stream.
class ChannelSystem {
public:
    ChannelSystem(const LinearChannel& channel, const VelocityRule& rule, Resolution resolution)
        : channel_(channel),
          heat_(channel.flow == ChannelFlow::fourier),
          cells_(resolution.cells),
          widths_(graded_like(channel.widths, cells_)),
          invariants_(heat_ ? 3 : 1) {
        const bool peaked = channel.flattens_peaks && channel.flow == ChannelFlow::poiseuille &&
                            !channel.widths.empty();
        for (int part = 0; part < (heat_ ? 2 : 1); ++part) {
            int mirror = static_cast<int>(streams_.size() + rule.nodes.size());
            for (const auto& [c, weight] : rule.nodes) {
                const StreamSolver solver(std::abs(c) / channel.rate,
                                          c < 0 ? Vector(widths_.reverse()) : widths_,
                                          resolution.order, peaked);
                const bool density = heat_ && part == 0;
                streams_.push_back({c, weight * (part == 1 ? rule.transverse : 1),
                                    density ? 1.0 : 0.0, density ? 0.5 * (c * c - 1) : 1, --mirror,
                                    solver});
                Stream& stream = streams_.back();
                stream.basis = {stream.carried, stream.mass, stream.mass * c};
            }
        }
        orthonormalise();
        arrivals_ = invariants_ * cells_ + (heat_ ? 1 : 0);
        const bool mirrors = std::ranges::min(channel.accommodation) < 1;
        size_ = arrivals_ + (mirrors ? static_cast<int>(streams_.size()) : 0);
    }

    [[nodiscard]] ChannelAnswer answer() const {
        Eigen::MatrixXd matrix(size_, size_);
        Vector residual;
        for (int column = 0; column < size_; ++column) {
            evaluate(Vector::Unit(size_, column), 0, residual);
            matrix.col(column) = residual;
        }
        evaluate(Vector::Zero(size_), -1, residual);
        return evaluate(matrix.partialPivLu().solve(residual), 1, residual);
    }

private:
    void orthonormalise() {
        const auto product = [&](int m, int n) {
            double sum = 0;
            for (const Stream& s : streams_) sum += s.weight * s.basis[m] * s.basis[n];
            return sum;
        };
        for (int m = 0; m < invariants_; ++m) {
            for (int n = 0; n < m; ++n) {
                const double overlap = product(m, n);
                for (Stream& s : streams_) s.basis[m] -= overlap * s.basis[n];
            }
            const double norm = std::sqrt(product(m, m));
            for (Stream& s : streams_) s.basis[m] /= norm;
        }
    }

    // What the wall sends into a stream. Of the two walls, only the left one moves or is heated.
    [[nodiscard]] double entering(const Stream& stream, const Vector& unknowns,
                                  double drive) const {
        const bool left = stream.speed > 0;
        const double warmth = channel_.flow == ChannelFlow::poiseuille ? 0 : drive * stream.carried;
        const double given = left ? warmth : stream.mass * unknowns[arrivals_ - 1];
        const double alpha = channel_.accommodation[left ? 0 : 1];
        return alpha * given + (alpha < 1 ? (1 - alpha) * unknowns[arrivals_ + stream.mirror] : 0);
    }

    // Solves each stream for the given unknowns. The residual is linear in the unknowns and the
    // drive together.
    ChannelAnswer evaluate(const Vector& unknowns, double drive, Vector& residual) const {
        const bool forced = channel_.flow == ChannelFlow::poiseuille;
        residual = unknowns;
        if (heat_) residual[arrivals_ - 1] = 0;
        ChannelAnswer answer;
        Vector phi(cells_);
        for (int k = 0; k < std::ssize(streams_); ++k) {
            const Stream& stream = streams_[k];
            const double in = entering(stream, unknowns, drive);
            phi.setConstant(forced ? drive / channel_.rate : 0);
            for (int m = 0; m < invariants_; ++m)
                phi += stream.basis[m] * unknowns.segment(m * cells_, cells_);
            if (stream.speed < 0) phi.reverseInPlace();
            const double out = stream.solver.solve(in, phi);
            if (stream.speed < 0) phi.reverseInPlace();
            for (int m = 0; m < invariants_; ++m)
                residual.segment(m * cells_, cells_) -= stream.weight * stream.basis[m] * phi;
            if (size_ > arrivals_) residual[arrivals_ + k] -= out;

            const double through_wall =
                stream.weight * stream.speed * (stream.speed > 0 ? in : out);
            if (heat_) residual[arrivals_ - 1] += stream.mass * through_wall;
            const double mean = stream.weight * phi.dot(widths_);
            // The heat flux is that of the energy, less the enthalpy of the mass flux.
            answer.value += forced ? mean : stream.carried * through_wall;
            answer.in_cells += forced ? mean : (stream.carried - stream.mass) * stream.speed * mean;
        }
        return answer;
    }

    LinearChannel channel_;
    bool heat_;
    int cells_;
    Vector widths_;
    int invariants_;
    std::vector<Stream> streams_;
    int arrivals_ = 0;  // where the arriving values start among the unknowns
    int size_ = 0;
};

}  // namespace

ChannelAnswer solve(const LinearChannel& channel, const VelocityRule& rule, Resolution resolution) {
    constexpr int most_cells = 64;
    const auto on = [&](Resolution grid) { return ChannelSystem(channel, rule, grid).answer(); };
    if (resolution.cells <= most_cells) return on(resolution);

    // Richardson's rule. The scheme's viscosity goes as Δx at order 1 and as Δx³ at order 2, and a
    // flux, or the inverse of a flow rate, is linear in it.
    const auto blend = [&](const ChannelAnswer& a, const ChannelAnswer& b, double part) {
        const auto one = [&](double from, double to) {
            return channel.flow == ChannelFlow::poiseuille ? 1 / std::lerp(1 / from, 1 / to, part)
                                                           : std::lerp(from, to, part);
        };
        return ChannelAnswer{one(a.value, b.value), one(a.in_cells, b.in_cells)};
    };
    const auto on_uniform = [&](int cells) {
        return ChannelSystem({channel.flow, channel.rate, channel.accommodation}, rule, {2, cells})
            .answer();
    };
    const ChannelAnswer uniform = on_uniform(most_cells);
    const ChannelAnswer limit = blend(uniform, on_uniform(most_cells / 2), -1.0 / 7);
    const ChannelAnswer second = channel.widths.empty() ? uniform : on({2, most_cells});
    const double ratio = 1.0 * most_cells / resolution.cells;
    return resolution.order == 2 ? blend(limit, second, ratio * ratio * ratio)
                                 : blend(limit, on({1, most_cells}), ratio);
}

}  // namespace parakin::advice
