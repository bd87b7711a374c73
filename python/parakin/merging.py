"""Merges the runs of a sweep onto common axes, and takes single runs out again.

On merged axes, n runs with different grids hold n times more NaN than values. So a merged
variable keeps each run's own array, and fills in the NaN only for the part that is read.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import xarray
from numpy.typing import NDArray
from xarray.core import indexing

from parakin.results import Array

Index = tuple[int, ...]  # a run's place in a sweep: for each key, the number of its value
Places = NDArray[np.intp]  # where a run's own points lie on a merged axis


def merged_axis(grids: Mapping[Index, Array]) -> tuple[Array, dict[Index, Places]]:
    """The points of all grids, and each run's places. Points that differ by round-off are one."""
    first = next(iter(grids.values()))
    if all(np.array_equal(grid, first) for grid in grids.values()):
        return first, dict.fromkeys(grids, np.arange(len(first)))
    points = np.concatenate(list(grids.values()))
    if points.dtype.kind in "UO":  # names, which keep their order
        names = {name: place for place, name in enumerate(dict.fromkeys(points))}
        own = {run: np.array([names[name] for name in grid]) for run, grid in grids.items()}
        return np.array(list(names)), own
    scales = np.concatenate([np.full(len(g), np.abs(g).max(initial=0)) for g in grids.values()])
    order = np.argsort(points)
    apart = np.diff(points[order]) > 1e-13 * np.minimum(scales[order][1:], scales[order][:-1])
    places = np.zeros(len(points), np.intp)
    places[order[1:]] = np.cumsum(apart)
    _, first_seen = np.unique(places, return_index=True)
    ends = np.cumsum([len(grid) for grid in grids.values()])
    return points[first_seen], dict(zip(grids, np.split(places, ends[:-1])))


class LazyArray(xarray.backends.BackendArray):  # type: ignore[misc]
    """An array of which only the values that are read are computed."""

    shape: Index
    dtype = np.dtype(float)

    def read(self, key: tuple[Any, ...]) -> Array:
        """`key` has a number, a slice or a list of numbers for each axis."""
        raise NotImplementedError

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER, self.read
        )

    def data(self) -> Any:
        """The array in the wrapping that an xarray.Variable takes."""
        return indexing.CopyOnWriteArray(indexing.LazilyIndexedArray(self))


class ScaledArray(LazyArray):
    """A variable times a factor."""

    def __init__(self, variable: xarray.Variable, factor: float) -> None:
        self.shape, self.variable, self.factor = variable.shape, variable.copy(), factor

    def read(self, key: tuple[Any, ...]) -> Array:
        return np.asarray(self.factor * self.variable[key].values, dtype=float)


class MergedArray(LazyArray):
    """One variable of all runs, with NaN where a run has no value. The keys' axes come first."""

    def __init__(self, shape: Index, parts: dict[Index, tuple[Array, list[Places]]]) -> None:
        self.shape, self.parts = shape, parts

    def read(self, key: tuple[Any, ...]) -> Array:
        wanted = [np.arange(size)[each] for size, each in zip(self.shape, key)]
        values = np.full([each.size for each in wanted], np.nan)
        for index, (part, places) in self.parts.items():
            targets, sources = [], []
            for chosen, own, size in zip(wanted, [*np.array(index)[:, None], *places], self.shape):
                source = np.full(size, -1)
                source[own] = np.arange(len(own))
                source = source[chosen.ravel()]
                targets.append(np.flatnonzero(source >= 0))
                sources.append(source[source >= 0])
                if not len(targets[-1]):
                    break
            else:
                values[np.ix_(*targets)] = part[(None,) * len(index)][np.ix_(*sources)]
        return values.reshape([each.size for each in wanted if each.ndim])

    def data(self) -> Any:
        """A NumPy array, or the lazy one if most values would be NaN."""
        if self.size <= 2 * sum(part.size for part, _ in self.parts.values()):
            return self.read((slice(None),) * self.ndim)
        return super().data()


def merge(runs: Mapping[Index, xarray.Dataset], keys: Mapping[str, Any]) -> xarray.Dataset:
    """One Dataset, with a dimension for each key. `keys` maps each key to its values.

    Where runs differ in an axis such as x, the variable has_x tells which points each run has. A
    variable whose axes are not those of an earlier run's gets a number, as state_f_2.
    """
    shape = tuple(len(values) for values in keys.values())
    variables: dict[str, Any] = {}
    places: dict[str, dict[Index, Places]] = {}
    axes = {}
    for axis, like in {a: run[a] for run in runs.values() for a in run.dims}.items():
        points, places[axis] = merged_axis(
            {index: run[axis].values for index, run in runs.items() if axis in run.dims}
        )
        axes[axis] = xarray.Variable(axis, points, like.attrs)
        has = np.full((*shape, len(points)), False)
        for index, own in places[axis].items():
            has[index][own] = True
        if not all(has[index].all() for index in runs):
            variables[f"has_{axis}"] = (*keys, axis), has

    by_name: dict[str, dict[tuple[str, ...], dict[Index, xarray.Variable]]] = {}
    for index, run in runs.items():
        for name in run.data_vars:
            variable = run.variables[name]
            by_name.setdefault(name, {}).setdefault(variable.dims, {})[index] = variable
    for name, by_axes in by_name.items():
        for number, (dims, parts) in enumerate(by_axes.items(), 1):
            array = MergedArray(
                (*shape, *(axes[axis].size for axis in dims)),
                {i: (part.values, [places[a][i] for a in dims]) for i, part in parts.items()},
            )
            attrs = next(iter(parts.values())).attrs
            variables[name if number == 1 else f"{name}_{number}"] = xarray.Variable(
                (*keys, *dims), array.data(), attrs
            )
    return xarray.Dataset(variables, coords={**keys, **axes})


def keys_of(swept: xarray.Dataset) -> Sequence[str]:
    """The dimensions along which the runs lie. A single result has none."""
    return tuple(swept["status"].dims) if "status" in swept else ()


def on_own_grids(run: xarray.Dataset) -> xarray.Dataset:
    """One run of a sweep, without the points and the axes that only other runs have."""
    masks = {axis: f"has_{axis}" for axis in run.dims if f"has_{axis}" in run}
    own = run.isel({axis: np.flatnonzero(run[mask].values) for axis, mask in masks.items()})
    return own.drop_vars(masks.values()).drop_dims([a for a in masks if own.sizes[a] == 0])


def split(swept: xarray.Dataset) -> Iterator[tuple[Index, xarray.Dataset]]:
    """The runs that did not fail, each on its own grids."""
    keys = keys_of(swept)
    for index in np.ndindex(*(swept.sizes[key] for key in keys)):
        run = swept.isel(dict(zip(keys, index)))
        if "status" not in run or run["status"] != "failed":
            yield index, on_own_grids(run)
