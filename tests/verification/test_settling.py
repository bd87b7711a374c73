"""At order 2, steady flows settle, and the reduced layout does not depend on the frame."""

import numpy as np
import pytest
from driver import assert_same_bits

BLOCK = """
mode: kinetic
model: {knudsen: 0.1, collisions: shakhov, viscosity_index: 0.81}
space:
  range: [[-1.5, 2], [0, 1.5]]
  cells: [14, 6]
  boundary: {right: outflow, bottom: specular}
  solids: {where: "abs(x) < 0.5 && y < 0.5", temperature: 1}
velocity: {range: [[-7, 9], [-8, 8], [-8, 8]], cells: 16}
initial: {density: 1, temperature: 1}
time: {end: 30, slices: 30}
kinetic: {order: 2}
"""
SHEAR = """
mode: kinetic
model: {knudsen: 0.001}
space: {range: [[0, 1], [0, 1]], cells: [16, 2], boundary: periodic}
velocity: {range: [[-7, 7], [-7, 7], [-11, 11]], cells: [14, 14, 22]}
initial: {density: 1, temperature: 1}
time: {end: 0.1, slices: 4}
kinetic: {order: 2}
"""


@pytest.mark.parametrize("speed", [2.2, 2.4, 2.6])
def test_the_drag_of_a_block_settles(parakin, speed):
    """At about these speeds, the gas slips along the block at its own thermal speed."""
    stream = f"{{type: inflow, density: 1, velocity: {speed}, temperature: 1}}"
    result = parakin.solve(
        parakin.write("case.yaml", BLOCK),
        *(f"space.boundary.{side}={stream}" for side in ("left", "top")),
        f"initial.velocity={speed}",
    )
    for name in ("solids/force_x", "solids/heat"):
        assert np.ptp(result[name][-8:]) < 1e-4 * result[name][-1, 0], name


@pytest.mark.parametrize("speed", [4.5, 5.5, 6.5])
def test_a_supersonic_couette_flow_settles_and_keeps_its_mass(parakin, speed):
    result = parakin.solve(
        "couette",
        "mode=kinetic",
        "model.knudsen=0.1",
        "space.cells=8",
        f"space.boundary.left.velocity=[0, {-speed / 2}, 0]",
        f"space.boundary.right.velocity=[0, {speed / 2}, 0]",
        "velocity={range: [-12, 12], cells: 24}",
        "time={end: 40, slices: 40}",
    )
    assert np.ptp(result["boundary/momentum_flux_y"][-8:]) < 1e-8
    assert np.ptp(result["density"].mean(axis=1)) < 1e-11


def test_a_nearly_free_cavity_settles(parakin):
    settings = ["mode=kinetic", "model.knudsen=7", "space.cells=14", "velocity.cells=12"]
    result = parakin.solve("cavity", *settings, "time={end: 30, slices: 60, steady: 1e-5}")
    assert result.attrs["status"] == "steady"


@pytest.mark.parametrize("axis, cells", [("x", "[16,2]"), ("y", "[2,16]")])
def test_a_fast_shear_along_z_does_not_cool_the_gas(parakin, axis, cells):
    """Viscosity heats it at the rate (2/3) μ (∂uz)², and on 16 cells the scheme adds as much."""
    case = [parakin.write("case.yaml", SHEAR), f"space.cells={cells}"]
    result = parakin.solve(*case, f"initial.velocity=[0, 0, 3*sin(2*pi*{axis})]")
    shear = 6 * np.pi * np.cos(2 * np.pi * result[axis])
    temperature = result["temperature"][-1].mean(axis=0 if axis == "x" else 1)
    assert result.attrs["layout"] == "reduced" and temperature.min() > 0.99
    assert temperature == pytest.approx(1 + 2 / 3 * 1e-3 * shear**2 * 0.1, abs=0.04)


@pytest.mark.parametrize("density", ["1", "x < 0.5 ? 1 : 1e-3"])
def test_2d_does_not_depend_on_the_frame(parakin, density):
    def solve(drift, **options):
        wall = f"{{type: diffuse, temperature: 1, velocity: [0, 0, {drift + 1}]}}"
        return parakin.solve(
            parakin.write("case.yaml", SHEAR),
            "model={knudsen: 0.01, collisions: shakhov, force: [sin(2*pi*x), y, 0.5]}",
            "space.cells=[9,7]",
            f"space.boundary={{left: specular, right: {wall}, bottom: {wall}, top: {wall}}}",
            f"velocity.range.2=[{drift - 11},{drift + 11}]",
            f"initial.density='{density}'",
            f"initial.velocity=[0, 0, {drift} + 2*sin(2*pi*x)*cos(pi*y)]",
            **options,
        )

    at_rest, drifting = solve(0), solve(50)
    for name in ("density", "temperature", "heat_flux_z", "boundary/top/mass_flux"):
        assert np.abs(at_rest[name] - drifting[name]).max() < 1e-7, name
    assert np.ptp(at_rest["density"].mean(axis=(1, 2))) < 1e-13
    assert_same_bits(solve(0, ranks=4, threads=2), at_rest)
