"""How much of a quantity may be round-off, whatever its units."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from parakin.results import MOMENTS, Array
from parakin.units import BOLTZMANN, Gas, Units

if TYPE_CHECKING:
    import xarray

    from parakin._core import Grids

Norm = Callable[[Array], float]


def natural_units(result: xarray.Dataset) -> Units:
    """Units in which each variable's largest terms are about 1: ρ, ρ v, ρ v² and so on."""
    density = float(result["density"].max())
    speed_squared = float(
        (result["temperature"] + sum(result[f"velocity_{axis}"] ** 2 for axis in "xyz")).max()
    )
    # With this mass, the unit of speed is the root of the temperature.
    return Units(Gas(BOLTZMANN, 1, 1), speed_squared, density * speed_squared, length=1)


def marching_noise(steps: float) -> float:
    """The round-off of so many time steps, in natural units."""
    return 4 * sys.float_info.epsilon * (1000 + steps)


def steady_noise(result: xarray.Dataset, tolerance: float) -> float:
    """What the steady solver may leave, in natural units: 10 tolerances of the flow's variation."""
    units = natural_units(result)
    variations = [
        float(result[name].max() - result[name].min()) / unit[0]
        for name in MOMENTS
        if (unit := units.unit_of(name, result[name].dims))
    ]
    return marching_noise(0) + 10 * tolerance * max(variations)


def round_off_in(
    quantity: Callable[[xarray.Dataset], Any], norm: Norm, result: xarray.Dataset, level: float
) -> float:
    """How much a quantity changes if every variable gains noise of a level in natural units.

    The added errors are random, so that a difference feels them, and all positive, so that a mean
    feels them too.
    """
    units, random = natural_units(result), np.random.default_rng(0)
    exact, changes = np.asarray(quantity(result), dtype=float), []
    for _ in range(3):
        noisy = result.copy()
        for name, variable in result.data_vars.items():
            if name not in ("dx", "dy") and (unit := units.unit_of(name, variable.dims)):
                noisy[name] = variable + level * unit[0] * random.random(variable.shape)
        changes.append(norm(np.asarray(quantity(noisy)) - exact))
    return float(max(changes))


def nudged_grids(given: Grids, result: xarray.Dataset) -> list[dict[str, Any]]:
    """The overrides of two runs on grids shifted by a millionth, which round differently."""
    start, end = result["t"].values[[0, -1]]
    runs = []
    for factor in (1 - 1e-6, 1 - 2e-6):
        overrides: dict[str, Any] = {"time.end": start + factor * (end - start)}
        if not given["fluid"]:
            overrides["velocity.range"] = [
                [factor * low, factor * high] for low, high, _ in given["velocities"]
            ]
        runs.append(overrides)
    return runs


def repeats(values: Array, norm: Norm, size: float, nudged: Iterable[Any]) -> bool:
    """Whether the nudged runs change a quantity just slightly, which shows that it is real.

    Mere round-off would change entirely, or keep its bits.
    """
    return all(0 < norm(np.asarray(each) - values) < size / 20 for each in nudged)
