"""Estimates the errors due to the grids in x, v and t, by running a case again on finer ones."""

from __future__ import annotations

import argparse
import functools
import math
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from parakin.cases import UNWRITTEN, Case, Overrides, Source, as_text, source_of
from parakin.datasets import Outcome, to_dataset, variable_name
from parakin.errors import InputError, RunError
from parakin.listener import Listener, Progress
from parakin.results import MOMENTS, Array
from parakin.round_off import (
    Norm,
    marching_noise,
    nudged_grids,
    repeats,
    round_off_in,
    steady_noise,
)
from parakin.running import SOLVER_LOCK, grids, solve
from parakin.warm_starts import Task, can_start, steady_case
from parakin.workers import SilentListener, run_all

if TYPE_CHECKING:
    import xarray

    from parakin._core import Grids

Quantities = Mapping[str, Callable[["xarray.Dataset"], Any]]

# The order of the sums over v would be 2, but beside a wall they converge a little more slowly.
ORDER_IN_V = 1.8
# The loosest tolerance of a steady run. Its error is then far below that of any affordable grid.
STEADY_TOLERANCE = 1e-7
# The finer runs save no f.
UNSAVED = {"output.distribution": None, "output.marginal": None}
HOLD = "kinetic.integral_every"


@dataclass(frozen=True)
class Refinement:
    """The errors that `refine` found. Printing a Refinement gives a table."""

    result: xarray.Dataset  #: The run on the given grids.
    errors: xarray.Dataset  #: Each quantity's error along grid: x, v, any t and integral, all.
    relative: xarray.Dataset  #: Each error over the size of its quantity.
    finer: dict[str, dict[str, Any]]  #: For each grid, the overrides that refine it.
    round_off: tuple[str, ...] = ()  #: The quantities that are mere round-off; `relative` has 0.

    @property
    def grid(self) -> str:
        """The grid to refine, which is the one with the largest relative error."""
        return str(self.relative.drop_sel(grid="all").to_array().max("variable").idxmax().item())

    def __str__(self) -> str:
        width = max(len(str(name)) for name in self.relative)
        grid_names = [*self.finer, "all"]
        columns = [max(11, len(f" due to {grid}")) for grid in grid_names]
        lines = [
            " " * width + "".join(f"{'due to ' + g:>{n}}" for g, n in zip(grid_names, columns))
        ]
        for name, errors in self.relative.items():
            row = "".join(f"{error:{n}.3%}" for error, n in zip(errors.values, columns))
            lines.append(f"{name:{width}}{'  round-off' if name in self.round_off else row}")
        if len(self.round_off) == len(self.relative):
            return "\n".join([*lines, "No grid changes these by more than round-off."])
        words = (f"{k}={as_text(v).replace(' ', '')}" for k, v in self.finer[self.grid].items())
        return "\n".join(
            [*lines, f"The largest error is due to {self.grid}. To refine it: {' '.join(words)}"]
        )


def finer_grids(given: Grids, slices: int) -> dict[str, dict[str, Any]]:
    """The overrides that halve each grid's cells or steps. The velocity box grows by 25% too.

    A steady run has no slices, and no grid in t. Held integrals are one more grid. On the shorter
    steps they are held for as long a time as before.
    """
    cells = [2 * count for count in given["cells"]]
    in_x = {"space.cells": cells if len(cells) > 1 else cells[0]}
    in_t = {"time.fine_steps": 2 * slices * round(given["steps_per_slice"])}
    if given["fluid"]:
        return {"x": in_x, "t": {**in_t, "fluid.cfl": given["fluid_cfl"] / 2}}
    axes = given["velocities"]
    in_v = {
        "velocity.range": [
            [low - (high - low) / 8, high + (high - low) / 8] for low, high, _ in axes
        ],
        "velocity.cells": [2 * math.ceil(1.25 * count) for _, _, count in axes],
    }
    if not slices:
        return {"x": in_x, "v": in_v}
    if given["integral_every"] == 1:
        return {"x": in_x, "v": in_v, "t": in_t}
    in_t[HOLD] = 2 * given["integral_every"]
    return {"x": in_x, "v": in_v, "t": in_t, "integral": {HOLD: 1}}


def error_factor(order: float) -> float:
    """From the change that a grid of twice the cells makes, to the error on the given one."""
    from parakin import _core

    return _core.richardson_factor(0.5, order)


