"""Graded cells against uniform ones, in the Knudsen layers of a Couette flow at δ = 100."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from parakin.results import Array, Result
from verification.check import Check, Solve, Study, at_most
from verification.reference.channel import couette_flow
from verification.reference.values import SLIP_COEFFICIENT

DELTA = 100
DRIVE = 1e-3  # the plates' difference in speed
GRADED_CELLS, UNIFORM_CELLS = 24, 72
# Away from the plates, the velocity over the drive is a straight line that misses them by SLIP.
SLIP = SLIP_COEFFICIENT / (DELTA + 2 * SLIP_COEFFICIENT)


class Errors(NamedTuple):
    largest: float  # of a cell's velocity, over the slip
    mean: float  # of the velocity, over the slip
    slip_coefficient: float  # as the stress gives it, relative


def errors_of(result: Result) -> Errors:
    exact = couette_flow(DELTA).mean_velocities(result.faces("x"))
    misses = np.abs(result["velocity_y"][-1] / DRIVE - exact) / SLIP
    stress = -result["boundary/momentum_flux_y"][-1].mean() / DRIVE
    coefficient = (1 / (math.sqrt(2) * stress) - DELTA) / 2
    return Errors(misses.max(), result.mean(misses), abs(coefficient / SLIP_COEFFICIENT - 1))


def layer(x: Array, velocity: Array) -> Array:
    """What the Knudsen layer takes from the straight line, over the slip."""
    return np.asarray(((1 - 2 * SLIP) * (x - 0.5) - velocity) / SLIP)


def knudsen_layer(solve: Solve, axis: Any) -> list[Check]:
    graded = solve("graded-channel", f"space.cells={GRADED_CELLS}")
    uniform = solve("graded-channel", f"space.cells={UNIFORM_CELLS}", "space.spacing=1")

    faces = np.linspace(0, 0.06, 601)
    centres = (faces[1:] + faces[:-1]) / 2
    exact = couette_flow(DELTA).mean_velocities(faces)
    axis.plot(centres, layer(centres, exact), "k", label="reference")
    for name, result in (("graded", graded), ("uniform", uniform)):
        means = layer(result["x"], result["velocity_y"][-1] / DRIVE)
        axis.stairs(means, result.faces("x"), baseline=None, label=f"{len(means)} {name} cells")
    axis.set(title="A Knudsen layer at δ = 100", xlabel="x", ylabel="velocity defect over the slip")
    axis.set(xlim=(0, faces[-1]), ylim=(0, 0.32))

    names = (
        "largest error of u over the slip",
        "mean error of u over the slip",
        "error of the slip coefficient",
    )
    return [
        at_most(f"{GRADED_CELLS} graded cells against {UNIFORM_CELLS} uniform: {name}", ours, bound)
        for name, ours, bound in zip(names, errors_of(graded), errors_of(uniform))
    ] + [at_most("Graded cells: largest error of u over the slip", errors_of(graded).largest, 0.02)]


STUDIES: list[Study] = [knudsen_layer]
