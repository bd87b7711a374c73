#include "parakin/input/input.hpp"

#include <gmock/gmock.h>

#include <locale>

#include "input/changes.hpp"
#include "input/expression.hpp"
#include "input/text.hpp"
#include "parakin/core/error.hpp"

namespace parakin::input {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string clean = R"(model:
  knudsen: 0.01
space:
  range: [-1, 2]
  cells: 200
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: 32
initial:
  density: "x < 1 ? 1 : 0.125"
  temperature: 1 + x^2
time:
  end: 0.5
  slices: 10
)";

std::string edited(const std::string& from, const std::string& to) {
    EXPECT_THAT(clean, HasSubstr(from));
    return replace_all(clean, from, to);
}

std::string recorded(const std::string& text, const std::vector<std::string>& overrides = {}) {
    return to_yaml(parse_settings(text, "a.yaml", overrides));
}

std::string faults_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
    try {
        parse_settings(text, "a.yaml", overrides);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

std::string utf16(const std::string& ascii, bool big_endian) {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

TEST(Input, ReadsValuesAndKeepsDefaults) {
    const Settings settings = parse_settings(clean, "a.yaml");
    EXPECT_EQ(settings.space.axis, (Axis{-1, 2, 200}));
    EXPECT_EQ(settings.velocity.axes[2], (Axis{-8, 8, 32}));
    EXPECT_EQ(settings.space.boundary[1].type, BoundaryType::periodic);
    EXPECT_EQ(settings.initial.at(0).state(2).density, 0.125);
    EXPECT_EQ(settings.initial.at(0).state(2).temperature, 5);
    EXPECT_EQ(settings.parareal.tolerance, 1e-6);
    EXPECT_EQ(recorded(to_yaml(settings)), to_yaml(settings));
}

TEST(Input, TakesFilesAsPeopleSaveAndTypeThem) {
    for (const std::string& text : {edited("\n", "\r\n"),
                                    "\xEF\xBB\xBF" + clean,
                                    utf16(clean, true),
                                    utf16(clean, false),
                                    "# caf\xE9\n" + clean,
                                    "---\n" + clean + "...\n",
                                    edited("space", "Space"),
                                    edited("periodic", "PERIODIC"),
                                    edited("x^2", "X**2"),
                                    edited("0.01", "1d-2"),
                                    edited("0.01", "1/100"),
                                    edited("200", "200.0"),
                                    edited("200", "2e2"),
                                    edited("slices: 10", "slices: 010"),
                                    edited("-8", "\u22128"),
                                    edited("cells: ", "cells:\u00A0"),
                                    edited("  cells", "\u00A0\u00A0cells"),
                                    edited("0.5\n", "0.5\t# the user's end\n"),
                                    edited("1 + x^2", ">\n    1 +\n    x^2"),
                                    edited("? 1 :", "?\n    1 :"),
                                    edited("  range: [-8, 8]", "  range: [&r [-8, 8], *r, *r]"),
                                    edited("  end: 0.5", "  <<: {end: 0.5, slices: 3}"),
                                    clean + "output:\n"}) {
        EXPECT_EQ(recorded(text), recorded(clean)) << text;
    }
    EXPECT_DOUBLE_EQ(parse_number("2*pi"), 6.283185307179586);
    EXPECT_EQ(parse_number("-2**2"), -4);
}

TEST(Input, IgnoresTheLocale) {
    struct Comma : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
    };
    const std::string expected = recorded(clean);
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
    EXPECT_EQ(recorded(clean), expected);
    std::locale::global(before);
}

TEST(Input, NamesTheLineAndTheMend) {
    const std::vector<std::array<std::string, 3>> cases{
        {edited("  knudsen", "\tknudsen"), "a.yaml:2", "indent with spaces"},
        {edited("0.01", "0,01"), "a.yaml:2", "with a point"},
        {edited("[-1, 2]", "[-1, 2,5]"), "a.yaml:4", "take a point"},
        {edited("\"", ""), "a.yaml:11", "needs quotes: \"x < 1 ? 1 : 0.125\""},
        {edited("x < 1", "x = 1"), "a.yaml:11", "write =="},
        {edited("0.125\"", "0.125"), "a.yaml:11", "add \""},
        {edited("cells: 200", "cells:200"), "a.yaml:5", "no space after the colon"},
        {clean + "---\nmode: fluid\n", "a.yaml:17", "second document"},
        {clean + "  END: 1\n", "a.yaml:16", "repeated key 'end', first given at a.yaml:14"},
        {clean + "  tolerance: 1\n", "a.yaml:16", "mean steady.tolerance or parareal.tolerance?"},
        {clean + "kinetc:\n  cfl: 1\n", "a.yaml:16", "did you mean kinetic?"},
        {clean + "  ned: 1\n", "a.yaml:16", "did you mean time.end?"},
        {clean + "parareal: {tol: 1}\n", "a.yaml:16", "did you mean parareal.tolerance?"},
        {edited("time:\n  end: 0.5\n  slices: 10", "mode: stedy"), "a.yaml:13", "fluid, steady"},
        {clean + "colour: red\n", "a.yaml:16", "an input takes mode, model, space, "},
        {edited("periodic", "{north: specular}"), "a.yaml:6",
         "space.boundary takes left, right, bottom, top"},
        {edited("32", "6,4,4"), "a.yaml:9", "needs brackets, as in '[6,4,4]'"},
        {edited("[-1, 2]", "-1, 2"), "a.yaml:4", "needs brackets"},
        {edited("200", "6,4"), "a.yaml:5", "unless space.range has two pairs"},
        {edited("200", "20.5"), "a.yaml:5", "not a whole number"},
        {edited("200", "1e12"), "a.yaml:5", "too large"},
        {edited("0.01", ".nan"), "a.yaml:2", "number"},
        {edited("0.01", ""), "a.yaml:2", "no value"},
        {edited(" periodic", ""), "a.yaml:6", "space.boundary: no value"},
        {edited("periodic", "{left: , right: specular}"), "a.yaml:6", "left: no value"},
        {edited("x^2", "y"), "a.yaml:12", "unknown name 'y'"},
        {edited("[-1, 2]", "[2, 2]"), "a.yaml:4", "must be below"}};
    for (const auto& [text, place, mend] : cases) {
        const std::string faults = faults_of(text);
        EXPECT_THAT(faults, AllOf(testing::StartsWith(place), HasSubstr(mend)));
        EXPECT_EQ(faults.find('\n'), std::string::npos) << "one slip, one message:\n" << faults;
    }
}

TEST(Input, ReportsAllFaultsTogether) {
    const std::string text = replace_all(edited("\"", ""), "  cells: 32", "\tcels: 32");
    EXPECT_THAT(
        faults_of(text, {"time.end=-1"}),
        AllOf(HasSubstr("a tab"), HasSubstr("needs quotes"),
              HasSubstr("did you mean velocity.cells"), HasSubstr("missing key velocity.cells"),
              HasSubstr("command line: time.end")));
}

TEST(Input, RefusesFilesThatWouldExhaustIt) {
    std::string bomb = "a0: &a0 [1, 1, 1, 1]\n";
    std::string deep;
    for (int i = 1; i < 40; ++i) {
        const std::string last = "*a" + std::to_string(i - 1);
        bomb += replace_all("aN: &aN [", "N", std::to_string(i))
                    .append(last)
                    .append(", ")
                    .append(last)
                    .append("]\n");
        deep += std::string(i, ' ') + "a:\n";
    }
    EXPECT_THAT(faults_of(bomb), HasSubstr("too many values"));
    EXPECT_THAT(faults_of(deep), HasSubstr("nested deeper than 32"));
    EXPECT_THAT(faults_of(std::string(500'000, '[')), HasSubstr("nested deeper than 32"));
    EXPECT_THAT(faults_of("a: &a [*a]"), HasSubstr("refers to itself"));
    EXPECT_THAT(faults_of(clean + std::string(1 << 20, '#')), HasSubstr("1 MiB"));
    EXPECT_NE(faults_of(","), "accepted");
}

TEST(Overrides, ReachIntoShortFormsAndMissingSections) {
    const Settings settings = parse_settings(
        clean, "a.yaml",
        {"velocity.cells.0=64", "velocity.range.1.1=9", "initial.0.density=x < 0 ? 2 : 3",
         "initial.0.velocity.2=0.5", "initial.1={density: 1, temperature: 2}",
         "Parareal.Tolerance=1e-3", "output.file=é: a #1.h5"});
    EXPECT_EQ(settings.velocity.axes,
              (std::array{Axis{-8, 8, 64}, Axis{-8, 9, 32}, Axis{-8, 8, 32}}));
    EXPECT_EQ(settings.initial.at(0).state(1).density, 3);
    EXPECT_EQ(settings.initial.at(0).state(1).velocity, (Vector3{0, 0, 0.5}));
    EXPECT_EQ(settings.initial.at(1).state(1).temperature, 2);
    EXPECT_EQ(settings.parareal.tolerance, 1e-3);
    EXPECT_EQ(parse_settings(to_yaml(settings), "b.yaml").output.file, "é: a #1.h5");
}

TEST(Overrides, NullBringsBackTheDefault) {
    EXPECT_EQ(recorded(clean, {"time.slices=null", "checkpoint=~", "initial.velocity=null"}),
              recorded(edited("  slices: 10\n", "")));
}

TEST(Overrides, ExplainWhatTheyCannotReach) {
    EXPECT_THAT(faults_of(clean, {"slices"}), HasSubstr("KEY=VALUE"));
    EXPECT_THAT(faults_of(clean, {"initial.5.density=1"}), HasSubstr("no item '5'"));
    EXPECT_THAT(faults_of(clean, {"time.end.0=1"}), HasSubstr("single value"));
}

TEST(Input, ReadsARecordFromBeforeTheChoiceOfAnIntegral) {
    const std::string record =
        edited("0.01\n", "0.01\n  collisions: boltzmann\n  viscosity_index: 0.5\n") +
        "kinetic:\n  radial_nodes: 12\n  directions: 16\n";
    const Settings settings = read_record(record, "old.h5");
    EXPECT_EQ(settings.kinetic.integral, IntegralKind::radial);
    EXPECT_EQ(settings.parareal.coarse, CoarseKind::fluid);
}

TEST(Input, RecordsTheFieldEndsOfSettingsMadeInCode) {
    Settings settings = parse_settings(edited("  boundary: periodic\n", ""), "a.yaml");
    settings.model.poisson.enabled = true;
    settings.space.boundary[0].type = BoundaryType::specular;
    check_settings(settings);
    EXPECT_THAT(recorded(to_yaml(settings)), HasSubstr("potential: [neumann, 0]"));
    settings.model.poisson.potential = {3, 1};
    EXPECT_THAT(recorded(to_yaml(settings)), HasSubstr("potential: [3, 1]"));
}

// With the spacing x^p on [1, 4], the middle face halves ∫ dx / x^p.
TEST(Input, GradedCellsFollowEveryChangeOfTheSettings) {
    const auto power = [](double p) {
        return Formula("a power", [p](const Variables& at) { return std::pow(at.x, p); });
    };
    SpaceSettings space;
    space.axis = {1, 4, 8};
    space.spacing[0] = power(1);
    EXPECT_NEAR(space.faces()[4], 2, 1e-6);
    space.spacing[0] = power(0.5);
    EXPECT_NEAR(space.faces()[4], 2.25, 1e-6);
    space.axis.cells = 2;
    EXPECT_NEAR(space.centre(1).x, 3.125, 1e-6);
    EXPECT_NEAR(space.widths()[1], 1.75, 1e-6);
}

TEST(Input, ChecksSettingsMadeInCode) {
    Settings settings = parse_settings(clean, "a.yaml");
    settings.kinetic.cfl = 2;
    EXPECT_THROW(check_settings(settings), InputError);
}

TEST(Input, ASteadyRunNeedsNoTime) {
    Settings settings = parse_settings(clean, "a.yaml", {"mode=steady", "time=null"});
    EXPECT_EQ(settings.kinetic.order, 2);
    settings.source = {};  // as in settings that a program has filled
    EXPECT_NO_THROW(check_settings(settings));
    settings.mode = Mode::kinetic;
    EXPECT_THROW(check_settings(settings), InputError);
}

TEST(Input, TheWordEndIsAnOutputTime) {
    EXPECT_THAT(recorded(clean, {"output.distribution=[0.1, End]"}),
                HasSubstr("distribution: [0.1, end]"));
}

}  // namespace
}  // namespace parakin::input
