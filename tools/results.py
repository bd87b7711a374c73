"""Running Parakin and reading its result files."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
MOMENTS = ("density", "velocity_x", "velocity_y", "velocity_z", "temperature")
FORMAT_VERSION = 1


class ToolError(Exception):
    """A problem that the user can mend."""


class Result:
    """One result file. Indexing reads a dataset: result["density"], result["timing/total"]."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        if not self.path.is_file():
            raise ToolError(f"{path}: no such file")
        try:
            self.file = h5py.File(path, "r")
        except OSError as error:
            raise ToolError(f"{path}: not a whole HDF5 file") from error
        self.attrs: dict[str, Any] = dict(self.file.attrs)
        if "status" not in self.attrs or "density" not in self.file:
            raise ToolError(f"{path}: not a Parakin result")
        if self.attrs["format_version"] > FORMAT_VERSION:
            raise ToolError(f"{path}: written by a newer Parakin")

    def __getitem__(self, name: str) -> Array:
        if name not in self.file:
            raise ToolError(f"{self.path} has no {name}")
        return np.asarray(self.file[name], dtype=np.float64)

    def __contains__(self, name: str) -> bool:
        return name in self.file

    def nearest(self, time: float) -> int:
        """The index of the slice boundary nearest to a time."""
        times = self["t"]
        if not -1e-9 <= time / times[-1] <= 1 + 1e-9:
            raise ToolError(
                f"{self.path} runs from t = 0 to {times[-1]:g}, and has no t = {time:g}"
            )
        return int(np.argmin(np.abs(times - time)))

    def require_grid_of(self, other: Result, axes: Sequence[str] = ("t", "x")) -> None:
        for axis in axes:
            if self[axis].shape != other[axis].shape or not np.allclose(self[axis], other[axis]):
                raise ToolError(f"{self.path} and {other.path} have different grids in {axis}")

    def distance(self, other: Result) -> float:
        """The largest difference in density, velocity and temperature, at any time and place."""
        self.require_grid_of(other)
        return max(float(np.abs(self[name] - other[name]).max()) for name in MOMENTS)

    def field_energy(self) -> Array:
        """Half the integral of E squared, at each time."""
        x = self["x"]
        return np.asarray(
            0.5 * (self["field"] ** 2).sum(axis=1) * (x[-1] - x[0]) / max(1, len(x) - 1)
        )

    def iterate_errors(self, reference: Result) -> Array:
        """The distance of each iterate from another run. The first is the coarse guess."""
        self.require_grid_of(reference)
        errors = [
            np.abs(self[f"iterates/{name}"] - reference[name]).max(axis=(1, 2)) for name in MOMENTS
        ]
        return np.asarray(np.max(errors, axis=0))


def find_program(name: str = "parakin") -> str:
    """The program beside $PARAKIN, in this checkout's build, of this installation, or on PATH."""
    given = os.environ.get("PARAKIN")
    if given and name == "parakin":
        return os.path.abspath(shutil.which(given) or given)
    folders = [Path(given).parent] if given else [ROOT / "build", ROOT.parent.parent / "bin"]
    beside = (str(folder / name) for folder in folders if (folder / name).is_file())
    found = next(beside, None) or shutil.which(name)
    if found is None:
        raise ToolError(f"cannot find {name}; build it, or set PARAKIN to the path of parakin")
    return found


def solve(
    case: Path, output: Path, overrides: Sequence[str] = (), launcher: Sequence[str] = ()
) -> Result:
    """Runs Parakin on an input file and opens the result."""
    command = [*launcher, find_program(), "run", str(case), *overrides, "-q", "-o", str(output)]
    finished = subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False)
    if finished.returncode != 0:
        raise ToolError(f"{case} failed with exit code {finished.returncode}:\n{finished.stderr}")
    return Result(output)


def run_tool(main: Callable[[], None]) -> None:
    """Runs a tool's main function, and reports what the user can mend without a traceback."""
    try:
        main()
    except (ToolError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
