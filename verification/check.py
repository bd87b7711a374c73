"""What a study is, and what it finds."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from parakin.results import Array, Result


class Solve(Protocol):
    def __call__(self, case: str, /, *overrides: str) -> Result:
        """Runs a file of inputs/, named without its ending."""


@dataclass(frozen=True)
class Check:
    """A value that must lie between two bounds. `expected` states the bounds for the table."""

    name: str
    value: float
    low: float
    high: float
    expected: str

    @property
    def passed(self) -> bool:
        return self.low <= self.value <= self.high


# A study runs its cases, draws on one panel of Matplotlib, and returns its checks.
Study = Callable[[Solve, Any], list[Check]]


def near(name: str, value: float, exact: float, relative: float) -> Check:
    margin = abs(relative * exact)
    return Check(name, value, exact - margin, exact + margin, f"{exact:.6g} ± {100 * relative:g}%")


def at_most(name: str, value: float, bound: float) -> Check:
    return Check(name, value, -math.inf, bound, f"at most {bound:g}")


def at_least(name: str, value: float, bound: float) -> Check:
    return Check(name, value, bound, math.inf, f"at least {bound:g}")


def growth_rate(times: Array, values: Array) -> float:
    """The rate of the exponential that fits the values best."""
    return float(np.polyfit(times, np.log(np.abs(values)), 1)[0])


def fourier_amplitude(result: Result, name: str, wave_number: float) -> Any:
    """The complex amplitude of exp(ikx) in a dataset, at each time."""
    return 2 * result.mean(result[name] * np.exp(-1j * wave_number * result["x"]))


def on_coarser_cells(fine: Result, name: str) -> Array:
    """A field at the last time, as its means over half as many cells along each axis."""
    volumes = fine.volumes
    pairs = [count for cells in volumes.shape for count in (cells // 2, 2)]
    within = tuple(range(1, len(pairs), 2))
    amounts = (fine.row(name, -1) * volumes).reshape(pairs).sum(axis=within)
    return np.asarray(amounts / volumes.reshape(pairs).sum(axis=within))


# A uniform gas of density 2 with stress and heat flux along and across x.
UNIFORM = ("mode=kinetic", "space.cells=1", "space.range=[0,1e6]", "space.boundary=periodic")
TWO_BEAMS = (
    "initial=[{density: 1.4, velocity: [0.4, 0.2, 0], temperature: 0.8},"
    " {density: 0.6, velocity: [-0.9, -0.5, 0], temperature: 0.6}]"
)


def decay_checks(
    label: str, result: Result, axis: Any, rates: tuple[float, float], relative: float
) -> list[Check]:
    """Checks the decay of the stress and of the heat flux against their two exact `rates`."""
    checks = []
    times = result["t"]
    for name in ("stress_xx", "stress_xy", "heat_flux_x", "heat_flux_y"):
        exact = rates[name.startswith("heat")]
        values = result[name][:, 0] / result[name][0, 0]
        checks.append(
            near(f"{label}: decay rate of {name}", -growth_rate(times, values), exact, relative)
        )
        if name.endswith("x"):
            axis.semilogy(
                times, values, "o", markersize=4, fillstyle="none", label=f"{label}: {name}"
            )
            axis.semilogy(times, np.exp(-exact * times), "k-", linewidth=0.6)
    axis.set(xlabel="t", ylabel="part of the initial value")
    return checks
