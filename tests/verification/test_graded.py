"""Graded cells, against conservation laws, exact solutions and uniform cells."""

import math

import numpy as np
import pytest

from driver import assert_same_bits, totals
from parakin import figures, plane_figures
from parakin.results import MOMENTS
from plane_case import BODIES, BOLTZMANN, OPEN_SIDES, WALLS
from verification import limits, plasma
from verification.graded import knudsen_layer
from verification.reference import channel

LINE = """
mode: kinetic
model: {knudsen: 0.1}
space: {range: [0, 1], cells: 16, boundary: periodic}
velocity: {range: [-6, 6], cells: [20, 12, 12]}
initial:
  density: 1 + 0.2 * sin(2*pi*x)
  velocity: [0.2 * sin(2*pi*x), 0.2 * cos(2*pi*x), 0]
  temperature: 1 + 0.1 * cos(2*pi*x)
time: {end: 0.1, slices: 4}
kinetic: {order: 2}
"""
# Both spacings are periodic, and have no symmetry that could hide an error.
ALONG_X = "space.spacing=1.5+sin(2*pi*x+1)*0.7"
ALONG_BOTH = "space.spacing=[1.5+sin(2*pi*x+1)*0.7, 1.5+cos(2.5*pi*y+1)*0.5]"
SOLIDS = (BODIES, "space.cells=[14,12]")

FIRST, FULL = "kinetic.order=1", "velocity.layout=full"
EULER = ("mode=fluid",)
NAVIER_STOKES = ("mode=fluid", "fluid.model=navier_stokes")
DIFFUSIVE = (
    "model.scaling=diffusive",
    "kinetic.order=null",
    "initial={density: 1+0.2*sin(2*pi*x), temperature: 1}",
)
SOLVERS = {
    "order 1": (FIRST,),
    "order 2": (),
    "full layout": (FULL, "model.collisions=es_bgk"),
    "euler": EULER,
    "navier-stokes": NAVIER_STOKES,
    "parareal": ("mode=parareal", "parareal.max_iterations=2", "parareal.lifting=chapman_enskog"),
}


@pytest.fixture
def line(parakin):
    return parakin.write("line.yaml", LINE)


@pytest.fixture(params=[1, 2], ids=["1D", "2D"])
def graded(request, line, plane):
    """An input with its spacing."""
    return (line, ALONG_X) if request.param == 1 else (plane, ALONG_BOTH)


def test_each_cell_holds_the_same_part_of_the_integral_of_one_over_the_spacing(parakin, plane):
    result = parakin.solve(plane, "space.boundary=specular", "space.spacing=[1+x, exp(-y)]")
    np.testing.assert_allclose(result.faces("x"), 2 ** np.linspace(0, 1, 10) - 1, atol=1e-7)
    np.testing.assert_allclose(
        result.faces("y"), np.log(np.linspace(1, math.exp(0.8), 8)), atol=1e-7
    )


@pytest.mark.parametrize("solver", ["order 1", "parareal"])
def test_a_constant_spacing_gives_the_bits_of_uniform_cells(parakin, graded, solver):
    case, spacing = graded
    constant = "space.spacing=0.3" if spacing == ALONG_X else "space.spacing=[0.3, 7]"
    uniform = parakin.solve(case, *SOLVERS[solver])
    assert_same_bits(parakin.solve(case, *SOLVERS[solver], constant), uniform)


@pytest.mark.parametrize("solver", SOLVERS)
def test_mass_momentum_and_energy_are_conserved(parakin, graded, solver):
    result = parakin.solve(*graded, *SOLVERS[solver])
    assert np.ptp(result.widths("x")) > result.widths("x").min()
    assert np.ptp(result["density"], axis=0).max() > 0.01
    assert np.ptp(totals(result), axis=1).max() < 1e-13


@pytest.mark.parametrize("overrides", [(), NAVIER_STOKES], ids=["kinetic", "fluid"])
def test_a_closed_box_with_bodies_and_a_force_keeps_its_mass(parakin, plane, overrides):
    result = parakin.solve(
        plane, ALONG_BOTH, WALLS, *SOLIDS, "model.force=[0.3,-0.4,0]", *overrides
    )
    assert np.ptp(result.mean(result["density"])) < 1e-13


