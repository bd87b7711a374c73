"""A case for all combinations of some keys' values."""

from __future__ import annotations

import functools
import itertools
import math
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from parakin.cases import UNWRITTEN, Case, Overrides, as_json_types, as_text, source_of
from parakin.datasets import Outcome, to_dataset
from parakin.errors import InputError, RunError
from parakin.listener import Listener, Progress, warn
from parakin.warm_starts import Task, can_start, steady_case
from parakin.workers import attempt, count_cores, run_all

if TYPE_CHECKING:
    import xarray

# The most runs that wait for each other. Short chains let the workers end together.
LONGEST_CHAIN = 6


def labels_of(key: str, values: list[Any]) -> list[Any]:
    """The coordinate of a swept key: its values if all are numbers, and otherwise their texts."""
    numbers = all(isinstance(value, (int, float)) for value in values)
    labels = values if numbers else [as_text(value) for value in values]
    if not labels or len(set(labels)) < len(labels):
        raise InputError(f"{key}: a sweep needs a list of different values, not {labels}")
    return labels


def merge_outcomes(outcomes: Sequence[Outcome], labels: dict[str, list[Any]]) -> xarray.Dataset:
    """The runs' results on merged grids, and the variables that describe each run."""
    from parakin.merging import merge

    results = {
        n: to_dataset(each) for n, each in enumerate(outcomes) if not isinstance(each, Exception)
    }
    shape = [len(values) for values in labels.values()]
    data = merge({i: results[n] for n, i in enumerate(np.ndindex(*shape)) if n in results}, labels)
    for name, missing in (("status", "failed"), ("iterations", 0), ("warnings", ""), ("input", "")):
        column = [results[n].attrs[name] if n in results else missing for n in range(len(outcomes))]
        data[name] = list(labels), np.reshape(column, shape)
    errors = ["" if n in results else str(each) for n, each in enumerate(outcomes)]
    data["error"] = list(labels), np.reshape(errors, shape)
    return data


def winding_order(shape: Sequence[int]) -> list[int]:
    """The runs' numbers, in an order in which each step changes one key to its next value."""
    order = np.zeros(1, int)
    for size in shape:
        rows = order[:, None] * size + np.arange(size)
        rows[1::2] = rows[1::2, ::-1]
        order = rows.ravel()
    return [int(n) for n in order]


