"""The benchmark's figures for accuracy.check: the time and the memory that it adds to a run."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from benchmarks.measuring import FULL_LAYOUT, Score, Stopwatch
from parakin.program import example, solve
from parakin.scaling.backends import Simulated

CHECKED = "accuracy.check=true"
MARCH, ORDER_2 = "mode=kinetic", "kinetic.order=2"
# Runs of over a second: the example, its changes, and the most that the check may add to its time.
RUNS = {
    "1D march": ("stokes-layer", ("space.cells=128",), 0.8),
    "1D march, many cells": ("sod", (MARCH, ORDER_2, "space.cells=1200"), 0.8),
    "1D march, too few cells": (
        "sod",
        (MARCH, "velocity.cells.0=2000", "time.fine_steps=1600"),
        0.8,
    ),
    "1D plasma": ("two-stream", (), 0.8),
    "1D full layout": ("sod", (MARCH, FULL_LAYOUT, "space.cells=250"), 0.8),
    "1D Boltzmann, parareal": ("boltzmann-sod", (), 0.8),
    "1D steady": ("argon-shock", ("space.cells=4000",), 0.6),
    "1D steady, many nodes": ("poiseuille", ("space.cells=200", "velocity.cells.0=12000"), 0.6),
    "1D steady, Boltzmann": ("boltzmann-shock", ("space.cells=160",), 0.6),
    "2D march": ("quadrants", (), 0.6),
    "2D march, rays": ("quadrants", ("velocity.cells=14", "space.cells=64", "time.end=0.4"), 0.6),
    "2D march, a body": ("spinning-body", (MARCH,), 0.6),
    "2D parareal": ("vortex", ("space.cells=32",), 0.6),
    "2D steady": ("cavity", ("space.cells=64", "velocity.cells=[32,32,12]"), 0.6),
    "2D steady, dense": ("ghia-cavity", ("space.cells=80",), 0.6),
    "2D steady, a wing": ("wing", (), 0.6),
    "2D steady, a jet": ("slit", (), 0.6),
    "2D steady, hypersonic": ("hypersonic-cylinder", (), 0.6),
}


def times(stopwatch: Stopwatch) -> Iterator[Score]:
    for title, (name, changes, most) in RUNS.items():
        samples = []
        for _ in range(min(stopwatch.rounds, 3)):
            result = solve(example(name), next(stopwatch.files).with_suffix(".h5"), changes)
            samples.append([result[f"timing/{part}"].max() for part in ("total", "check")])
        run, check = np.min(samples, axis=0)
        detail = f"{check:.3g} s after {run:.3g} s"
        yield Score(f"The check over the run: {title}", check / run, "<=", most, detail)


def memory(stopwatch: Stopwatch) -> Iterator[Score]:
    for title in ("1D full layout", "1D steady, many nodes", "2D march", "2D steady, a wing"):
        name, changes, _ = RUNS[title]
        plain, _ = stopwatch.peak_megabytes(1, name, changes)
        checked, _ = stopwatch.peak_megabytes(1, name, (*changes, CHECKED))
        detail = f"{checked:.0f} MB against {plain:.0f} MB"
        yield Score(f"Peak memory with the check: {title}", checked / plain, "<=", 1.02, detail)


def after_parareal(stopwatch: Stopwatch) -> Iterator[Score]:
    """Each companion is simulated as a run of mode: kinetic, on the ranks that it would have."""

    def score(
        title: str, case: Sequence[str], split: tuple[int, int], *companions: Sequence[str]
    ) -> Score:
        def seconds(ranks: int, *changes: str) -> float:
            return stopwatch.timing(*case, *changes, ranks=ranks, backend=Simulated()).total

        space, time = split
        parareal = seconds(space * time, f"space.ranks={space}")
        check = sum(
            stopwatch.least_of_rounds(
                *(partial(seconds, int(ranks), MARCH, *changes) for ranks, *changes in companions),
                at_most=2,
            )
        )
        detail = f"simulated; {check:.3g} s after {parareal:.3g} s"
        return Score(f"The check over parareal: {title}", check / parareal, "<=", 0.8, detail)

    def companion(ranks: int, cells: int, steps: int, nodes: int, *more: str) -> list[str]:
        clock = (f"time.fine_steps={steps}", "time.slices=16")
        return [str(ranks), f"space.cells={cells}", f"velocity.cells.0={nodes}", *clock, *more]

    shakhov = ("model.collisions=shakhov", "parareal=null", "kinetic.integral=null")
    yield score(
        "hard spheres on 32 × 48 ranks",
        ("scaling/boltzmann-cluster",),
        (48, 32),
        *(companion(48 // n, 48 // n, 256 // n, 32, *shakhov) for n in (1, 2, 4)),
        companion(24, 24, 128, 48, *shakhov),
    )
    yield score(
        "BGK on 32 × 4 ranks",
        ("sod", "model.knudsen=1e-4", "space.cells=1024", "time.fine_steps=2400"),
        (4, 32),
        companion(32, 256, 600, 32),
        companion(16, 128, 300, 32),
        companion(32, 256, 600, 48),
    )
