"""A gas without collisions needs a velocity grid for its streams, and none for a Maxwellian."""

import numpy as np
import pytest

BEAMS = """
mode: kinetic
model: {collisions: none}
space: {range: [0, 1], cells: 2, boundary: periodic}
velocity: {range: [[-4.5, 4.5], [-1, 1], [-1, 1]], cells: [72, 12, 12]}
initial:
  - {density: 1, velocity: 3, temperature: 0.04}
  - {density: 1, velocity: -3, temperature: 0.04}
time: {end: 1, slices: 2}
kinetic: {order: 2}
"""
AS_FORMULA = "initial={distribution: exp(-((abs(vx)-3)^2+vy^2+vz^2)/0.08)}"
GRID = "the velocity grid"


@pytest.mark.parametrize(
    "changes, speed",
    [
        ([], 0),
        (["model={knudsen: 1e6}"], 0),
        (["model.force=0.4"], 0.4),
        (["model.force=0.4", AS_FORMULA], 0.4),
        (["model.poisson={}", AS_FORMULA], 0),
    ],
)
def test_two_cold_beams_are_no_hot_gas(parakin, changes, speed):
    result = parakin.solve(parakin.write("beams.yaml", BEAMS), *changes)
    assert GRID not in result.stderr
    np.testing.assert_allclose(result["velocity_x"][-1], speed, atol=1e-4)
    np.testing.assert_allclose(result["temperature"][-1], 3.04, rtol=1e-3)


@pytest.mark.parametrize("change", ["model.force=1.4", "model={knudsen: 1}"])
def test_beams_that_leave_the_box_get_a_warning(parakin, change):
    assert "too narrow" in parakin.solve(parakin.write("beams.yaml", BEAMS), change).stderr


def test_a_free_jet_needs_no_finer_grid_as_it_cools(parakin, plane):
    slit = "{type: inflow, density: 'y < 0.3 ? 1 : 1e-12', temperature: 1}"
    jet = ["model={collisions: none}", "space={range: [[0, 3], [0, 3]], cells: 10}"]
    jet += [f"space.boundary={{left: {slit}, right: vacuum, bottom: specular, top: vacuum}}"]
    jet += ["velocity={range: [-4, 4], cells: [24, 24, 8]}", "initial={density: 0, temperature: 1}"]
    result = parakin.solve(plane, *jet, "time={end: 3, slices: 1}")
    assert result["temperature"][-1, 0, -1] < 0.55 and GRID not in result.stderr