def test_what_the_gas_loses_is_what_the_sides_and_bodies_take(parakin, plane):
    """At order 1 with a row for each step, the fluxes of a row are those of the next step."""
    steps = "time={end: 0.01, slices: 5}"
    result = parakin.solve(plane, ALONG_BOTH, OPEN_SIDES, *SOLIDS, FIRST, steps)
    for axis in "xy":
        left, right, bottom, top = (
            result[f"boundary/{side}/momentum_flux_{axis}"]
            for side in ("left", "right", "bottom", "top")
        )
        gain = (left - right) @ result.widths("y") + (bottom - top) @ result.widths("x")
        gain -= result[f"solids/force_{axis}"].sum(axis=1)
        momentum = result.integral(result["density"] * result[f"velocity_{axis}"])
        assert np.diff(momentum) / 0.002 == pytest.approx(gain[:-1], abs=1e-11)


@pytest.mark.parametrize("solver", ["order 1", "order 2", "navier-stokes"])
def test_a_uniform_stream_stays_uniform(parakin, graded, solver):
    stream = "density: 1.1, velocity: [0.4, -0.3, 0], temperature: 0.9"
    ends = f"space.boundary={{type: inflow, {stream}}}"
    case = (*graded, "model.collisions=bgk", f"initial={{{stream}}}", ends)
    result = parakin.solve(*case, *SOLVERS[solver])
    for name, value in zip(MOMENTS, (1.1, 0.4, -0.3, 0, 0.9)):
        assert np.abs(result[name] - value).max() < 1e-13, name


def order_of(errors):
    return math.log2(errors[0] / errors[1])


# The limiter flattens extrema, which lowers the order on few cells. So these profiles are fronts.
FRONTS = {"x": "(1+0.2*tanh(12*(x-0.5)))", "y": "(1+0.2*tanh(15*(y-0.4)))"}


def fronts(result, shifts_x, shifts_y, weights):
    """The product of the fronts at the cells' centres, each as a mean over some shifts."""
    along_x = (1 + 0.2 * np.tanh(12 * np.subtract.outer(result["x"] - 0.5, shifts_x))) @ weights
    if "y" not in result:
        return along_x
    along_y = (1 + 0.2 * np.tanh(15 * np.subtract.outer(result["y"] - 0.4, shifts_y))) @ weights
    return np.outer(along_y, along_x)


def errors_of_fronts(parakin, graded, initial, overrides, shifts):
    """The mean errors of the density at t = 0.03, on two grids."""
    density = FRONTS["x"] if graded[1] == ALONG_X else "*".join(FRONTS.values())
    case = [*graded, "space.boundary=outflow", "time={end: 0.03, slices: 1}", *overrides]
    case += [f"initial={{density: {density}, {initial.format(density)}}}"]
    results = (parakin.solve(*case, f"space.cells={cells}") for cells in (32, 64))
    return [each.mean(np.abs(each["density"][-1] - fronts(each, *shifts))) for each in results]


def test_free_flight_is_of_second_order(parakin, graded):
    speeds, weights = np.polynomial.hermite_e.hermegauss(20)
    shifts = 0.03 * speeds, 0.03 * speeds, weights / weights.sum()
    errors = errors_of_fronts(
        parakin, graded, "temperature: 1", ["model={collisions: none}"], shifts
    )
    assert order_of(errors) > 1.8


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_the_euler_limit_is_of_second_order(parakin, graded, mode):
    """At a uniform pressure and velocity, the gas just carries its density along."""
    initial = "velocity: [0.5, 0.4, 0], temperature: 1/({})"
    overrides = [f"mode={mode}", "model={knudsen: 1e-9}"]
    errors = errors_of_fronts(parakin, graded, initial, overrides, ([0.015], [0.012], [1]))
    assert order_of(errors) > 1.8


def test_free_flight_between_mirrors_is_of_second_order(parakin, line):
    """Each molecule comes from the initial front, or from a mirror image of the front."""
    case = [line, "space.spacing=0.3+x", "space.boundary=specular", "model={collisions: none}"]
    case += [f"initial={{density: {FRONTS['x']}, temperature: 1}}", "velocity.cells.0=96"]
    speeds = np.linspace(-7, 7, 701)
    weights = np.exp(-(speeds**2) / 2)
    errors = []
    for cells in (96, 192):
        result = parakin.solve(*case, "time={end: 0.4, slices: 1}", f"space.cells={cells}")
        origins = np.abs((np.subtract.outer(result["x"], 0.4 * speeds) + 1) % 2 - 1)
        exact = (1 + 0.2 * np.tanh(12 * (origins - 0.5))) @ weights / weights.sum()
        errors.append(result.mean(np.abs(result["density"][-1] - exact)))
    assert order_of(errors) > 1.8