def are_near(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    """Whether no swept number changes by much over tenfold. A far stronger flow is a bad start."""
    return all(
        math.isclose(a, b, rel_tol=0.91)
        for a, b in zip(first.values(), second.values())
        if isinstance(a, (int, float)) and isinstance(b, (int, float))
    )


def chains_of(
    tasks: Sequence[Task], choices: Sequence[Mapping[str, Any]], shape: Sequence[int], workers: int
) -> list[list[int]]:
    """The runs' numbers, in chains along which each run starts from the one before.

    Every worker gets a chain. The chains depend on no timing, so a sweep repeats its bits.
    """
    pieces = workers * math.ceil(len(tasks) / (workers * LONGEST_CHAIN))
    chains = []
    for piece in np.array_split(winding_order(shape), pieces):
        before = None
        for n in piece.tolist():
            if (
                before is None
                or not are_near(choices[before], choices[n])
                or not can_start(tasks[before].case, tasks[n].case)
            ):
                chains.append([n])
            else:
                chains[-1].append(n)
            before = n
    return sorted(chains, key=lambda chain: (-len(chain), chain))


def linked(chain: Sequence[Task], file: Path) -> list[Task]:
    """The tasks, each of which leaves its state in one file for the next."""
    return [
        task._replace(start=file if n > 0 else None, leaves=file if n + 1 < len(chain) else None)
        for n, task in enumerate(chain)
    ]


def run_on_ranks(chains: Sequence[Sequence[Task]], comm: Any) -> list[list[Outcome]]:
    """As `run_all`, with the ranks of a communicator in place of workers."""
    from mpi4py import MPI

    run = functools.partial(attempt, threads=1, comm=MPI.COMM_SELF)
    own = [[task.solve(run) for task in chain] for chain in chains[comm.rank :: comm.size]]
    shares = comm.allgather(own)
    return [shares[n % comm.size][n // comm.size] for n in range(len(chains))]


def sweep(
    case: Case,
    values: Mapping[str, Iterable[Any]],
    overrides: Overrides = None,
    *,
    workers: int | None = None,
    comm: Any = None,
    progress: bool | Progress = True,
    warm_starts: bool = True,
) -> xarray.Dataset:
    """Runs every combination of `values`, and gives one Dataset with a dimension for each key.

    A run that fails is a warning and has NaN; only if all fail is the first error raised. The
    variables status, iterations, warnings, input and error describe each run. No result file or
    checkpoint is written. Grids that differ are merged, with NaN where a run has no value; `last`
    and `pick` give each run's own times and grids back.

    Args:
        case, overrides: As for `run`.
        values: Such as {"model.knudsen": [0.01, 0.1, 1]}.
        workers: The processes that run at once. The default is one for each core.
        comm: An mpi4py communicator, whose ranks then share the runs in place of workers.
        progress: As for `run`.
        warm_starts: Whether a steady run starts from its neighbour's result, where that
            gives the same flow to the tolerance. If False, each run has the bits of `run`.
    """
    if not values or any(
        isinstance(each, str) or not np.iterable(each) for each in values.values()
    ):
        raise InputError('a sweep needs keys with lists of values, as {"model.knudsen": [0.1, 1]}')
    lists = {key: [as_json_types(value) for value in each] for key, each in values.items()}
    labels = {key: labels_of(key, each) for key, each in lists.items()}
    choices = [dict(zip(lists, choice)) for choice in itertools.product(*lists.values())]
    sources = [source_of(case, overrides).changed(each).changed(UNWRITTEN) for each in choices]
    tasks = [Task(source, steady_case(source) if warm_starts else None) for source in sources]
    at_once = max(1, workers or count_cores()) if comm is None else comm.size
    numbers = chains_of(tasks, choices, [len(each) for each in lists.values()], at_once)
    with tempfile.TemporaryDirectory() as folder:
        chains = [
            linked([tasks[n] for n in each], Path(folder, f"{each[0]}.h5")) for each in numbers
        ]
        if comm is None:
            by_chain = run_all(chains, workers, Listener(progress))
        else:
            by_chain = run_on_ranks(chains, comm)
    by_number = dict(zip(itertools.chain(*numbers), itertools.chain(*by_chain)))
    outcomes = [by_number[n] for n in range(len(tasks))]

    errors = [each for each in outcomes if isinstance(each, Exception)]
    if len(errors) == len(outcomes):
        raise errors[0]
    for choice, each in zip(choices, outcomes if comm is None or comm.rank == 0 else ()):
        messages = (
            [f"failed: {each}"]
            if isinstance(each, Exception)
            else each["attributes"]["warnings"].splitlines()
        )
        for message in messages:
            warn(f"{', '.join(f'{k}={as_text(v)}' for k, v in choice.items())}: {message}")
    return merge_outcomes(outcomes, labels)


def pick(swept: xarray.Dataset, values: Mapping[str, Any]) -> xarray.Dataset:
    """One run of a sweep, at its own times and on its own grids.

    Args:
        values: One for each key of the sweep, as {"space.cells": 64}.
    """
    from parakin.merging import keys_of, on_own_grids

    if set(values) != set(keys_of(swept)):
        raise InputError(f"give one value for each key of the sweep: {', '.join(keys_of(swept))}")
    index = {}
    for key, value in values.items():
        labels = swept[key].values.tolist()
        label = as_text(value) if isinstance(labels[0], str) else as_json_types(value)
        if label not in labels:
            raise InputError(f"{key}: the sweep has {labels}, and not {label}")
        index[key] = labels.index(label)
    run = swept.isel(index)
    if run["status"] == "failed":
        raise RunError(f"this run failed: {run['error'].item()}")
    return on_own_grids(run).compute()


def last(swept: xarray.Dataset) -> xarray.Dataset:
    """Each run of a sweep at its own last time, which is the coordinate t. A failed run has NaN."""
    from parakin.merging import keys_of, merge, split

    keys = keys_of(swept)
    labels = swept.drop_dims([axis for axis in swept.dims if axis not in keys])
    ends = {
        index: run.drop_vars(labels.variables).isel(t=-1).reset_coords("t")
        for index, run in split(swept)
        if "t" in run.dims
    }
    if not ends:
        raise InputError("no run has a time here; give last a sweep with its dimension t")
    merged = merge(ends, {key: swept.variables[key] for key in keys})
    return merged.set_coords("t").merge(labels).assign_attrs(swept.attrs)
