"""The benchmark's figures for mode: steady, at its default tolerance of 1e-5."""

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import Score, Stopwatch, time_kernel
from benchmarks.two_dimensions import cavity_grids
from parakin.errors import ToolError
from parakin.program import UNCHECKED, example, solve
from parakin.results import Array, Result
from parakin.scaling.backends import Local, Simulated
from parakin.scaling.timing import Timing

STEADY = ("mode=steady", "steady={tolerance: 1e-5, max_iterations: 200}")
BOLTZMANN_CAVITY = "scaling/boltzmann-cavity"
FIELDS = ("density", "velocity_x", "velocity_y", "temperature")
NO_LAUNCHER = Local("")


def timing(stopwatch: Stopwatch, name: str, *overrides: str) -> Timing:
    return stopwatch.timing(name, *STEADY, *overrides, backend=NO_LAUNCHER)


def converged(run: Timing) -> Timing:
    if not run.converged:
        raise ToolError(f"a timed run is not steady after {run.iterations} iterations")
    return run


def fastest(runs: Sequence[Timing]) -> Timing:
    return converged(min(runs, key=lambda run: run.total))


def iteration_score(name: str, runs: dict[float, Timing], target: int) -> Score:
    """The most iterations of the runs, which are given by their Knudsen numbers."""
    counts = {key: run.iterations if run.converged else math.inf for key, run in runs.items()}
    detail = ", ".join(f"{count} at ε = {knudsen:g}" for knudsen, count in counts.items())
    return Score(f"Most iterations: {name}", max(counts.values()), "<=", target, detail)


def stream(mach: float) -> tuple[str, ...]:
    """The overrides of square-body, with velocities that hold the stream and its hottest gas."""
    speed = mach * math.sqrt(5 / 3)
    reach = 4.5 * math.sqrt(1 + mach**2 / 3)  # in thermal speeds of the gas brought to rest
    box = [[-reach, reach + speed / 2], [-reach, reach], [-reach, reach]]
    nodes = [2 * math.ceil((upper - lower) / 2.5) for lower, upper in box]
    gas = f"density: 1, velocity: {speed}, temperature: 1"
    return (
        "space.cells=[42,21]",
        f"velocity={{range: {box}, cells: {nodes}}}",
        f"initial={{{gas}}}",
        *(f"space.boundary.{side}={{type: inflow, {gas}}}" for side in ("left", "right", "top")),
    )


def iterations(stopwatch: Stopwatch) -> Iterator[Score]:
    def runs(name: str, grids: Sequence[str], *knudsens: float) -> dict[float, Timing]:
        return {each: timing(stopwatch, name, *grids, f"model.knudsen={each}") for each in knudsens}

    channels = {name: ("space.cells=64",) for name in ("couette", "fourier", "poiseuille")}
    for name, grids in {"cavity": cavity_grids(32, 32), **channels}.items():
        yield iteration_score(name, runs(name, grids, 1e-3, 0.01, 0.1, 1, 10), 30)
    for mach in (2, 5, 10):
        body = runs("square-body", stream(mach), 0.01, 0.1, 1)
        yield iteration_score(f"a body at Mach {mach}", body, 60)


def cavity_cost(stopwatch: Stopwatch) -> Iterator[Score]:
    cells, nodes = 64, 32  # those of the yardstick
    for knudsen in (1, 0.06, 0.007):
        words = (*cavity_grids(cells, nodes), f"model.knudsen={knudsen}")
        steps, runs = zip(
            *(
                (time_kernel("cavity"), timing(stopwatch, "cavity", *words))
                for _ in range(min(3, stopwatch.rounds))
            )
        )
        step, run = 1e-9 * min(steps) * (cells * nodes) ** 2, fastest(runs)
        yield Score(
            f"Cavity on {cells}² cells and {nodes}² nodes at ε = {knudsen:g}, in plain steps",
            run.total / step,
            "<=",
            30,
            f"{run.iterations} iterations in {run.total:.3g} s, of which the set-up takes "
            f"{run.setup:.2g} s and the master {run.phases['fluid'][0]:.2g} s; a step {step:.3g} s",
        )


def distances(result: Result, limit: Result) -> Array:
    """At each time, the distance from the last flow of `limit`, as a part of its variation."""
    flows, last = (np.stack([each[name] for name in FIELDS], axis=1) for each in (result, limit))
    return np.array(abs(flows - last[-1]).max(axis=(1, 2)) / np.ptp(last[-1], axis=1).max())


def time_to_march(stopwatch: Stopwatch, name: str, end: float) -> tuple[float, float]:
    """The true error of the steady mode, and the last t at which a march is further off.

    The march's flow at `end` stands for its limit.
    """

    def result(*overrides: str) -> Result:
        return solve(
            example(name), next(stopwatch.files).with_suffix(".h5"), (UNCHECKED, *overrides)
        )

    error = distances(result(*STEADY), result(*STEADY, "steady.tolerance=1e-8"))[-1]
    march = result("mode=kinetic", "kinetic.order=2", f"time={{end: {end}, slices: {4 * end}}}")
    needed = march["t"][np.flatnonzero(distances(march, march) > error)[-1]]
    if needed > 0.85 * end:
        raise ToolError(f"the march of {name} is too far from its limit at t = {end}")
    return float(error), float(needed)


