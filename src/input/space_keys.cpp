// The keys of the domain, its ends and its bodies.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/limits.hpp"
#include "input/expression.hpp"
#include "input/outline_file.hpp"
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

// The word adiabatic may stand for a diffuse wall's temperature.
Value temperature_of(BoundarySettings& end, const std::vector<std::string>& variables) {
    const Value value = in_time(end.gas.temperature, end.timed.temperature, positive, variables);
    const auto read = [value, &end](const Node& node) {
        end.adiabatic = node.is_scalar() && lower_case(trimmed(node.text)) == "adiabatic";
        if (!end.adiabatic) value.read(node);
    };
    const auto check = [value, &end] {
        value.check();
        if (end.adiabatic && setup::emits(end) && end.type != BoundaryType::diffuse)
            throw BadValue(
                "only a diffuse wall can be adiabatic; the gas that this end gives off needs a "
                "temperature");
    };
    return {value.kind + ", or adiabatic", read,
            [value, &end] { return end.adiabatic ? scalar_node("adiabatic") : value.write(); },
            check};
}

// The keys that a side and a body share. In 2D their values may vary along the end.
void declare_wall(const Section& key, BoundarySettings& end, bool is_plane) {
    const auto variables =
        is_plane ? std::vector<std::string>{"x", "y", "t"} : std::vector<std::string>{"t"};
    const auto part = [&](double& target, std::optional<Formula>& varying) {
        return is_plane ? in_time(target, varying, zero_to_one, {"x", "y"})
                        : number(target, zero_to_one);
    };
    const bool evaporates = end.type == BoundaryType::evaporating;
    const bool holds_pressure = end.type == BoundaryType::pressure;
    key("density", in_time(end.gas.density, end.timed.density, not_negative, variables),
        "ρ of the gas that enters an inflow end, or of the saturated vapour at an evaporating one.")
        .required()
        .when(evaporates || end.type == BoundaryType::inflow,
              "only an inflow or evaporating end has a density");
    key("velocity", velocity_of(end, variables),
        "u of that gas, along the axes at any end; or of a wall. A diffuse wall's u across itself "
        "is 0, or a small vibration in t about its place.")
        .when(setup::emits(end) && !holds_pressure,
              "only inflow, diffuse and evaporating ends have a velocity");
    key("temperature", temperature_of(end, variables),
        "θ of that gas, of the gas that enters a pressure end, or of a wall. An adiabatic wall "
        "takes "
        "no heat.")
        .required()
        .when(setup::emits(end),
              "only inflow, pressure, diffuse and evaporating ends have a temperature");
    key("accommodation", part(end.accommodation, end.varying_accommodation),
        "The part of the returned gas that a wall scatters diffusely. It mirrors the rest. In 2D "
        "this and the next may be formulas in x and y.")
        .when(end.is_wall(), "only a diffuse or evaporating wall has an accommodation");
    key("thermal_accommodation", part(end.thermal_accommodation, end.varying_thermal_accommodation),
        "How far the energy of the scattered gas goes from what it brought to what the wall's "
        "temperature gives.")
        .when(end.is_wall() && !end.adiabatic,
              "only a diffuse or evaporating wall with a temperature has a thermal accommodation");
    key("condensation", number(end.condensation, zero_to_one),
        "The part of the arriving gas that an evaporating wall keeps, and of the saturated flux "
        "that it gives off.")
        .when(evaporates, "only an evaporating wall has a condensation coefficient");
}

void declare_side(const Section& key, BoundarySettings& end, const SpaceSettings& space,
                  bool is_last) {
    key("where", formula(end.where, {"x", "y"}),
        "In 2D a side may be a list of parts, each with all these keys. A place has the first part "
        "for which this is true.")
        .required(!is_last)
        .otherwise("everywhere")
        .when(space.y.has_value(), "only a side in two dimensions has parts");
    key("type", choice(end.type, names_of(setup::end_kinds())),
        "The kind of end. right has the same keys as left, and in 2D so have bottom and top, with "
        "formulas in x and y too. boundary: TYPE sets all. Once one side is named, or there is a "
        "force, a field or a body, every side must be.")
        .required(!is_last);
    key("pressure",
        in_time(end.pressure, end.timed.pressure, positive,
                space.y ? in_space(space, {"t"}) : std::vector<std::string>{"t"}),
        "The static pressure ρθ that a pressure end holds.")
        .required()
        .when(end.type == BoundaryType::pressure, "only a pressure end has a pressure");
    declare_wall(key, end, space.y.has_value());
}

// An outline may have thousands of numbers, and a formula takes long to compile.
double coordinate(const Node& node) {
    const std::optional plain = plain_number(node.text);
    return plain ? *plain : parse_number(node.text);
}

