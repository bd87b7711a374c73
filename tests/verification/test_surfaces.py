"""Curved, slanted and thin bodies, against exact and published answers."""

import json
import math

import numpy as np
import pytest

from verification.reference import free_molecular
from verification.reference.values import COAXIAL, COUETTE

SPEED = 2.582
STREAM = f"""
mode: kinetic
model: {{collisions: none}}
space:
  range: [[-0.6, 0.6], [-0.6, 0.6]]
  cells: 12
  boundary: {{type: inflow, density: 1, velocity: {SPEED}, temperature: 1}}
velocity: {{range: [-8, 8], cells: [32, 32, 16]}}
initial: {{density: 1, velocity: {SPEED}, temperature: 1}}
time: {{end: 1, slices: 1}}
"""
BOX = """
mode: kinetic
model: {knudsen: 0.2}
space: {range: [[-1.1, 1.1], [-1.1, 1.1]], cells: 16, boundary: specular}
velocity: {range: [-5, 5], cells: [14, 14, 10]}
initial: {density: 1, temperature: 1}
time: {end: 1, slices: 2}
"""
DRUM = "space.solids={where: x^2 + y^2 > 1, temperature: 1, velocity: [-0.1*y, 0.1*x, 0]}"
# Two discs that touch, a wedge through a side, a bent sheet that leaves a narrow gap, and a speck.
JUMBLE = [
    {"where": "(x+0.3)^2 + y^2 < 0.09", "temperature": 1},
    {"where": "(x-0.2)^2 + y^2 < 0.04", "type": "specular"},
    {"points": [[0.5, 0.4], [1.3, 0.5], [1.3, 0.9]], "temperature": "adiabatic"},
    {"points": [[-1.1, -1.05], [0.1, -1.07], [0.7, -0.4]], "closed": False, "type": "specular"},
    {"where": "(x+0.5)^2 + (y-0.75)^2 < 1e-3", "temperature": 1, "accommodation": "0.6 + x/2"},
]
METHODS = [
    (),
    ("kinetic.order=1", "velocity.layout=full"),
    ("velocity={range: [-5, 5], cells: [20, 17, 10], stretch: [1.3, 1.3, 1]}",),
    ("space.spacing=[2 + cos(pi*x/1.1), 2 + sin(pi*y/1.1)]", "space.boundary=periodic"),
    ("mode=fluid", "fluid.model=navier_stokes"),
    ("mode=steady",),
]


@pytest.fixture
def stream(parakin):
    return parakin.write("stream.yaml", STREAM)


@pytest.fixture
def box(parakin):
    return parakin.write("box.yaml", BOX)


def solids(*bodies):
    return f"space.solids={json.dumps(bodies)}"


def wall(temperature):
    return {"type": "specular"} if temperature is None else {"temperature": temperature}


def force_on(result):
    return np.array([result[f"solids/force_{axis}"][-1, 0] for axis in "xy"])


@pytest.mark.parametrize("mode", ["kinetic", "steady"])
@pytest.mark.parametrize("temperature", [1, None])
def test_a_cylinder_of_ten_cells_has_the_free_molecular_loads(parakin, stream, mode, temperature):
    body = solids({"where": "x^2 + y^2 < 0.25", **wall(temperature)})
    result = parakin.solve(stream, body, f"mode={mode}")
    angles = np.linspace(0, -2 * np.pi, 2000, endpoint=False)
    circle = 0.5 * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    drag, _ = free_molecular.force(SPEED, circle, temperature)
    assert force_on(result) == pytest.approx([drag, 0], abs=0.01 * drag)

    x, y = result["surface/x"], result["surface/y"]
    exact = free_molecular.loads(SPEED, x / np.hypot(x, y), y / np.hypot(x, y), temperature)
    for name, values in exact._asdict().items():
        scale = np.abs(values).max() or 1e-6
        assert np.abs(result[f"surface/{name}"][-1] - values).max() < 0.015 * scale, name
    assert np.abs(result["surface/mass_flux"]).max() < 1e-13
    if mode == "kinetic":
        assert result["mach"][0][result.gas] == pytest.approx(2, rel=1e-4)
    assert (np.diff(np.unwrap(np.arctan2(y, x))) < 0).all()
    assert result["surface/area"].sum() == pytest.approx(np.pi, rel=3e-3)


