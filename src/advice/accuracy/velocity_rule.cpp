#include "advice/accuracy/velocity_rule.hpp"

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"
#include "kinetic/boltzmann/quadrature.hpp"

namespace parakin::advice {
namespace {

using Node = VelocityRule::Node;

double moment(const std::vector<Node>& nodes, int power) {
    double sum = 0;
    for (const auto& [speed, weight] : nodes) sum += weight * std::pow(speed, power);
    return sum;
}

// The weights exp(b c − β c²/2) on the nodes of an axis, with b and β fitted to the mean 0 and the
// variance 1.
std::vector<Node> gaussian(const Axis& axis) {
    constexpr int iterations = 8;
    constexpr double reach = 8;
    std::vector<Node> cells;
    for (int j = 0; j < axis.cells; ++j) {
        if (std::abs(axis.centre(j)) < reach)
            cells.push_back({axis.centre(j), relative_width(axis, j)});
    }
    std::vector<Node> nodes;
    double b = 0, beta = 1;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        nodes = cells;
        for (auto& [c, weight] : nodes) weight *= std::exp((b - 0.5 * beta * c) * c);
        const double total = moment(nodes, 0);
        for (Node& node : nodes) node.weight /= total;
        b -= moment(nodes, 1);
        beta += std::clamp(moment(nodes, 2) - 1, -0.1, 0.1);
    }
    return nodes;
}

// Replaces each group of close nodes by a pair with the group's weight, mean and spread. The nodes
// lie on one side of 0, in the order of their distance from 0.
std::vector<Node> merged(const std::vector<Node>& nodes) {
    constexpr double widest = 0.4;  // as a part of the speed, up to the thermal one
    std::vector<Node> fewer;
    for (auto first = nodes.begin(); first != nodes.end();) {
        const double reach = widest * std::min(1.0, std::abs(first->speed));
        const auto last = std::find_if(first + 1, nodes.end(), [&](const Node& node) {
            return std::abs(node.speed - first->speed) > reach;
        });
        std::vector<Node> group(first, last);
        if (group.size() > 2) {
            const double weight = moment(group, 0);
            const double mean = moment(group, 1) / weight;
            const double spread =
                std::copysign(std::sqrt(moment(group, 2) / weight - mean * mean), mean);
            group = {{mean - spread, 0.5 * weight}, {mean + spread, 0.5 * weight}};
        }
        fewer.insert(fewer.end(), group.begin(), group.end());
        first = last;
    }
    return fewer;
}

}  // namespace

VelocityRule VelocityRule::on_grid(const std::array<Axis, 3>& axes) {
    std::vector<Node> backward, forward;
    for (const Node& node : gaussian(axes[0]))
        (node.speed < 0 ? backward : forward).push_back(node);
    std::ranges::reverse(backward);
    VelocityRule rule{merged(backward)};
    std::ranges::reverse(rule.nodes);
    for (const Node& node : merged(forward)) rule.nodes.push_back(node);
    rule.transverse = 0.25 * (moment(gaussian(axes[1]), 4) + moment(gaussian(axes[2]), 4) - 2);
    return rule;
}

VelocityRule VelocityRule::exact() {
    constexpr int count = 20;
    constexpr double reach = 6;
    VelocityRule rule;
    for (const auto& [s, weight] : kinetic::gauss_legendre(count)) {
        const double c = reach * s * s * s;
        for (const double speed : {-c, c})
            rule.nodes.push_back({speed, weight * s * s * std::exp(-0.5 * c * c)});
    }
    const double total = moment(rule.nodes, 0);
    for (Node& node : rule.nodes) node.weight /= total;
    std::ranges::sort(rule.nodes, {}, &Node::speed);
    return rule;
}

}  // namespace parakin::advice