def mean_size(values: Array, weights: Array | float = 1.0) -> float:
    """The mean without NaN, which marks the cells of bodies."""
    return float(np.nansum(np.abs(values) * weights) / np.sum(~np.isnan(values) * weights))


@dataclass(frozen=True)
class Study:
    """The runs from which the errors follow."""

    result: xarray.Dataset  # on the given grids
    runs: dict[str, xarray.Dataset]  # for each grid, the run that refines it
    noise: float  # the level of the runs' round-off, in natural units
    # Whether a quantity, with its values, its norm and its size, is real though below the noise.
    is_real: Callable[[Callable[[xarray.Dataset], Any], Array, Norm, float], bool]


def result_of(outcome: Outcome, context: str = "") -> xarray.Dataset:
    if isinstance(outcome, Exception):
        raise type(outcome)(f"{context}{outcome}")
    return to_dataset(outcome)


def refined_runs(
    tasks: dict[str, Task], workers: int | None, listener: Listener
) -> dict[str, xarray.Dataset]:
    outcomes = run_all([[task] for task in tasks.values()], workers, listener)
    return {
        grid: result_of(outcome, f"with a finer grid in {grid}: ")
        for grid, (outcome,) in zip(tasks, outcomes)
    }


def march(source: Source, given: Grids, workers: int | None, listener: Listener) -> Study:
    """All finer runs take the shorter time steps.

    So the runs that refine x or v differ from the run that refines t in just one grid. Only the run
    that holds no integral keeps the given steps, since it is by far the dearest.
    """
    source = source.changed({"mode": "fluid" if given["fluid"] else "kinetic"})
    result = to_dataset(solve(source, listener))
    slices = (result.sizes["t"] - 1) // result.attrs["samples"]
    if result.attrs["status"] == "steady":
        source = source.changed({"time.end": result.t[-1], "time.slices": slices})
    source = source.changed({"time.steady": None, **UNSAVED})
    finer = finer_grids(given, slices)
    tasks = {grid: Task(source.changed(finer["t"]).changed(each)) for grid, each in finer.items()}
    if "integral" in finer:
        tasks["integral"] = Task(source.changed(finer["integral"]))

    @functools.cache
    def nudged_results() -> list[xarray.Dataset]:
        """The nudged runs, with the first run's times, by which a quantity may select."""
        return [
            to_dataset(solve(source.changed(each), SilentListener(False))).assign_coords(t=result.t)
            for each in nudged_grids(given, result)
        ]

    return Study(
        result,
        refined_runs(tasks, workers, listener),
        marching_noise(2 * slices * given["steps_per_slice"]),
        lambda take, values, norm, size: repeats(values, norm, size, map(take, nudged_results())),
    )


def solve_steadily(
    source: Source, given: Grids, tolerance: float, workers: int | None, listener: Listener
) -> Study:
    """The runs aim for a tighter tolerance than the given one, and must reach the given one."""

    def distance_left(run: xarray.Dataset, grids_used: str) -> float:
        aim = min(tolerance, STEADY_TOLERANCE)
        if run.attrs["status"] == "steady":
            return aim
        left = float(run["convergence_estimated_error"][-1])
        if left <= tolerance:
            return max(aim, left)
        raise RunError(
            f"with {grids_used}: after {run.attrs['iterations']} iterations the flow is still "
            f"{left:.2g} from its steady state, which would hide the grids' errors; raise "
            "steady.max_iterations"
        )

    source = source.changed({"steady.tolerance": min(tolerance, STEADY_TOLERANCE)})
    case = steady_case(source)
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder, "given.h5")
        result = result_of(Task(source, case, leaves=state).solve(lambda s: solve(s, listener)))
        left = [distance_left(result, "the given grids")]
        tasks = {}
        for grid, overrides in finer_grids(given, 0).items():
            finer = source.changed({**overrides, **UNSAVED})
            tasks[grid] = Task(finer, steady_case(finer))
            if can_start(case, tasks[grid].case):
                tasks[grid] = tasks[grid]._replace(start=Path(folder, f"{grid}.h5"))
                Path(folder, f"{grid}.h5").symlink_to(state)  # a task removes its start
        runs = refined_runs(tasks, workers, listener)
    left += [distance_left(run, f"a finer grid in {grid}") for grid, run in runs.items()]
    return Study(result, runs, steady_noise(result, max(left)), lambda *_: False)


class Compared(NamedTuple):
    """A quantity in all runs of a study."""

    first: Array  # on the given grids
    finer: dict[str, Array]  # for each grid, in the run that refines it
    norm: Norm
    scale: float  # of which its errors are given as parts; infinite if it is mere round-off