@pytest.mark.parametrize("mode", ["kinetic", "steady"])
def test_a_flow_between_diffuse_walls_is_of_second_order(parakin, mode):
    case = ["poiseuille-steady", "model.knudsen=1/(sqrt(2)*10)", "space.spacing=0.25+x"]
    case += [f"mode={mode}", "time={end: 30, slices: 1}"]
    errors = []
    for cells in (6, 12):
        result = parakin.solve(*case, f"space.cells={cells}")
        errors.append(
            abs(result.mean(result["velocity_y"][-1]) / 1e-3 / channel.poiseuille(10) - 1)
        )
    assert order_of(errors) > 1.8 and errors[1] < 0.01


def test_navier_stokes_slips_at_a_wall(parakin):
    """Couette's straight line misses each wall by Maxwell's slip length, √(π/2) ε."""
    cells = ("space.cells=48", "space.spacing=0.1+x*(1.1-x)")
    result = parakin.solve("couette", *NAVIER_STOKES, "model.knudsen=0.05", *cells)
    slopes = np.diff(result["velocity_y"][-1]) / np.diff(result["x"])
    np.testing.assert_allclose(slopes[8:-8], 1e-3 / (1 + 0.1 * math.sqrt(math.pi / 2)), rtol=0.015)


def test_gas_flies_freely_into_a_vacuum(parakin, line):
    case = [
        "model={collisions: none}",
        "initial={density: 1, temperature: 1}",
        "velocity.cells.0=128",
    ]
    result = parakin.solve(
        line, *case, "space.cells=96", "space.spacing=1.2-x", ends("specular", "vacuum")
    )
    exact = [math.erfc((x - 1) / (0.1 * math.sqrt(2))) / 2 for x in result["x"]]
    np.testing.assert_allclose(result["density"][-1], exact, atol=3e-3)


def test_a_block_in_a_free_stream_has_the_free_molecular_drag(parakin):
    """Each face gets the half-range fluxes of a stream of speed 1, and gives the mass back."""
    stream = "{type: inflow, density: 1, velocity: 1, temperature: 1}"
    left, right = (3 ** (face / 8) - 2 for face in (3, 7))
    bottom, top = (2 - 3 ** (1 - face / 8) for face in (2, 5))
    where = f"x > {left} && x < {right} && y > {bottom} && y < {top}"
    result = parakin.solve(
        "square-body",
        "model={collisions: none}",
        f"space={{range: [[-1, 1], [-1, 1]], cells: 8, boundary: {stream}, spacing: [2+x, 2-y]}}",
        f"space.solids={{where: '{where}', temperature: 1}}",
        "velocity={range: [-7, 7], cells: [96, 96, 14]}",
        "initial.velocity=1",
        FIRST,
    )
    length, height = right - left, top - bottom
    shear = 1 / math.sqrt(2 * math.pi)
    pressure = 2 * math.erf(math.sqrt(0.5)) + 2 * math.exp(-0.5) * shear + math.sqrt(math.pi / 2)
    drag = pressure * height + 2 * shear * length
    assert result["solids/force_x"][-1, 0] == pytest.approx(drag, rel=3e-3)


def ends(left, right):
    return f"space.boundary={{left: {left}, right: {right}}}"


WALL = "{type: diffuse, temperature: 1.1+t, velocity: [0.1*sin(9*t), 0.2, 0], accommodation: 1}"
SLIPPING_WALL = "{type: diffuse, temperature: 1.1, velocity: [0, 0.3, 0], accommodation: 0.7}"
INFLOW = "{type: inflow, density: 1, velocity: [0, 0.2, 0], temperature: 1.1}"
VAPOUR = "{type: evaporating, density: 1.1, temperature: 1.1, condensation: 0.5}"
FORCE = "model.force=[2*cos(2*pi*x), sin(2*pi*x), 0]"
PLASMA = "model.poisson.debye_length=0.2"
ELECTRODES = "model.poisson={debye_length: 0.3, background: 1, potential: [0.2, neumann]}"
PHYSICS = {
    "order 1 with a force": (FIRST, FORCE),
    "shakhov with a force": ("model.collisions=shakhov", FORCE),
    "es-bgk": ("model.collisions=es_bgk",),
    "boltzmann": (*BOLTZMANN, "initial.velocity=0.2*sin(2*pi*x)", "time={end: 0.02, slices: 1}"),
    "a moving wall and a mirror": (ends(WALL, "specular"),),
    "inflow and outflow": (ends(INFLOW, "outflow"),),
    "vapour and a slipping wall": (ends(VAPOUR, SLIPPING_WALL),),
    "a periodic plasma": (PLASMA,),
    "electrodes": (ELECTRODES, ends(SLIPPING_WALL, "specular")),
    "euler with a force and a field": (*EULER, FORCE, PLASMA),
    "navier-stokes": NAVIER_STOKES,
    "diffusive": (*DIFFUSIVE, "model.force=cos(2*pi*x)", "time.end=0.02"),
    "diffusive, with a field": (
        *DIFFUSIVE,
        ELECTRODES,
        "model.knudsen=1e-4",
        "time.end=0.02",
        ends("{type: inflow, density: 1, temperature: 1}", "specular"),
    ),
    "drift and diffusion": (*DIFFUSIVE, "mode=fluid", "model.force=cos(2*pi*x)", "time.end=0.02"),
}