Value points_of(std::vector<std::array<double, 2>>& points) {
    const auto read = [&points](const Node& list) {
        const auto is_pair = [](const Node& node) {
            return node.is_list() && node.children.size() == 2 &&
                   std::ranges::all_of(node.children, &Node::is_scalar);
        };
        if (!list.is_list() || list.children.empty())
            throw BadValue("needs a list of points, as in [[0, 0], [1, 0.2], [1, -0.2]]");
        points.clear();
        for (const Node& point : list.children) {
            if (!is_pair(point))
                throw BadValue(fmt::format("point {}, at {}, is no pair [x, y]", points.size() + 1,
                                           point.place));
            points.push_back({coordinate(point.children[0]), coordinate(point.children[1])});
        }
    };
    const auto write = [&points] {
        Node list = points.empty() ? Node() : list_node({});
        for (const auto [x, y] : points)
            list.children.push_back(
                list_node({scalar_node(fmt::format("{}", x)), scalar_node(fmt::format("{}", y))}));
        return list;
    };
    const auto check = [&points] {
        if (!std::ranges::all_of(
                points, [](const auto& point) { return std::isfinite(point[0] + point[1]); }))
            throw BadValue("must be finite");
    };
    return {"list of [x, y]", read, write, check};
}

// A file that lies beside the input is taken before one in the working directory.
Value file_of(SolidSettings& solid, const Source& source) {
    Value value = path(solid.file);
    value.read = [name = value.read, &solid, &source](const Node& node) {
        name(node);
        const auto beside = std::filesystem::path(source.file).parent_path() / solid.file;
        if (std::error_code unused; std::filesystem::exists(beside, unused))
            solid.file = beside.string();
        solid.file_outlines = read_outline_file(solid.file);
    };
    return value;
}

// A body is no opening to the outside.
Value type_of_body(BoundarySettings& wall) {
    std::vector<BoundaryType> types;
    std::vector<std::string> names;
    for (std::size_t n = 0; n < setup::end_kinds().size(); ++n) {
        using enum BoundaryType;
        const auto type = static_cast<BoundaryType>(n);
        if (type == outflow || type == periodic || type == pressure) continue;
        types.push_back(type);
        names.emplace_back(setup::end_kinds()[n].name);
    }
    const auto index = [types, &wall] {
        return static_cast<int>(std::ranges::find(types, wall.type) - types.begin());
    };
    Value value = one_of(names, index, [types, &wall](int n) { wall.type = types[n]; });
    value.check = [index, count = std::ssize(types), kind = value.kind] {
        if (index() == count) throw BadValue("must be one of " + kind);
    };
    return value;
}

void declare_solid(const Section& key, SolidSettings& solid, const Source& source) {
    const char* of_formula = "it belongs to a body from points or a file";
    key("where", formula(solid.where, {"x", "y"}),
        "In 2D, a body is the region in which this is true. solids is a list of bodies, each with "
        "one of where, points and file.")
        .required()
        .when(!solid.has_outlines());
    key("points", points_of(solid.points),
        "The corners of a polygon, in either direction. Two points are a plate without thickness.");
    key("file", file_of(solid, source),
        "A CSV file of such points, or a 2D surface file of SPARTA's; beside the input, or else in "
        "the working directory.");
    key("closed", flag(solid.closed),
        "If false, the points are those of a bent wall without thickness.")
        .when(solid.has_outlines(), of_formula);
    key("invert", flag(solid.invert),
        "If true, the gas is inside the outline, and the body outside.")
        .when(solid.has_outlines(), of_formula);
    key("type", type_of_body(solid.wall),
        "The kind of end on its surface. A body has the keys of a side from density to "
        "condensation. "
        "It stays in place, so its wall slides along itself, or vibrates.");
    declare_wall(key, solid.wall, true);
}

}  // namespace

std::vector<std::string> in_space(const SpaceSettings& space,
                                  const std::vector<std::string>& others) {
    std::vector<std::string> variables{"x", "y"};
    variables.resize(space.dimensions());
    variables.insert(variables.end(), others.begin(), others.end());
    return variables;
}

void declare_space(std::vector<Key>& keys, SpaceSettings& space, const Source& source) {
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

    for (int side = 0; side < grid::first_body; ++side) {
        const auto section = [&](const std::string& name) {
            return Section(keys, name + ".", side < 2 * space.dimensions());
        };
        for (std::size_t n = 0; n < space.earlier_parts[side].size(); ++n)
            declare_side(section(fmt::format("{}.{}", setup::side_key(side), n)),
                         space.earlier_parts[side][n], space, false);
        declare_side(section(setup::end_key(space, side)), space.side(side), space, true);
    }
    for (int body = 0; body < std::ssize(space.solids); ++body) {
        declare_solid(
            {keys, setup::end_key(space, grid::first_body + body) + ".", space.y.has_value()},
            space.solids[body], source);
    }
}

}  // namespace parakin::input