@pytest.mark.parametrize(
    "thickness, temperature", [(0.1, 1), (0.1, None), (0.01, 1), (1e-5, None), (0, 1)]
)
def test_a_slanted_plate_has_its_drag_and_lift(parakin, stream, thickness, temperature):
    along, across = np.array([[math.sqrt(3), -1], [1, math.sqrt(3)]]) / 2
    corners = np.array([[-1, 1], [1, 1], [1, -1], [-1, -1]]) @ [
        along,
        across * max(thickness, 1e-9),
    ]
    shape = {"points": [list(-along / 2), list(along / 2)]}
    if thickness > 0:
        inside = f"abs(x/2 + y*sqrt(3)/2) < {thickness / 2} && abs(x*sqrt(3)/2 - y/2) < 0.5"
        shape = {"where": inside}
    result = parakin.solve(stream, solids({**shape, **wall(temperature)}), "space.cells=24")
    exact = free_molecular.force(SPEED, corners / 2, temperature)
    assert force_on(result) == pytest.approx(exact, rel=0.02)
    assert 1.44 - result.volumes.sum() == pytest.approx(thickness, abs=1e-6)


def test_a_plate_whose_faces_lie_on_the_centres_keeps_its_thickness(parakin, stream):
    body = solids({"where": "abs(x) <= 0.5 && abs(y) <= 0.05", "temperature": 1})
    corners = np.array([[-0.5, 0.05], [0.5, 0.05], [0.5, -0.05], [-0.5, -0.05]])
    drag, _ = free_molecular.force(SPEED, corners, 1)
    assert force_on(parakin.solve(stream, body))[0] == pytest.approx(drag, rel=0.02)


def test_a_body_on_the_faces_is_a_side(parakin, box):
    """A channel between two bodies, against the same one between two sides."""
    lid = {"type": "diffuse", "temperature": 1.2, "velocity": [0.2, 0, 0], "accommodation": 0.8}
    flow = ("initial.density=1 + 0.2*sin(x + y)", "space.boundary=specular")
    sides = parakin.solve(
        box,
        *flow,
        "space.range.1=[-0.55, 0.55]",
        "space.cells=[16, 8]",
        f"space.boundary.top={json.dumps(lid)}",
    )
    floor = {"points": [[-2, -2], [2, -2], [2, -0.55], [-2, -0.55]], "type": "specular"}
    bodies = parakin.solve(box, *flow, solids({"where": "y > 0.55", **lid}, floor))
    assert set(bodies["gas_fraction"].flat) == {0, 1}
    for name in ("density", "velocity_x", "heat_flux_y"):
        assert np.abs(bodies[name][:, 4:12] - sides[name]).max() < 1e-13


@pytest.mark.parametrize("method", METHODS)
def test_a_gas_at_rest_stays_so(parakin, box, method):
    result = parakin.solve(box, solids(*JUMBLE), *method)
    for name, value in (("density", 1), ("velocity_x", 0), ("velocity_y", 0), ("temperature", 1)):
        assert np.abs(result[name][-1][result.gas] - value).max() < 1e-11, name
    if "solids/torque" in result:
        assert np.abs([result[f"solids/{k}"][-1, 4] for k in ("force_x", "torque")]).max() < 1e-8


@pytest.mark.parametrize("method", METHODS[:-1])
@pytest.mark.parametrize("density", ["1 + 0.5*sin(3*x + y)", "x + y < 0 ? 1 : 0"])
def test_a_closed_box_keeps_its_mass(parakin, box, method, density):
    flow = (f"initial.density={density}", "initial.velocity=[0.3, 0.2, 0.1]")
    result = parakin.solve(box, solids(*JUMBLE), *flow, *method)
    assert np.ptp(result.integral(result["density"])) < 1e-12
    assert result["density"][:, result.gas].min() > -1e-9


