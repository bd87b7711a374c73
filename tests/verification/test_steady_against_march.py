"""The steady solver finds the state that a long march reaches.

At order 1 the two solve the same equations. At order 2 their limiters differ.
"""

import math

import numpy as np
import pytest

from plane_case import BOLTZMANN

LINE = """
model: {knudsen: 0.2}
space: {range: [0, 1], cells: 8}
velocity: {range: [-6.5, 6.5], cells: 14}
initial: {density: 1, temperature: 1}
time: {end: 400, slices: 400, steady: 1.0e-7}
steady: {tolerance: 1.0e-7}
"""
SLIDING = "{type: diffuse, temperature: 1.4, velocity: [0, 0.6, 0.2], accommodation: 0.7}"
WALL = "{type: diffuse, temperature: 0.9}"
STREAM = "{type: inflow, density: 1.2, velocity: 1.5, temperature: 1}"
VAPOUR = "{type: evaporating, density: 1.5, temperature: 1.1, condensation: 0.6}"
PLANE = ("space.range=[[0,1],[0,0.8]]", "space.cells=[8,6]")
BODY = "space.solids={where: 'abs(x-0.5)<0.25 && abs(y-0.4)<0.13', temperature: 1.3}"


def sides(*ends):
    return [
        f"space.boundary.{side}={end}"
        for side, end in zip(("left", "right", "bottom", "top"), ends)
    ]


CASES = {
    "bgk between walls": sides(WALL, SLIDING),
    "shakhov on graded cells": [
        "model.collisions=shakhov",
        "space.spacing=0.5+x",
        *sides(VAPOUR, WALL),
    ],
    "es_bgk at a mirror": [
        "model.collisions=es_bgk",
        *sides(VAPOUR.replace("}", ", velocity: [0, 0.3, 0]}"), "specular"),
    ],
    "no collisions": ["model.collisions=none", *sides(STREAM, SLIDING)],
    "into a vacuum": sides(VAPOUR, "vacuum"),
    "a body in a stream": [
        *PLANE,
        BODY,
        "model.collisions=shakhov",
        *sides(STREAM, "vacuum", "specular", STREAM),
    ],
    "a body in a periodic channel": [
        *PLANE,
        BODY,
        *sides("periodic", "periodic", WALL, SLIDING.replace("0, 0.6", "0.6, 0")),
    ],
}


def solve_both_ways(parakin, *overrides):
    case = parakin.write("case.yaml", LINE)
    results = [parakin.solve(case, *overrides, f"mode={mode}") for mode in ("steady", "kinetic")]
    assert [result.attrs["status"] for result in results] == ["steady", "steady"]
    return results


def gaps(steady, marched):
    """The largest difference of these fields, in each cell."""
    names = ("density", "velocity_x", "velocity_y", "temperature", "stress_xx", "heat_flux_x")
    return np.max([np.abs(steady[name][-1] - marched[name][-1]) for name in names], axis=0)


@pytest.mark.parametrize("name", CASES)
def test_at_order_1_the_answers_are_the_same(parakin, name):
    steady, marched = solve_both_ways(parakin, *CASES[name], "kinetic.order=1")
    assert np.nanmax(gaps(steady, marched)) < 1e-6
    for force in ("solids/force_x", "boundary/momentum_flux_x"):
        if force in steady:
            assert steady[force][-1] == pytest.approx(marched[force][-1], abs=1e-6)


def test_hard_spheres_have_the_steady_state_of_the_march(parakin):
    drive = 0.01
    warm = f"{{type: diffuse, temperature: {0.9 + drive}, velocity: [0, {drive}, 0]}}"
    case = [*BOLTZMANN, "model.knudsen=0.5", "space.cells=4", *sides(WALL, warm)]
    steady, marched = solve_both_ways(parakin, *case, "kinetic.order=1", "time.steady=1e-5")
    assert gaps(steady, marched).max() < 1e-4 * drive


@pytest.mark.parametrize(
    "name, grids, order",
    [
        ("bgk between walls", (8, 16), 1),
        ("shakhov on graded cells", (8, 16), 1),
        pytest.param(
            "a body in a periodic channel", ([8, 6], [16, 12]), 0.7, marks=pytest.mark.slow
        ),
    ],
    ids=str,
)
def test_at_order_2_the_answers_approach_each_other(parakin, name, grids, order):
    """The gap lies where f is not smooth: in the Knudsen layers, and behind a body's corners."""
    errors = []
    for cells in grids:
        settings = [f"space.cells={cells}", "kinetic.order=2", "time.steady=1e-5"]
        steady, marched = solve_both_ways(parakin, *CASES[name], *settings)
        errors.append(steady.mean(gaps(steady, marched)))
    assert math.log2(errors[0] / errors[1]) > order and errors[1] < 1e-3
