"""Walls that take part of the heat or none, bodies that give or take gas, and openings."""

import math

import numpy as np
import pytest

from verification.reference import free_molecular
from verification.reference.values import CLAUSING, POISEUILLE

EFFUSION = 1 / math.sqrt(2 * math.pi)  # the mass flux of half a Maxwellian with ρ = θ = 1
PLATES = """
mode: steady
model: {collisions: none}
space:
  range: [0, 1]
  cells: 4
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1.001}
velocity: {range: [-6, 6], cells: [96, 16, 16]}
initial: {density: 1, temperature: 1}
"""
PLANE = """
mode: steady
model: {collisions: none}
space:
  range: [[-1, 1], [-1, 1]]
  cells: 14
  boundary: {type: inflow, density: 1, temperature: 1}
velocity: {range: [-6, 6], cells: [32, 32, 16]}
initial: {density: 1, temperature: 1}
"""
DISC = "where: x^2 + y^2 < 0.25"


@pytest.fixture
def plates(parakin):
    return parakin.write("plates.yaml", PLATES)


@pytest.fixture
def open_plane(parakin):
    return parakin.write("open.yaml", PLANE)


@pytest.mark.parametrize("diffuse, thermal", [(1, 0.4), (0.5, 0.6)])
def test_the_heat_between_plates_follows_both_accommodations(parakin, plates, diffuse, thermal):
    """Knudsen's formula, for one plate that accommodates fully."""
    right = "space.boundary.right"
    given = (f"{right}.accommodation={diffuse}", f"{right}.thermal_accommodation={thermal}")
    heat = parakin.solve(plates, *given)["boundary/energy_flux"][-1]
    assert heat == pytest.approx(-2e-3 * EFFUSION * diffuse * thermal, rel=3e-3)


@pytest.mark.parametrize("mode", ["steady", "kinetic", "fluid"])
def test_an_adiabatic_wall_takes_the_temperature_of_the_gas(parakin, plates, mode):
    result = parakin.solve(
        plates,
        f"mode={mode}",
        "model={knudsen: 0.5}",
        "space.boundary.left.temperature=adiabatic",
        "space.boundary.right.temperature=1.4",
        "velocity={range: [-7, 7], cells: 24}",
        "time={end: 60, slices: 2}",
    )
    assert result["temperature"][-1] == pytest.approx(1.4, abs=1e-4)
    if mode != "fluid":
        assert np.abs(result["boundary/energy_flux"][:, 0]).max() < 1e-12


def test_an_adiabatic_cylinder_has_the_recovery_temperature(parakin, open_plane):
    """Each piece is as warm as makes its heat flux 0, and its pressure shows that temperature."""
    flow = ("space.boundary={type: inflow, density: 1, velocity: 1, temperature: 1}",)
    result = parakin.solve(open_plane, *flow, f"space.solids={{{DISC}, temperature: adiabatic}}")
    normals = result["surface/normal_x"], result["surface/normal_y"]
    mass = free_molecular.arriving_mass(1, normals[0])
    cold = free_molecular.loads(1, *normals, 0)
    pressure = cold.pressure + mass * np.sqrt(math.pi / 2 * cold.heat_flux / (2 * mass))
    assert np.abs(result["surface/pressure"][-1] - pressure).max() < 0.01 * pressure.max()
    assert np.abs(result["surface/heat_flux"]).max() < 1e-12


def test_the_accommodation_may_vary_along_a_body(parakin, open_plane):
    wall = "temperature: 1.2, accommodation: '0.5 + y', thermal_accommodation: '0.6 + 0.8*x'"
    result = parakin.solve(open_plane, f"space.solids={{{DISC}, {wall}}}")
    x, y = result["surface/x"], result["surface/y"]
    heat = -2 * 0.2 * EFFUSION * (0.5 + y) * (0.6 + 0.8 * x)
    assert np.abs(result["surface/heat_flux"][-1] - heat).max() < 0.01 * np.abs(heat).max()


