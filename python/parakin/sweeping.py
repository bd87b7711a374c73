"""A case for all combinations of some keys' values."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from parakin.cases import Case, Overrides, as_json_types, as_text, source_of
from parakin.datasets import to_dataset
from parakin.errors import InputError, RunError
from parakin.listener import Listener, Progress, warn
from parakin.workers import Outcome, attempt, run_all

if TYPE_CHECKING:
    import xarray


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


def sweep(
    case: Case,
    values: Mapping[str, Iterable[Any]],
    overrides: Overrides = None,
    *,
    workers: int | None = None,
    comm: Any = None,
    progress: bool | Progress = True,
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
    """
    if not values or any(
        isinstance(each, str) or not np.iterable(each) for each in values.values()
    ):
        raise InputError('a sweep needs keys with lists of values, as {"model.knudsen": [0.1, 1]}')
    lists = {key: [as_json_types(value) for value in each] for key, each in values.items()}
    labels = {key: labels_of(key, each) for key, each in lists.items()}
    choices = [dict(zip(lists, choice)) for choice in itertools.product(*lists.values())]
    sources = [source_of(case, overrides).changed(choice) for choice in choices]
    if comm is None:
        outcomes = run_all(sources, workers, Listener(progress))
    else:
        from mpi4py import MPI

        shares = comm.allgather(
            [attempt(each, 1, MPI.COMM_SELF) for each in sources[comm.rank :: comm.size]]
        )
        outcomes = [shares[n % comm.size][n // comm.size] for n in range(len(sources))]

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