def test_mirrors_and_adiabatic_walls_take_no_heat(parakin, box):
    flow = ("initial.density=1 + 0.5*sin(3*x + y)", "initial.velocity=[0.3, 0.2, 0.1]")
    result = parakin.solve(box, solids(*JUMBLE[1:4]), *flow)
    assert np.abs(result["surface/heat_flux"]).max() < 1e-11
    assert np.abs(result["surface/shear"][:, result["surface/body"] != 2]).max() < 1e-11


def test_small_cells_do_not_shorten_the_step(parakin, box):
    runs = [parakin.call("plan", box, "--json", *body) for body in ([], [solids(*JUMBLE)])]
    plain, cut = (json.loads(run.stdout)["steps_per_slice"] for run in runs)
    assert cut == plain


@pytest.mark.parametrize("thickness", [0.04, 1e-6])
@pytest.mark.parametrize("mode", ["kinetic", "parareal", "fluid", "steady"])
def test_a_thin_shell_seals(parakin, box, mode, thickness):
    shell = solids({"where": f"abs(sqrt(x^2 + y^2) - 0.6) < {thickness}", "temperature": 1})
    result = parakin.solve(box, shell, "initial.density=x^2 + y^2 < 0.36 ? 2 : 0", f"mode={mode}")
    radius = np.hypot(*np.meshgrid(result["x"], result["y"]))
    assert np.abs(result["density"][-1][radius < 0.45] - 2).max() < 1e-12
    assert (result["density"][-1][radius > 0.75] == 0).all()
    mass = result.integral(result["density"][-1])
    assert mass == pytest.approx(2 * np.pi * (0.6 - thickness) ** 2, rel=1e-4)


def test_a_shell_keeps_its_gases_apart_on_other_cells(parakin, box):
    shell = solids({"where": "abs(sqrt(x^2 + y^2) - 0.6) < 0.001", "temperature": 1})
    coarse = parakin.solve(box, shell, "initial.density=x^2 + y^2 < 0.36 ? 2 : 0.01")
    fine = parakin.solve(box, shell, f"initial={{file: '{coarse.path}'}}", "space.cells=27")
    radius = np.hypot(*np.meshgrid(fine["x"], fine["y"]))
    assert fine["density"][-1][radius < 0.5] == pytest.approx(2, rel=1e-8)
    assert fine["density"][-1][radius > 0.7] == pytest.approx(0.01, rel=1e-8)


def test_a_body_on_a_periodic_seam_is_the_same_body(parakin, box):
    def solve(shift):
        corners = [[shift - 0.3, -0.2], [shift + 0.35, -0.3], [shift + 0.05, 0.4]]
        flow = ("space.boundary=periodic", "initial.velocity=[0.5, 0.2, 0]")
        return parakin.solve(box, solids({"points": corners, "temperature": 1.2}), *flow)

    middle, seam = solve(0), solve(1.1)
    assert force_on(seam) == pytest.approx(force_on(middle), rel=1e-9)
    assert seam["boundary/left/mass_flow"] == pytest.approx(seam["boundary/right/mass_flow"])


@pytest.mark.parametrize(
    "overrides",
    [
        ("mode=steady", "model.knudsen=1"),
        ("mode=steady", "model.knudsen=0.01"),
        ("model.knudsen=1", "time.end=12"),
        ("mode=fluid", "fluid.model=navier_stokes", "model.knudsen=0.1", "time.end=30"),
    ],
)
def test_gas_in_a_drum_turns_rigidly(parakin, box, overrides):
    result = parakin.solve(box, DRUM, "space.cells=22", *overrides)
    x, y = np.meshgrid(result["x"], result["y"])
    slip = np.hypot(result["velocity_x"][-1] + 0.1 * y, result["velocity_y"][-1] - 0.1 * x)
    assert slip[np.hypot(x, y) < 0.8].max() < 0.01 * 0.08


def coaxial_errors(parakin, delta, cells):
    result = parakin.solve(
        "coaxial-cylinders", f"model.knudsen={0.5**0.5 / delta}", f"space.cells={cells}"
    )
    stress, heat = (
        -result[f"solids/{name}"][-1, 0] / (2e-3 * np.pi) for name in ("torque", "heat")
    )
    return np.array([stress * 2**0.5, heat / 2**0.5]) / COAXIAL[delta] - 1


