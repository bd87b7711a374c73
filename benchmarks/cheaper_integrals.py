"""The figures of the benchmark for the linearised operator and for held integrals, on one core."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import FULL_LAYOUT, Score, Stopwatch

LINEARISED = "model.collisions=linearised_boltzmann"
SECOND_ORDER = ("mode=kinetic", "kinetic.order=2", "velocity.cells=32", "model.knudsen=0.01")
# Each flow's overrides, and its time.end for 512 steps.
FLOWS = {
    "along x alone": (("boltzmann-sod", "space.cells=8"), 7.5),
    "with a shear": (("boltzmann-sod", "space.cells=4", "initial.velocity=[0, x, 0]"), 15),
    "in 2D": (("scaling/boltzmann-plane", "space.cells=2"), 7.5),
}


def scores(stopwatch: Stopwatch) -> Iterator[Score]:
    """The run with every integral is timed on a sixteenth of its steps, which all cost the same."""
    for flow, (case, end) in FLOWS.items():

        def seconds(part: int, *more: str) -> float:
            clock = f"time={{end: {end / part}, slices: 1, fine_steps: {512 // part}}}"
            timing = stopwatch.timing(*case, *SECOND_ORDER, clock, *more)
            return timing.cost_if_longer(part).total

        every, linearised, in_full, held = stopwatch.least_of_rounds(
            partial(seconds, 16),
            partial(seconds, 1, LINEARISED),
            partial(seconds, 1, LINEARISED, FULL_LAYOUT),
            partial(seconds, 1, "kinetic.integral_every=16"),
        )
        yield Score(f"Linearised, {flow}, against every integral", every / linearised, ">=", 30)
        yield Score("The same in the full layout", every / in_full)
        yield Score(f"An integral every 16 steps, {flow}", every / held, ">=", 8)
