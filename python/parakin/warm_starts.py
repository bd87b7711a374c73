"""Starts a steady run from the result of a like one, where that cannot change the answer."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import h5py
import numpy as np

from parakin.cases import Source
from parakin.datasets import Contents, Outcome
from parakin.errors import InputError
from parakin.extension import require_extension

if TYPE_CHECKING:
    from parakin._core import SteadyCase


def steady_case(source: Source) -> SteadyCase | None:
    """None for a run that follows the time, and for an input whose run will be refused."""
    require_extension()
    from parakin import _core

    try:
        return _core.steady_case(source)
    except InputError:
        return None


def can_start(old: SteadyCase | None, new: SteadyCase | None) -> bool:
    """Whether the result of `old` leads `new` to the steady state of its own initial data.

    A closed region must get its own mass. So it does if the new cells are the old ones or their
    parts, with the same initial density.
    """
    if old is None or new is None:
        return False
    old_density, new_density = old["kept_density"], new["kept_density"]
    if old_density is None or new_density is None or len(old["faces"]) != len(new["faces"]):
        return False
    if not new_density.any():
        return True
    if old["periodic"] != new["periodic"]:  # a periodic side may join two regions
        return False
    density = np.reshape(old_density, [len(faces) - 1 for faces in reversed(old["faces"])])
    for axis, (few, many) in enumerate(zip(old["faces"], new["faces"])):
        parts, rest = divmod(len(many) - 1, len(few) - 1)
        if rest or np.abs(np.subtract(many[::parts], few)).max() > 1e-12 * np.ptp(few):
            return False
        density = density.repeat(parts, axis=-1 - axis)
    return np.allclose(density.ravel(), new_density, rtol=1e-14, atol=0)


def is_steady(outcome: Outcome) -> bool:
    return not isinstance(outcome, Exception) and outcome["attributes"]["status"] == "steady"


def write_start(result: Contents, path: Path) -> None:
    """Writes what initial.file reads: the grid, the fields and the state."""
    with h5py.File(path, "w") as file:
        for name, (values, _, _) in result["arrays"].items():
            if name.count("/") == 1 or name.startswith("/state/"):
                file[name] = values


class Task(NamedTuple):
    """A run. A steady one, which has a `case`, may take its start from a file, and leave one."""

    source: Source
    case: SteadyCase | None = None
    start: Path | None = None  # removed after use; absent if the run before did not become steady
    leaves: Path | None = None

    def solve(self, run: Callable[[Source], Outcome]) -> Outcome:
        """Falls back on the task's own initial data. The result records the task's own input."""
        if self.case is None or not (self.start or self.leaves):
            return run(self.source)
        source = self.source.changed({"output.state": True} if self.leaves else None)
        outcome = None
        if self.start and self.start.exists():
            outcome = run(source.changed({"initial": {"file": self.start}}))
            self.start.unlink()
        if outcome is None or not is_steady(outcome):
            outcome = run(source)
        if isinstance(outcome, Exception):
            return outcome
        if self.leaves and is_steady(outcome):
            with contextlib.suppress(OSError):  # on a full disk, the next run falls back
                write_start(outcome, self.leaves)
        outcome["attributes"]["input"] = self.case["input"]
        if not self.case["saves_state"]:
            arrays = outcome["arrays"].items()
            outcome["arrays"] = {k: v for k, v in arrays if not k.startswith("/state/")}
        return outcome
