"""The benchmark's figures for cut cells: what a body adds to a step, and to the set-up."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measuring import Score, Stopwatch

# A slow stream along a wall. The cylinder has 20 of the 64 cells across it.
STREAM = (
    "model={knudsen: 0.1, collisions: shakhov}",
    "space={range: [[-1.6, 1.6], [-1.6, 1.6]], cells: 64}",
    "space.boundary={type: inflow, density: 1, velocity: 0.3, temperature: 1}",
    "space.boundary.bottom={type: diffuse, temperature: 1}",
    "velocity={range: [-5.5, 5.5], cells: [24, 24, 12]}",
    "initial={density: 1, temperature: 1}",
)
MARCH = ("mode=kinetic", "time={end: 0.1, slices: 1}")


def cylinder(wall: str) -> str:
    return f"space.solids={{where: x^2 + y^2 < 0.25, {wall}}}"


def steps(stopwatch: Stopwatch) -> Iterator[Score]:
    def seconds(*overrides: str) -> float:
        return float(stopwatch.timing("cavity", *STREAM, *MARCH, *overrides).steps[0])

    walls = {
        "diffuse": "temperature: 1",
        "specular": "type: specular",
        "adiabatic": "temperature: adiabatic",
    }
    plain, *cut = stopwatch.least_of_rounds(
        seconds, *(partial(seconds, cylinder(wall)) for wall in walls.values())
    )
    for name, time_of_run in zip(walls, cut):
        yield Score(
            f"A step with the {name} cylinder, over one without", time_of_run / plain, "<=", 1.3
        )


def iterations(stopwatch: Stopwatch) -> Iterator[Score]:
    """The mean iteration has its share of the factorisations."""
    counts = {}

    def seconds(knudsen: float, *body: str) -> float:
        timing = stopwatch.timing("cavity", *STREAM, f"model.knudsen={knudsen}", *body)
        counts[len(body)] = len(timing.steps) - 1
        return float(np.mean(timing.steps[1:]))

    for knudsen in (1, 0.1, 0.03, 0.01, 0.001):
        plain, cut = stopwatch.least_of_rounds(
            partial(seconds, knudsen), partial(seconds, knudsen, cylinder("temperature: 1"))
        )
        name = f"An iteration with the cylinder at ε = {knudsen:g}, over one without"
        yield Score(name, cut / plain, "<=", 1.3, f"{counts[1]} iterations against {counts[0]}")


def set_up(stopwatch: Stopwatch) -> Iterator[Score]:
    """Whole runs of one step, from launch to exit, which bound the time to set up the outline."""
    angles = np.linspace(0, 2 * np.pi, 10_000, endpoint=False)
    radii = 1 + 0.15 * np.sin(7 * angles)
    outline = next(stopwatch.files).with_suffix(".csv")
    np.savetxt(
        outline, np.stack([radii * np.cos(angles), radii * np.sin(angles)], 1), delimiter=","
    )

    def seconds(*body: str) -> float:
        began = time.perf_counter()
        small = ("space.cells=512", "velocity={range: [-4, 4], cells: 8}", "time.end=1e-4")
        stopwatch.timing("cavity", *STREAM, *MARCH, *small, *body)
        return time.perf_counter() - began

    plain, cut = stopwatch.least_of_rounds(
        seconds, partial(seconds, f"space.solids={{file: '{outline}', temperature: 1}}")
    )
    name = "Seconds for a step on 512² cells round 10,000 points"
    yield Score(name, cut, "<=", 2, f"{plain:.2f} s without the body")