def against_marching(stopwatch: Stopwatch, name: str, end: float) -> Iterator[Score]:
    """The march is timed up to t = 1, since all its steps cost the same."""

    def launched(*overrides: str) -> tuple[Timing, float]:
        """A run, and the seconds of its launch and its output."""
        start = time.perf_counter()
        run = stopwatch.timing(name, *overrides, backend=NO_LAUNCHER)
        return run, time.perf_counter() - start - run.total

    error, needed = time_to_march(stopwatch, name, end)
    short = ("mode=kinetic", "kinetic.order=2", "time={end: 1, slices: 1}")
    rounds = [(*launched(*STEADY), *launched(*short)) for _ in range(stopwatch.rounds)]
    runs, launches, marches, march_launches = zip(*rounds)
    run, march = fastest(runs), fastest(marches).cost_if_longer(needed)
    yield Score(
        f"{name}, against marching to the same error",
        march.total / run.total,
        ">=",
        20,
        f"{run.total:.3g} s against {march.total:.3g} s to t = {needed:g}, for an error of "
        f"{error:.1e}; the set-ups take {run.setup:.2g} s and {march.setup:.2g} s of that",
    )
    yield Score("The same, without the set-up", (march.total - march.setup) / run.steps.sum())
    yield Score(
        "The same, from launch to exit",
        (march.total + min(march_launches)) / (run.total + min(launches)),
    )


def growth(stopwatch: Stopwatch) -> Iterator[Score]:
    """In a dense gas the master merges no cells, so its factors are the largest."""

    def measure(cells: int, knudsen: float, rounds: int) -> tuple[float, Timing]:
        words = (*STEADY, *cavity_grids(cells, 32), f"model.knudsen={knudsen}")
        peaks, runs = zip(*(stopwatch.peak_megabytes(1, "cavity", words) for _ in range(rounds)))
        return min(peaks), fastest(runs)

    for knudsen in (0.06, 1e-3):
        (small_peak, small), (large_peak, large) = (
            measure(cells, knudsen, min(2, stopwatch.rounds)) for cells in (40, 126)
        )
        yield Score(
            f"Time for ten times the cells, at ε = {knudsen:g}",
            large.total / small.total,
            "<=",
            20,
            f"{large.iterations} iterations in {large.total:.3g} s on 126², against "
            f"{small.iterations} in {small.total:.3g} s on 40²",
        )
        detail = f"{large_peak:.0f} MB against {small_peak:.0f} MB"
        yield Score("The same for the memory", large_peak / small_peak, "<=", 14, detail)


def copies_of_f(stopwatch: Stopwatch) -> Score:
    """The factors do not depend on the nodes, so more nodes add only to the rest."""
    cells, few, many = 64, 16, 32
    small, large = (
        stopwatch.peak_megabytes(1, "cavity", (*STEADY, *cavity_grids(cells, nodes)))[0]
        for nodes in (few, many)
    )
    added = 2 * 8 * cells**2 * (many**2 - few**2) / 1e6  # two sums over vz, in doubles
    detail = f"{large - small:.0f} MB more for {added:.0f} MB more of f"
    return Score(
        "Memory besides the factors, in copies of f", (large - small) / added, "<=", 10, detail
    )


def two_ranks(stopwatch: Stopwatch) -> Score:
    def seconds(ranks: int, threads: int, file: Path | None = None) -> float:
        backend = NO_LAUNCHER if ranks == 1 else Local()  # mpirun would bind both runs to one core
        run = stopwatch.timing(
            BOLTZMANN_CAVITY,
            "space.cells=16",
            ranks=ranks,
            threads=threads,
            backend=backend,
            file=file,
        )
        return converged(run).total

    separate, split = stopwatch.least_of_rounds(
        partial(stopwatch.side_by_side, seconds), partial(seconds, 2, 1), at_most=3
    )
    detail = f"{split:.3g} s against {separate:.3g} s"
    name = "Boltzmann on two ranks, against two separate runs"
    return Score(name, separate / split, ">=", 0.85, detail)


def speed(stopwatch: Stopwatch) -> Iterator[Score]:
    yield from iterations(stopwatch)
    yield from cavity_cost(stopwatch)
    yield from against_marching(stopwatch, "boltzmann-couette", end=12)
    yield from against_marching(stopwatch, "boltzmann-fourier", end=14)
    yield from growth(stopwatch)
    yield copies_of_f(stopwatch)
    yield two_ranks(stopwatch)


def strong_scaling(stopwatch: Stopwatch) -> Iterator[Score]:
    """Whole runs with the real kernels, down to the smallest blocks of order 2, of 2 × 2 cells."""

    def simulate(ranks: int) -> Timing:
        return stopwatch.timing(BOLTZMANN_CAVITY, ranks=ranks, backend=Simulated(real_up_to=ranks))

    alone = fastest([simulate(1) for _ in range(min(2, stopwatch.rounds))])
    for ranks in (1, 4, 16, 64, 256):
        run = converged(simulate(ranks)) if ranks > 1 else alone
        yield Score(
            f"Steady Boltzmann cavity on {ranks} ranks, against one",
            alone.total / run.total,
            detail=f"simulated; {run.iterations} iterations in {run.total:.3g} s, of which the "
            f"set-up takes {run.setup:.2g} s, the master {run.phases['fluid'][0]:.2g} s, and "
            f"collisions and sweeps with their messages {run.phases['kinetic'].mean():.3g} s",
        )


def master_limit(stopwatch: Stopwatch) -> Iterator[Score]:
    """The ranks on which an even share of the work on f would take as long as the master."""
    for knudsen in (0.1, 0.01, 1e-3):
        run = converged(timing(stopwatch, BOLTZMANN_CAVITY, f"model.knudsen={knudsen}"))
        master = run.phases["fluid"][0]
        yield Score(
            f"Ranks from which the master takes over, at ε = {knudsen:g}",
            (run.steps.sum() - master) / master,
            detail=f"on one rank it has {master:.2g} s of {run.steps.sum():.3g} s, "
            f"in {run.iterations} iterations",
        )