def distance(graded, uniform, names):
    """The mean difference at the last time, with the uniform cells interpolated linearly."""
    total = 0
    for name in names:
        values = uniform.row(name, -1)
        for along, axis in zip((-1, 0), "xy" if "y" in graded else "x"):
            values = np.apply_along_axis(
                lambda row: np.interp(graded[axis], uniform[axis], row), along, values
            )
        total += np.nansum(np.abs(graded.row(name, -1) - values) * graded.volumes)
    return total


@pytest.mark.parametrize("physics", PHYSICS)
def test_graded_and_uniform_cells_converge_to_one_answer(parakin, line, physics):
    """A wrong width in any term would leave a difference that more cells do not remove."""
    distances = []
    for cells in (48, 96) if FIRST in PHYSICS[physics] else (24, 48):
        case = (line, *PHYSICS[physics], f"space.cells={cells}")
        names = ["density"] if DIFFUSIVE[0] in case else MOMENTS
        distances.append(distance(parakin.solve(*case, ALONG_X), parakin.solve(*case), names))
    assert order_of(distances) > (0.8 if FIRST in case else 1.4) and distances[1] < 0.01


@pytest.mark.parametrize("overrides", [(), NAVIER_STOKES], ids=["kinetic", "fluid"])
def test_graded_and_uniform_cells_converge_to_one_answer_in_2d(parakin, plane, overrides):
    case = (plane, "model.force=[cos(2.5*pi*y), sin(2.5*pi*y), 0]", "time.end=0.04", *overrides)
    distances = [
        distance(parakin.solve(*case, cells, ALONG_BOTH), parakin.solve(*case, cells), MOMENTS)
        for cells in ("space.cells=16", "space.cells=32")
    ]
    assert order_of(distances) > 1.4 and distances[1] < 0.01


def test_a_third_of_the_cells_resolve_a_knudsen_layer(parakin):
    checks = knudsen_layer(parakin.solve, figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


def test_parareal_reaches_the_kinetic_run(parakin, graded):
    walls = (WALLS, *SOLIDS) if graded[1] == ALONG_BOTH else PHYSICS["electrodes"]
    case = (*graded, *walls, "mode=parareal", "time.slices=8", "parareal.tolerance=1e-4")
    result = parakin.solve(*case)
    assert result.distance(parakin.solve(*case, "mode=kinetic")) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize(
    "study, period",
    [
        (plasma.landau, "4*pi"),
        (plasma.fluid_oscillation, 2),
        (limits.fourier_mode, 2),
        (limits.steady_state, 2),
        (limits.slab, 2),
        (limits.viscous_waves, 2),
    ],
    ids=lambda each: getattr(each, "__name__", ""),
)
def test_a_study_keeps_its_accuracy(parakin, study, period):
    spacing = f"space.spacing=1.5+0.5*sin(2*pi*x/({period})+1)"
    checks = study(lambda *case: parakin.solve(*case, spacing), figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


def test_a_plot_spans_the_domain(parakin, plane):
    result = parakin.solve(plane, ALONG_BOTH, WALLS, *SOLIDS)
    figure = plane_figures.fields([result], [0.1], ["density"], "velocity")
    figures.save(figure, parakin.folder / "graded.png")
    axis = figure.axes[0]
    assert (*axis.get_xlim(), *axis.get_ylim()) == pytest.approx((0, 1, 0, 0.8))
