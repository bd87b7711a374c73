// The keys of the domain, its ends and its bodies.
#include <fmt/format.h>

#include "core/limits.hpp"
#include "input/expression.hpp"
#include "input/section.hpp"
#include "input/text.hpp"
#include "setup/ends.hpp"
#include "setup/space.hpp"

namespace parakin::input {
namespace {

constexpr int most_along_axis = 100'000;  // in 2D, where each row and column has its line

constexpr Bound zero_to_one{"from 0 to 1", [](double value) { return 0 <= value && value <= 1; }};

Value cells_of(SpaceSettings& space) {
    Value along_x = count(space.axis.cells, 1, space.y ? most_along_axis : most_space_cells);
    if (!space.y) {
        along_x.read = [one = along_x.read](const Node& node) {
            if (node.is_list() || is_bare_list(node))
                throw BadValue(
                    "needs a single value, with no comma, unless space.range has two pairs; then a "
                    "list takes brackets, as in [6, 4]");
            one(node);
        };
        return along_x;
    }
    Value value = in_plane({along_x, count(space.y->cells, 1, most_along_axis)});
    value.check = [each = value.check, &space] {
        each();
        if (const double cells = 1.0 * space.axis.cells * space.y->cells; cells > most_space_cells)
            throw BadValue(fmt::format("gives {:.3g} cells, and a grid can hold {:.3g}", cells,
                                       1.0 * most_space_cells));
    };
    return value;
}

Value spacing_along(SpaceSettings& space, int a) {
    Value value = formula(space.spacing[a], {a == 0 ? "x" : "y"});
    value.check = [&spacing = space.spacing[a]] {
        if (spacing.is_constant() && !(spacing({}) > 0))
            throw BadValue(fmt::format("must be > 0, not {}", spacing.text()));
    };
    return value;
}

Value spacing_of(SpaceSettings& space) {
    if (!space.y) return spacing_along(space, 0);
    Value value = in_plane({spacing_along(space, 0), spacing_along(space, 1)});
    value.read = [both = value.read](const Node& node) {
        if (node.is_scalar() && !is_bare_list(node) &&
            !parse_formula(node.text, {"x", "y"}).is_constant())
            throw BadValue("in 2D needs a pair, a formula in x and one in y, as in [1 + x, 1]");
        try {
            both(node);
        } catch (const BadValue& fault) {
            const std::string cause =
                replace_all(fault.what(), "; y needs two pairs in space.range", "");
            throw BadValue(cause +
                           "; the first of the pair is a formula in x, and the second in y");
        }
    };
    return value;
}

// A pair is kept as its product, and its factor along y.
Value ranks_of(SpaceSettings& space) {
    Value total = count(space.ranks, 1, unlimited);
    if (!space.y) return total;
    const auto read = [total, &space](const Node& node) {
        if (!node.is_list() && !is_bare_list(node)) return total.read(node);
        constexpr int most = 40'000;
        int along_x = 0, along_y = 0;
        const Value pair = in_plane({count(along_x, 1, most), count(along_y, 1, most)});
        pair.read(node);
        pair.check();
        space.ranks = along_x * along_y;
        space.ranks_y = along_y;
    };
    const auto write = [total, &space] {
        if (!space.ranks || !space.ranks_y) return total.write();
        return list_node({scalar_node(std::to_string(*space.ranks / *space.ranks_y)),
                          scalar_node(std::to_string(*space.ranks_y))});
    };
    const auto check = [total, &space] {
        total.check();
        if (space.ranks_y && (*space.ranks_y < 1 || space.ranks.value_or(0) % *space.ranks_y != 0))
            throw BadValue("its factor along y must divide it");
    };
    return {total.kind, read, write, check};
}

Value velocity_of(BoundarySettings& end, const std::vector<std::string>& variables) {
    const auto component = [&](int a) {
        return in_time(end.gas.velocity[a], end.timed.velocity[a], any_number, variables);
    };
    return components({component(0), component(1), component(2)});
}

void declare_end(const Section& key, BoundarySettings& end,
                 const std::vector<std::string>& variables) {
    const bool evaporates = end.type == BoundaryType::evaporating;
    key("type", choice(end.type, names_of(setup::end_kinds())),
        "The kind of end. right has the same keys as left, and in 2D so have bottom and top, with "
        "formulas in x and y too. boundary: TYPE sets all. Once one side is named, or there is a "
        "force, a field or a body, every side must be.");
    key("density", in_time(end.gas.density, end.timed.density, positive, variables),
        "ρ of the gas that enters an inflow end, or of the saturated vapour at an evaporating one.")
        .required()
        .when(evaporates || end.type == BoundaryType::inflow,
              "only an inflow or evaporating end has a density");
    key("velocity", velocity_of(end, variables),
        "u of that gas, along the axes at any end; or of a wall. A diffuse wall's u across itself "
        "is 0, or a small "
        "vibration in t about its place.")
        .when(setup::emits(end), "only inflow, diffuse and evaporating ends have a velocity");
    key("temperature", in_time(end.gas.temperature, end.timed.temperature, positive, variables),
        "θ of that gas, or of a wall.")
        .required()
        .when(setup::emits(end), "only inflow, diffuse and evaporating ends have a temperature");
    key("accommodation", number(end.accommodation, zero_to_one),
        "The part of the returned gas that a wall thermalises. It mirrors the rest.")
        .when(end.is_wall(), "only a diffuse or evaporating wall has an accommodation");
    key("condensation", number(end.condensation, zero_to_one),
        "The part of the arriving gas that an evaporating wall keeps, and of the saturated flux "
        "that "
        "it gives off.")
        .when(evaporates, "only an evaporating wall has a condensation coefficient");
}

void declare_solid(const Section& key, SolidSettings& solid) {
    const std::vector<std::string> variables{"x", "y", "t"};
    BoundarySettings& wall = solid.wall;
    const char* idle = "only a diffuse body has a velocity, a temperature and an accommodation";
    key("where", formula(solid.where, {"x", "y"}),
        "In 2D, a body is the cells at whose centres this is true. solids is a list of them.")
        .required();
    Value type = one_of(
        {"diffuse", "specular"}, [&wall] { return wall.type == BoundaryType::specular ? 1 : 0; },
        [&wall](int index) {
            wall.type = index == 0 ? BoundaryType::diffuse : BoundaryType::specular;
        });
    type.check = [&wall] {
        if (wall.type != BoundaryType::diffuse && wall.type != BoundaryType::specular)
            throw BadValue("must be diffuse or specular");
    };
    key("type", type, "The kind of wall on its faces.");
    key("velocity", velocity_of(wall, variables),
        "u of that wall. The body stays in place, so each face takes only the part along it.")
        .when(setup::emits(wall), idle);
    key("temperature", in_time(wall.gas.temperature, wall.timed.temperature, positive, variables),
        "θ of that wall.")
        .required()
        .when(setup::emits(wall), idle);
    key("accommodation", number(wall.accommodation, zero_to_one), "As for an end.")
        .when(setup::emits(wall), idle);
}

}  // namespace

std::vector<std::string> in_space(const SpaceSettings& space,
                                  const std::vector<std::string>& others) {
    std::vector<std::string> variables{"x", "y"};
    variables.resize(space.dimensions());
    variables.insert(variables.end(), others.begin(), others.end());
    return variables;
}

void declare_space(std::vector<Key>& keys, SpaceSettings& space) {
    const Section key(keys, "space.");
    key("range", space.y ? in_plane({range(space.axis), range(*space.y)}, true) : range(space.axis),
        "The domain in x. Two pairs, as [[0, 1], [0, 2]], make the run 2D; every formula in x may "
        "then use y.")
        .required();
    key("cells", cells_of(space), "Cells in x. In 2D a pair, or one count for both axes.")
        .required();
    key("spacing", spacing_of(space),
        "The cells' widths are proportional to this, which may change by a factor of 2 at most "
        "between neighbours. In 2D a pair, in x and in y.");
    key("ranks", ranks_of(space),
        "The ranks that share the cells; in 2D also a pair, along x and y. It must divide the "
        "job's ranks; in parareal, each such "
        "group takes its share of the slices.")
        .otherwise("1 in parareal, else as many as can be used")
        .changeable();

    const auto variables = space.y ? in_space(space, {"t"}) : std::vector<std::string>{"t"};
    for (int end = 0; end < grid::Grid::first_body; ++end) {
        declare_end({keys, setup::end_key(end) + ".", end < 2 * space.dimensions()},
                    (end < 2 ? space.boundary : space.boundary_y)[end % 2], variables);
    }
    for (int body = 0; body < std::ssize(space.solids); ++body) {
        declare_solid(
            {keys, setup::end_key(grid::Grid::first_body + body) + ".", space.y.has_value()},
            space.solids[body]);
    }
}

}  // namespace parakin::input
