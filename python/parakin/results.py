"""Reading Parakin's result files."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from parakin.errors import ToolError

Array = NDArray[np.float64]

MOMENTS = ("density", "velocity_x", "velocity_y", "velocity_z", "temperature")
FORMAT_VERSION = 1


def open_hdf5(path: str | Path) -> h5py.File:
    """Opens a result, without a lock if the file system refuses one. Nothing in a result moves.

    The lock is tried first, since HDF5 opens a file twice in one process only with equal locking.
    """
    try:
        return h5py.File(path, "r")
    except OSError:
        return h5py.File(path, "r", locking=False)


class Result:
    """One result file. Indexing reads a dataset: result["density"], result["timing/total"]."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        if not self.path.is_file():
            raise ToolError(f"{path}: no such file")
        try:
            self.file = open_hdf5(path)
        except OSError as error:
            raise ToolError(f"{path}: not a whole HDF5 file") from error
        self.attrs: dict[str, Any] = dict(self.file.attrs)
        if "completed" in self.attrs:
            raise ToolError(f"{path}: not a Parakin result, but a checkpoint; resume its run")
        if "status" not in self.attrs or "density" not in self.file:
            raise ToolError(f"{path}: not a Parakin result")
        if self.attrs["format_version"] > FORMAT_VERSION:
            raise ToolError(f"{path}: written by a newer Parakin")

    def __getitem__(self, name: str) -> Array:
        if name not in self.file:
            raise ToolError(f"{self.path} has no {name}")
        return np.asarray(self.file[name], dtype=np.float64)

    def row(self, name: str, index: int) -> Array:
        """A dataset at one time."""
        if name not in self.file:
            raise ToolError(f"{self.path} has no {name}")
        return np.asarray(self.file[name][index], dtype=np.float64)

    def __contains__(self, name: str) -> bool:
        return name in self.file

    @property
    def follows_time(self) -> bool:
        """False for a run in `mode: steady`, which alone saves its tolerance."""
        return "convergence/tolerance" not in self

    def time_label(self, time: float) -> str:
        """For a figure: the output time nearest to a time, or the word steady."""
        return f"t = {self['t'][self.nearest(time)]:.4g}" if self.follows_time else "steady"

    def nearest(self, time: float) -> int:
        """The index of the output time nearest to a time. A steady flow holds at every time."""
        if not self.follows_time:
            return 0
        times = self["t"]
        if not -1e-9 <= (time - times[0]) / (times[-1] - times[0]) <= 1 + 1e-9:
            raise ToolError(
                f"{self.path} runs from t = {times[0]:g} to {times[-1]:g}, and has no t = {time:g}"
            )
        return int(np.argmin(np.abs(times - time)))

    def at(self, name: str, time: float, reference: Result | None = None) -> Array:
        """A dataset at the nearest output time, or its difference from a reference run."""
        values = self.row(name, self.nearest(time))
        if reference is None:
            return values
        self.require_grid_of(reference)
        return values - reference.at(name, time)

    def require_grid_of(self, other: Result) -> None:
        """A steady flow suits any times."""
        axes = ("t", "x", "y")[: max(self.file["density"].ndim, other.file["density"].ndim)]
        for axis in axes if self.follows_time and other.follows_time else axes[1:]:
            if self[axis].shape != other[axis].shape or not np.allclose(self[axis], other[axis]):
                raise ToolError(f"{self.path} and {other.path} have different grids in {axis}")

    def distance(self, other: Result) -> float:
        """The largest difference in density, velocity and temperature, at any time and place."""
        self.require_grid_of(other)
        return max(float(np.abs(self[name] - other[name])[:, self.gas].max()) for name in MOMENTS)

    def widths(self, axis: str) -> Array:
        """The cells' widths along x or y. A result without /dx and /dy has uniform cells."""
        if f"d{axis}" in self:
            return self[f"d{axis}"]
        centres = self[axis]
        return np.full(
            len(centres), np.ptp(centres) / (len(centres) - 1) if len(centres) > 1 else 1.0
        )

    def faces(self, axis: str) -> Array:
        """The edges of the cells along x or y, of which there is one more than cells."""
        centres, widths = self[axis], self.widths(axis)
        return np.append(centres - widths / 2, centres[-1] + widths[-1] / 2)

    @property
    def volumes(self) -> Array:
        """The size of each cell's gas, in the shape of a field at one time."""
        if "y" not in self:
            return self.widths("x")
        whole = np.outer(self.widths("y"), self.widths("x"))
        return np.asarray(whole * self["gas_fraction"] if "gas_fraction" in self else whole)

    def integral(self, values: NDArray[Any]) -> Any:
        """The integral over the gas of an array whose last axes are those of the cells."""
        return values[..., self.gas] @ self.volumes[self.gas]

    def mean(self, values: NDArray[Any]) -> Any:
        """The integral over the gas, divided by the gas's volume."""
        return self.integral(values) / self.volumes[self.gas].sum()

    @property
    def gas(self) -> NDArray[np.bool_]:
        """True for each cell that holds gas."""
        return np.asarray(
            self["solid"] == 0 if "solid" in self else np.full(self.volumes.shape, True)
        )

    def marginal_times(self) -> Array:
        """The times saved by output.marginal, or else by output.distribution."""
        for group in ("marginal", "distribution"):
            if group in self:
                return self[f"{group}/time"]
        raise ToolError(f"{self.path} has no distribution; run with output.marginal")

    def marginal(self, index: int) -> tuple[Array, Array]:
        """The nodes vx, and f summed over vy and vz as (x, vx), at one of `marginal_times`."""
        if "marginal" in self:
            return self["marginal/vx"], np.asarray(self.file["marginal/f"][index])
        group = self.file["distribution"]
        # The first release had only uniform grids, and wrote no weights.
        dvy, dvz = (
            group[f"d{name}"][:] if f"d{name}" in group else np.gradient(group[name][:])
            for name in ("vy", "vz")
        )
        cells = [group["f"][index, cell] @ dvz @ dvy for cell in range(len(self["x"]))]
        return self["distribution/vx"], np.array(cells)

    @property
    def samples(self) -> int:
        """The number of output times in each slice."""
        return int(self.attrs.get("samples", 1))

    def estimated_errors(self, cause: str = "total") -> dict[str, float]:
        """The relative errors that accuracy.check found, by quantity: space, velocity or total."""
        errors = self[f"accuracy/{cause}"].tolist()
        return dict(zip(self.file["accuracy/quantity"].asstr(), errors))

    def field_energy(self) -> Array:
        """Half the integral of E squared, at each time."""
        return np.asarray(self.integral(self["field"] ** 2) / 2)

    def iterate_errors(self, reference: Result) -> Array:
        """The distance of each iterate from another run. The first is the coarse guess."""
        self.require_grid_of(reference)
        errors = [
            np.abs(self[f"iterates/{name}"] - reference[name][:: self.samples])[:, :, self.gas].max(
                axis=(1, 2)
            )
            for name in MOMENTS
        ]
        return np.asarray(np.max(errors, axis=0))
