"""A result as an xarray Dataset, whether it comes from memory or from a file."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Union

import h5py

from parakin.errors import InputError, RunError, ToolError
from parakin.results import Array, Result

if TYPE_CHECKING:
    import xarray


class Contents(TypedDict):
    """All that a result holds, in plain arrays. The axis mark is T, X, Y or empty."""

    arrays: dict[str, tuple[Array, list[str], str]]  # by path: values, dimension scales, axis mark
    attributes: dict[str, Any]


Outcome = Union[Contents, InputError, RunError]


def variable_name(path: str) -> str:
    return path.strip("/").replace("/", "_")


def to_dataset(contents: Contents) -> xarray.Dataset:
    """A group's members get its name in front: /boundary/mass_flux is boundary_mass_flux."""
    import xarray

    return xarray.Dataset(
        {
            variable_name(path): (
                [variable_name(scale) for scale in scales or [path]],
                values,
                {"axis": axis} if axis else {},
            )
            for path, (values, scales, axis) in sorted(contents["arrays"].items())
        },
        attrs=dict(sorted(contents["attributes"].items())),
    )


def decimal_time(time: float, start: float) -> float:
    """The decimal of up to 12 digits that a time misses only by round-off, or else the time."""
    if time == start:
        return time
    scale = abs(start) + abs(time)
    decimal = round(time, max(0, 12 - math.ceil(math.log10(scale)))) + 0.0  # never −0
    return decimal if abs(decimal - time) <= 4 * sys.float_info.epsilon * scale else time


def round_times(contents: Contents, clock: Array) -> None:
    """Rounds times to the decimals meant. Version 0.1 wrote 0.7 / 7 as 0.09999999999999999."""
    ended_early = contents["attributes"]["status"] in ("steady", "partial")
    start, end = float(clock[0]), None if ended_early else clock[-1]
    for path, (times, _, _) in contents["arrays"].items():
        if path == "/t" or path.endswith("/time"):
            times[:] = [t if t == end else decimal_time(t, start) for t in times.tolist()]


def read(path: str | os.PathLike[str], without: Sequence[str] = ()) -> Contents:
    try:
        result = Result(os.fspath(path))
    except ToolError as error:
        raise InputError(str(error)) from None
    attributes = {
        name: getattr(value, "item", lambda: value)() for name, value in result.attrs.items()
    }
    contents: Contents = {"arrays": {}, "attributes": attributes}

    def take(name: str, member: Any) -> None:
        if isinstance(member, h5py.Dataset) and name.split("/")[0] not in without:
            scales = [axis[0].name for axis in member.dims if len(axis)]
            contents["arrays"]["/" + name] = (
                member[()] if member.dtype.kind != "O" else member.asstr()[()].astype(str),
                scales,
                member.attrs.get("axis", b"").decode(),
            )

    with result.file:
        result.file.visititems(take)
        round_times(contents, result["t"])
    return contents


def open(path: str | os.PathLike[str], *, without: Sequence[str] = ()) -> xarray.Dataset:
    """Reads a result of any release into memory, as `run` would give it, and closes the file.

    `without` names groups to leave out, such as ["distribution", "state"], which can be large.
    """
    return to_dataset(read(path, [without] if isinstance(without, str) else without))