def compare_own(study: Study, name: str, take: Callable[[xarray.Dataset], Any]) -> Compared:
    """A quantity of the user's own is judged against its size."""
    first = np.asarray(take(study.result))
    finer = {grid: np.asarray(take(run)) for grid, run in study.runs.items()}
    if any(each.shape != first.shape for each in finer.values()):
        raise InputError(f"the quantity {name} changes its shape with the grids; take a mean")
    size = mean_size(first)
    change = max(mean_size(each - first) for each in finer.values())
    # Round-off differs from grid to grid, so what every run reproduces is real, however small.
    if change >= size / 4:
        noise = round_off_in(take, mean_size, study.result, study.noise)
        if size <= noise < change:  # it is 0 only on the given grids
            size = max(mean_size(each) for each in (first, *finer.values()))
        elif change <= noise and not (size and study.is_real(take, first, mean_size, size)):
            size = math.inf
    return Compared(first, finer, mean_size, size)


def compare_as_checked(study: Study, sources: Sequence[Source]) -> dict[str, Compared]:
    """The quantities of accuracy.check on its scales, but for those that the flow does not have.

    `sources` are those of the study's first run and of its finer ones.
    """
    from parakin import _core

    def reader(run: xarray.Dataset) -> Callable[[str], Array]:
        return lambda path: np.asarray(run[variable_name(path)].values[-1])

    with SOLVER_LOCK:
        runs = [study.result, *study.runs.values()]
        judged = _core.judged_quantities(list(zip(sources, map(reader, runs))))
    names = [name for name, each in judged.items() if each["size"] >= each["scale"] / 100]
    return {
        variable_name(name): Compared(
            judged[name]["values"][0],
            dict(zip(study.runs, judged[name]["values"][1:])),
            functools.partial(mean_size, weights=judged[name]["weights"]),
            judged[name]["scale"] if names else math.inf,
        )
        for name in names or MOMENTS
    }


def refine(
    case: Case,
    overrides: Overrides = None,
    *,
    quantities: Quantities | None = None,
    workers: int | None = None,
    progress: bool | Progress = True,
) -> Refinement:
    """Runs a case, and again with each of x, v and t twice as fine; the changes give the errors.

    The runs are serial in time and write no file. The finer runs end when the first did, so the
    distance from a steady state is not among the errors. A case in `mode: steady` has no grid in t,
    and is solved to a tolerance of 1e-7 or less. With kinetic.integral_every, one more run takes
    every integral, and gives the error due to `integral`.

    Args:
        case, overrides, progress: As for `run`.
        quantities: Functions by name, each of which takes a result to a number or to an array that
            does not grow with the grids. The error of an array is its mean size. The default is
            what accuracy.check judges, at the final time.
        workers: As for `sweep`.
    """
    import xarray

    source, listener = source_of(case, overrides), Listener(progress)
    source = source.changed({**UNWRITTEN, "space.ranks": None, "accuracy.check": False})
    given = grids(source)
    if steady := steady_case(source):
        study = solve_steadily(source, given, steady["tolerance"], workers, listener)
    else:
        study = march(source, given, workers, listener)
    result, finer = study.result, finer_grids(given, 0 if steady else given["slices"])

    if quantities:
        compared = {name: compare_own(study, name, take) for name, take in quantities.items()}
    else:
        sources = [source, *(source.changed(finer[grid]) for grid in study.runs)]
        compared = compare_as_checked(study, sources)

    errors, relative = (xarray.Dataset(coords={"grid": [*finer, "all"]}) for _ in range(2))
    factors = {"v": error_factor(ORDER_IN_V), "integral": 1.0}
    for name, (first, values, norm, scale) in compared.items():
        signed = [
            factors.get(grid, error_factor(given["order"]))
            * (each - (values.get("t", first) if grid in ("x", "v") else first))
            for grid, each in values.items()
        ]
        errors[name] = "grid", [norm(each) for each in (*signed, np.sum(signed, axis=0))]
        relative[name] = errors[name] / scale
    round_off = tuple(name for name, each in compared.items() if math.isinf(each.scale))
    return Refinement(result, errors, relative, finer, round_off)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", metavar="INPUT")
    parser.add_argument("overrides", metavar="KEY=VALUE", nargs="*")
    arguments = parser.parse_args()
    print(refine(arguments.input, arguments.overrides))
