"""Ends at which Poisson's field vanishes: a mirror stands for the other half of a plasma."""

import numpy as np
import pytest

from driver import assert_same_bits

PLASMA = """
mode: kinetic
model: {knudsen: 0.5, poisson: {debye_length: 0.7, background: 1}}
space: {range: [-3, 3], cells: 24, boundary: vacuum}
velocity: {range: [-6, 6], cells: [24, 12, 12]}
initial: {density: 1 + 0.3*cos(x), temperature: 1}
time: {end: 1, slices: 4, fine_steps: 200}
"""
RESERVOIR = "space.boundary={type: inflow, density: 0.5, temperature: 1}"
SOLVERS = {
    "order 1": [],
    "order 2": ["model.collisions=none", "kinetic.order=2"],
    "fluid": ["mode=fluid", RESERVOIR],
    "parareal": ["mode=parareal", "parareal.tolerance=0"],
    "diffusive": ["model.scaling=diffusive", RESERVOIR],
    "drift-diffusion": ["model.scaling=diffusive", "mode=fluid", RESERVOIR],
}
HALVES = {"left": ("[0,3]", slice(12, None)), "right": ("[-3,0]", slice(12))}


@pytest.fixture
def plasma(parakin):
    return parakin.write("plasma.yaml", PLASMA)


def assert_same_plasma(half, whole, cells):
    for name in ("density", "velocity_x", "field", "potential"):
        np.testing.assert_allclose(half[name], whole[name][:, cells], atol=1e-10, err_msg=name)


@pytest.mark.parametrize("solver", SOLVERS)
def test_half_a_slab_with_a_mirror_is_the_whole_slab(parakin, plasma, solver):
    whole = parakin.solve(plasma, *SOLVERS[solver], "model.poisson.potential=[0.2*t,0.2*t]")
    for side, (extent, cells) in HALVES.items():
        half = parakin.solve(
            plasma,
            *SOLVERS[solver],
            f"space.range={extent}",
            "space.cells=12",
            f"space.boundary.{side}=specular",
            f"model.poisson.potential.{int(side == 'left')}=0.2*t",
        )
        assert_same_plasma(half, whole, cells)


@pytest.mark.parametrize("solver", ["order 1", "fluid", "diffusive"])
def test_two_mirrors_are_half_of_a_ring(parakin, plasma, solver):
    case = [plasma, *SOLVERS[solver], "model.poisson.background=null"]
    ring = parakin.solve(*case, "space.boundary=periodic")
    half = parakin.solve(*case, "space={range: [0, 3], cells: 12, boundary: specular}")
    assert_same_plasma(half, ring, slice(12, None))


@pytest.mark.parametrize("potential, wall", [("[neumann,2]", -3), ("[2,Neumann]", 3)])
def test_the_field_of_a_uniform_charge(parakin, plasma, potential, wall):
    """λ² E = (ρ − background) (x − wall), where the wall has no field."""
    charged = ["initial.density=1.049", "time.end=0.01", f"model.poisson.potential={potential}"]
    result = parakin.solve(plasma, *charged)
    distance = result["x"] - wall
    np.testing.assert_allclose(result["field"][0], 0.1 * distance, atol=1e-12)
    np.testing.assert_allclose(result["potential"][0], 2 + 0.05 * (36 - distance**2), atol=1e-3)
    assert_same_bits(parakin.solve(parakin.write("again.yaml", result.attrs["input"])), result)


@pytest.mark.parametrize(
    "override, words",
    [
        ("space.boundary=specular", "a plasma with E = 0 at both ends must be neutral"),
        ("model.poisson.potential=[neumann,neumann]", "charge passes the left end"),
        ("model.poisson.potential=[floating,0]", "for E = 0, write neumann"),
    ],
)
def test_a_field_that_gauss_forbids_is_refused(parakin, plasma, override, words):
    assert words in parakin.refuse(plasma, override)
