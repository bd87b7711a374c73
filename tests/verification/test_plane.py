"""Two space dimensions, against 1D, conservation laws and exact solutions."""

import math

import numpy as np
import pytest

from parakin import figures
from parakin.results import MOMENTS
from plane_case import BODIES, BOLTZMANN, OPEN_SIDES, SPIN, WALLS
from verification import plane as studies

SIDES = {"left": (0, 1), "right": (0, -1), "bottom": (1, 1), "top": (1, -1)}


@pytest.mark.parametrize(
    "study",
    [
        pytest.param(study, marks=[] if study in studies.QUICK_STUDIES else [pytest.mark.slow])
        for study in studies.STUDIES
    ],
    ids=lambda study: study.__name__,
)
def test_study(parakin, study):
    checks = study(parakin.solve, figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


def along(axis, ends, force):
    """A flow along one axis of 2D, or in 1D if that is None."""
    s = "y" if axis == 1 else "x"

    def vector(normal, tangent, z):
        return str([tangent, normal, z] if axis == 1 else [normal, tangent, z])

    first, second = {
        "periodic": ("periodic", "periodic"),
        "open": (
            f"{{type: inflow, density: 1, temperature: 1, velocity: {vector(0.5, 0, 0)}}}",
            "vacuum",
        ),
        "walls": (
            f"{{type: diffuse, temperature: 1+t, velocity: {vector('0.05*sin(9*t)', 0.2, 0.1)}}}",
            "{type: evaporating, density: 1, temperature: 1, condensation: 0.5}",
        ),
        "mirror": ("specular", "outflow"),
    }[ends]
    grid, sides = {
        None: ("range: [0, 1], cells: 11", ("left", "right")),
        0: ("range: [[0, 1], [0, 9]], cells: [11, 2]", ("left", "right", "bottom", "top")),
        1: ("range: [[0, 9], [0, 1]], cells: [1, 11]", ("bottom", "top", "left", "right")),
    }[axis]
    kinds = (first, second, "periodic", "periodic")
    space = f"{grid}, boundary: {{{', '.join(map(': '.join, zip(sides, kinds)))}}}"
    velocity = vector(f"0.2*cos(2*pi*{s})", f"0.3*sin(2*pi*{s})", "0.1" if force else 0)
    return (
        f"space={{{space}}}",
        f"initial={{density: 1+0.3*sin(2*pi*{s}), velocity: {velocity}, temperature: 1+0.2*{s}}}",
        f"model.force={vector(*force or (0, 0, 0))}",
        "velocity.range=[-8,8]",
        "velocity.cells=18",
        "time.fine_steps=32",
    )


FULL = "velocity.layout=full"
FIRST = "kinetic.order=1"
FLUID = ("mode=fluid", "fluid.model=navier_stokes", "time.fine_steps=64")


# At order 2 the reduced layouts limit different sums, and the Boltzmann integral's directions
# differ between vx and vy.
@pytest.mark.parametrize(
    "axes, ends, force, overrides",
    [
        ((0, 1), "walls", None, (FULL,)),
        ((0, 1), "open", None, (FULL, "model.collisions=es_bgk")),
        ((0, 1), "mirror", None, (FULL, "model.collisions=none")),
        ((0, 1), "periodic", None, (FIRST, "model.collisions=bgk")),
        ((0, 1), "walls", None, (FIRST, "velocity.stretch=1.5")),
        ((0, 1), "mirror", (0, 0, 0.5), (FIRST,)),
        (
            (0,),
            "mirror",
            None,
            (*BOLTZMANN, "velocity.cells=16", "time.end=0.03", "time.fine_steps=8"),
        ),
        ((0, 1), "periodic", (0.4, 0.3, 0.2), (FULL,)),
        ((0, 1), "periodic", (0.4, 0.3, 0.2), (FIRST, FULL)),
        ((0, 1), "walls", (0.4, 0, 0), (FIRST, "velocity.stretch=1.5")),
        ((0, 1), "mirror", (0.4, 0.3, 0.2), (FIRST, FULL, "kinetic.force_flux=rusanov")),
        ((0, 1), "walls", (0.4, 0.3, 0.2), FLUID),
        ((0, 1), "open", None, ("mode=fluid", FIRST)),
    ],
)
def test_a_flow_along_one_axis_is_that_of_1d(parakin, plane, axes, ends, force, overrides):
    line = parakin.solve(plane, *along(None, ends, force), *overrides)
    for axis in axes:
        result = parakin.solve(plane, *along(axis, ends, force), *overrides)
        swap = str.maketrans("xy", "yx") if axis else {}
        pairs = {name: name for name in MOMENTS}
        pairs |= {f"velocity_{a}": f"velocity_{a.translate(swap)}" for a in "xy"}
        if "stress_xx" in line:
            pairs["stress_xx"] = f"stress_{'xx'.translate(swap)}"
            pairs["heat_flux_x"] = f"heat_flux_{'x'.translate(swap)}"
            for side, name in enumerate(list(SIDES)[2 * axis :][:2]):
                found = result[f"boundary/{name}/energy_flux"][:, 0]
                assert found == pytest.approx(line["boundary/energy_flux"][:, side], abs=1e-11)
        for name, turned in pairs.items():
            found = result[turned][:, :, 0] if axis else result[turned][:, 1]
            assert np.abs(found - line[name]).max() < 1e-11, name


def total(result, values):
    return result.integral(result["density"] * values)


def energy(result):
    squares = sum(result[f"velocity_{a}"] ** 2 for a in "xyz")
    return total(result, (squares + 3 * result["temperature"]) / 2)


@pytest.mark.parametrize(
    "overrides",
    [
        (),
        (FIRST, "velocity.stretch=[1.5,1.5,1]", "model.force=[0.3,-0.4,0.2]"),
        ("space.boundary=periodic", FULL),
        FLUID,
        ("initial.density=x<0.3 ? 1 : 0",),
    ],
)
def test_a_closed_box_with_bodies_keeps_its_mass(parakin, plane, overrides):
    mass = total(parakin.solve(plane, WALLS, BODIES, "time.end=0.5", *overrides), 1)
    assert np.ptp(mass) < 1e-13 * mass[0]


def test_the_spinning_body_keeps_the_mass_and_turns_the_gas(parakin):
    result = parakin.solve("spinning-body", "mode=kinetic", "space.cells=16", "time.end=0.3")
    assert np.ptp(total(result, 1)) < 1e-13
    x, y = np.meshgrid(result["x"] - 0.4, result["y"] - 0.45)
    assert total(result, x * result["velocity_y"] - y * result["velocity_x"])[-1] > 0
    assert (result["solids/heat"] < 0).all()


def test_what_the_gas_loses_is_what_the_sides_and_bodies_take(parakin, plane):
    """At order 1 with a row for each step, the fluxes of a row are those of the next step."""
    still = BODIES.replace(SPIN, "")
    result = parakin.solve(plane, OPEN_SIDES, still, FIRST, "time={end: 0.02, slices: 5}")
    lengths = (0.8 / 7, 1 / 9)
    for held, flux, taken in (
        (total(result, 1), "mass_flux", None),
        (total(result, result["velocity_x"]), "momentum_flux_x", "force_x"),
        (total(result, result["velocity_y"]), "momentum_flux_y", "force_y"),
        (energy(result), "energy_flux", "heat"),
    ):
        gain = sum(
            sign * lengths[axis] * result[f"boundary/{side}/{flux}"].sum(axis=1)
            for side, (axis, sign) in SIDES.items()
        )
        if taken:
            gain -= result[f"solids/{taken}"].sum(axis=1)
        assert np.diff(held) / 0.004 == pytest.approx(gain[:-1], abs=1e-11)


@pytest.mark.parametrize("mode", ["kinetic", "steady"])
def test_a_square_in_a_free_stream_has_the_free_molecular_drag(parakin, mode):
    """Each face gets the stream's half-range fluxes, and gives the mass back at its own θ."""
    speed, stream = 1, "{type: inflow, density: 1, velocity: 1, temperature: 1}"
    result = parakin.solve(
        "square-body",
        f"mode={mode}",
        "model={collisions: none}",
        f"space={{range: [[-1, 1], [-1, 1]], cells: 8, boundary: {stream}}}",
        "space.solids={where: 'max(abs(x), abs(y)) < 0.5', temperature: 1}",
        "velocity={range: [-7, 7], cells: [96, 96, 14]}",
        f"initial.velocity={speed}",
        "time={end: 0.02, slices: 1}",
        FIRST,
    )
    s = speed / math.sqrt(2)
    ends = (1 + speed**2) * math.erf(s) + 2 * speed * math.exp(-s * s) / math.sqrt(2 * math.pi)
    drag = ends + speed * math.sqrt(math.pi / 2) + 2 * speed / math.sqrt(2 * math.pi)
    assert result["solids/force_x"][-1, 0] == pytest.approx(drag, rel=3e-3)
    assert abs(result["solids/force_y"][-1, 0]) < 1e-13


@pytest.mark.parametrize("mode", ["kinetic", "steady"])
def test_gas_creeps_from_the_cold_part_of_a_wall_to_the_hot(parakin, mode):
    result = parakin.solve("thermal-creep", f"mode={mode}", "space.cells=[12,8]", "time.steady=0.1")
    assert result.attrs["status"] == "steady"
    shape = np.sin(2 * np.pi * result["x"])
    assert (result["velocity_x"][-1, 0] * shape > 0).all()
    assert (result["velocity_x"][-1, -1] * shape < 0).all()


@pytest.mark.parametrize("wave", [(1, -1, 0), (0, 0, 1)])
def test_an_oblique_shear_wave_decays_as_navier_stokes_says(parakin, wave):
    """Without the stress of the cross derivatives, that in the plane would decay 7/6 as fast."""
    velocity = [f"{1e-3 * part}*sin(x+y)" for part in wave]
    result = parakin.solve(
        "vortex",
        "mode=fluid",
        "model.knudsen=0.1",
        "initial.density=1",
        f"initial.velocity={velocity}",
    )
    size = np.hypot(result["velocity_x"], result["velocity_z"]).std(axis=(1, 2))
    assert -math.log(size[-1] / size[0]) / 4 == pytest.approx(2 * 0.1, rel=0.02)


def test_an_atmosphere_along_y_stays_at_rest(parakin, plane):
    result = parakin.solve(
        plane,
        "space={range: [[0, 9], [0, 1]], cells: [1, 32], boundary: specular}",
        "model.force=[0,-1,0]",
        "velocity.cells=[15,24,12]",
        "initial={density: exp(-y), temperature: 1}",
        "time.end=3",
    )
    assert np.abs(result["temperature"] - 1).max() < 0.02
    assert np.abs(result["velocity_y"]).max() < 0.01


def test_the_reduced_layout_is_the_full_one_at_order_1(parakin, plane):
    moving = (
        "initial.velocity.2=0.3*x",
        "model.force=[0.2*y,0.3*t,0]",
        "velocity.range.2=[-9,9]",
    )
    case = (plane, WALLS, BODIES, FIRST, "velocity.cells.2=20", *moving)
    reduced, full = parakin.solve(*case), parakin.solve(*case, FULL)
    assert (reduced.attrs["layout"], full.attrs["layout"]) == ("reduced", "full")
    assert reduced.distance(full) < 1e-11