@pytest.mark.parametrize("mode", ["steady", "kinetic"])
@pytest.mark.parametrize(
    "wall, taken",
    [
        ("type: vacuum", 1),
        ("type: inflow, density: 0, temperature: 1", 1),
        ("type: inflow, density: 3, temperature: 1", -2),
        ("type: evaporating, density: 3, temperature: 1, condensation: 0.25", -0.5),
    ],
)
def test_a_body_emits_evaporates_or_absorbs(parakin, open_plane, mode, wall, taken):
    body = f"space.solids={{{DISC}, {wall}}}"
    result = parakin.solve(open_plane, body, f"mode={mode}", "time={end: 3, slices: 1}")
    assert result["surface/mass_flux"][-1] == pytest.approx(taken * EFFUSION, rel=0.025)
    flow = {
        side: result[f"boundary/{side}/mass_flow"][-1]
        for side in ("left", "right", "bottom", "top")
    }
    entering = flow["left"] - flow["right"] + flow["bottom"] - flow["top"]
    on_body = result["surface/mass_flux"][-1] @ result["surface/area"]
    assert on_body == pytest.approx(taken * EFFUSION * math.pi, rel=0.01)
    assert entering == pytest.approx(on_body, rel=1e-4 if mode == "steady" else 0.03)


def test_a_channel_into_an_inflow_of_no_gas_has_clausings_transmission(parakin, open_plane):
    wall = "{type: diffuse, temperature: 1}"
    ends = [f"{{type: inflow, density: {density}, temperature: 1}}" for density in (1, 0)]
    result = parakin.solve(
        open_plane,
        f"space.boundary={{left: {ends[0]}, right: {ends[1]}, bottom: {wall}, top: {wall}}}",
        "velocity={range: [-5, 5], cells: [32, 48, 12], stretch: [1, 2, 1]}",
    )
    flow = result["boundary/right/mass_flow"][-1]
    assert flow == pytest.approx(2 * EFFUSION * CLAUSING[1], rel=0.01)


@pytest.mark.parametrize("mode", ["steady", "kinetic", "fluid"])
def test_a_slit_in_a_side_is_as_wide_as_its_part(parakin, open_plane, mode):
    """The slit's edges lie within faces. What enters a vacuum in the first step is exact."""
    slit = "{where: abs(y - 0.1) < 0.17, type: inflow, density: 1, temperature: 1}"
    hidden = "{where: y > 0 && y < 0.2, type: inflow, density: 5, temperature: 1}"
    result = parakin.solve(
        open_plane,
        f"mode={mode}",
        "space.boundary=vacuum",
        f"space.boundary.left=[{slit}, {hidden}, {{type: diffuse, temperature: 1}}]",
        "initial.density=0",
        "time={end: 1e-3, slices: 1}",
    )
    if mode == "steady":
        flow = result["boundary/left/mass_flow"][-1]
    else:
        flow = result.integral(result["density"][-1]) / 1e-3
    assert flow == pytest.approx(0.34 * EFFUSION, rel=0.01)


@pytest.mark.parametrize("delta", [1, 10])
def test_a_channel_between_two_pressures(parakin, delta):
    result = parakin.solve("pressure-channel", f"model.knudsen={0.5**0.5 / delta}")
    pressure = result["pressure"][-1]
    at_ends = 1.5 * pressure[:, [0, -1]] - 0.5 * pressure[:, [1, -2]]
    assert np.abs(at_ends - [1.01, 0.99]).max() < 0.01 * 0.02  # of the difference
    for side in ("left", "right"):
        rate = math.sqrt(2) * 2 * result[f"boundary/{side}/mass_flow"][-1] / 1e-3
        assert rate == pytest.approx(POISEUILLE[delta], rel=0.01)


@pytest.mark.parametrize("mode", ["kinetic", "parareal", "fluid"])
def test_a_pressure_end_fills_a_tube_to_its_pressure(parakin, plates, mode):
    result = parakin.solve(
        plates,
        f"mode={mode}",
        "model={knudsen: 0.2}",
        "space.boundary.left={type: pressure, pressure: '1.5 - 0.5*exp(-t)', temperature: 1}",
        "space.boundary.right.temperature=1",
        "velocity.cells=[24, 16, 16]",
        "time={end: 40, slices: 4}",
    )
    assert result["pressure"][-1] == pytest.approx(1.5, rel=1e-3)
    assert result["mach"][-1].max() < 1e-3