@pytest.mark.parametrize("delta", [0.1, 1])
def test_coaxial_cylinders_in_a_thin_gas(parakin, delta):
    assert np.abs(coaxial_errors(parakin, delta, 32)).max() < 0.01


def test_coaxial_cylinders_converge_at_second_order(parakin):
    errors = np.abs([coaxial_errors(parakin, 10, cells) for cells in (16, 32, 64)])
    assert errors[-1].max() < 0.01
    assert np.log2(errors[:-1] / errors[1:]).min() > 1.5


@pytest.mark.parametrize("delta", [1, 10])
def test_couette_flow_in_a_slanted_channel(parakin, box, delta):
    """The channel rises by 1 in 2, and comes back through the periodic sides."""
    sine, cosine = np.array([1, 2]) / math.sqrt(5)
    height = f"mod(y*{cosine} - x*{sine} + 0.13, 1.5)"
    walls = [
        {"where": where, "temperature": 1, "velocity": [speed * cosine, speed * sine, 0]}
        for where, speed in ((f"{height} > 1.25", -5e-4), (f"{height} > 1", 5e-4))
    ]
    result = parakin.solve(
        box,
        "mode=steady",
        f"model.knudsen={0.5**0.5 / delta}",
        f"space={{range: [[0, {1.5 / sine}], [0, {1.5 / cosine}]], cells: [34, 17]}}",
        "space.boundary=periodic",
        "velocity.cells=[24, 24, 10]",
        solids(*walls),
    )
    stress = 1e-3 * COUETTE[delta] / math.sqrt(2 * math.pi)
    assert result["surface/shear"][-1] == pytest.approx(stress, rel=0.01)


def test_lofthouses_cylinder_at_mach_10(parakin):
    pressure, speed, diameter = 1.699e19 * 1.380649e-23 * 200, 2634 / 12.91, 0.3048
    result = parakin.solve("hypersonic-cylinder")
    assert 2 * force_on(result)[0] * pressure * diameter == pytest.approx(2.08, rel=0.03)
    assert result["surface/heat_flux"].max() * pressure * speed == pytest.approx(5984, rel=0.06)


@pytest.mark.parametrize("degrees", [0, 20])
def test_a_vibrating_plate_is_damped(parakin, box, degrees):
    along = np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])
    across = np.array([-along[1], along[0]])
    corners = np.array([[-1, 1], [1, 1], [1, -1], [-1, -1]]) @ [0.5 * along, 0.05 * across]
    velocity = [f"{0.001 * part}*cos(t)" for part in (*across, 0)]
    result = parakin.solve(
        box,
        "model={collisions: none}",
        "space={range: [[-0.6, 0.6], [-0.3, 0.3]], cells: [24, 12]}",
        "space.boundary={type: inflow, density: 1, temperature: 1}",
        solids({"points": corners.tolist(), "temperature": 1, "velocity": velocity}),
        "velocity.cells=[16, 16, 10]",
        "time.end=pi",
    )
    damping = math.sqrt(8 / math.pi) + math.sqrt(math.pi / 2) + 0.2 / math.sqrt(2 * math.pi)
    assert force_on(result) @ across == pytest.approx(0.001 * damping, rel=0.02)


def test_a_mirror_in_a_channel_has_the_drag_of_traced_rays(parakin, box):
    """The gas comes into a vacuum. The mass at t = 11.68 is that of SPARTA's example too."""
    inflow = "{type: inflow, density: 1, velocity: 100/389.37, temperature: 1}"
    result = parakin.solve(
        box,
        "model={collisions: none}",
        "space={range: [[0, 10], [0, 10]], cells: 20}",
        f"space.boundary={{left: {inflow}, right: vacuum, bottom: specular, top: specular}}",
        solids({"where": "(x-5)^2 + (y-5)^2 < 9", "type": "specular"}),
        "velocity={range: [-5.5, 5.5], cells: [22, 22, 12]}",
        "initial.density=0",
        "time={end: 6*3.8937, slices: 2}",
    )
    assert force_on(result)[0] == pytest.approx(7.96, rel=0.02)
    assert result.integral(result["density"][1]) == pytest.approx(36.9, rel=0.02)
