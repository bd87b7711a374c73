"""A result as an xarray Dataset, whether it comes from memory or from a file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict

import h5py

from parakin.errors import InputError, ToolError
from parakin.results import Array, Result

if TYPE_CHECKING:
    import xarray


class Contents(TypedDict):
    arrays: dict[str, tuple[Array, list[str], str]]  # by path: the values, their scales, their axis
    attributes: dict[str, Any]


def flat(path: str) -> str:
    return path.strip("/").replace("/", "_")


def to_dataset(contents: Contents) -> xarray.Dataset:
    """A group's members get its name in front: /boundary/mass_flux is boundary_mass_flux."""
    import xarray

    return xarray.Dataset(
        {
            flat(path): (
                [flat(scale) for scale in scales or [path]],
                values,
                {"axis": axis} if axis else {},
            )
            for path, (values, scales, axis) in sorted(contents["arrays"].items())
        },
        attrs=dict(sorted(contents["attributes"].items())),
    )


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
                member[()],
                scales,
                member.attrs.get("axis", b"").decode(),
            )

    with result.file:
        result.file.visititems(take)
    return contents


def open(path: str | os.PathLike[str], *, without: Sequence[str] = ()) -> xarray.Dataset:
    """Reads a result of any release into memory, as `run` would give it, and closes the file.

    `without` names groups to leave out, such as ["distribution", "state"], which can be large.
    """
    return to_dataset(read(path, [without] if isinstance(without, str) else without))
