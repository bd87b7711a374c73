"""Hard spheres between plates and in a shock, against the tables of Sone, Ohwada and others."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from parakin.results import Array, Result
from verification.check import Check, Solve, Study, at_most, near

DRIVE = 1e-3  # the force, or the plates' difference in speed or temperature, in the examples
# γ₁/√2, where γ₁ = 1.270042 is the viscosity of hard spheres in Sone (2007).
KNUDSEN_PER_K = 0.89806
# Sone, Takata and Ohwada (1990); Sone (2007); and Ohwada, Sone and Aoki (1989).
PUBLISHED = {
    "couette": {0.1: 0.2030, 1: 0.7374, 10: 1.0578},
    "fourier": {0.1: 0.3246, 1: 0.8577, 10: 1.083},
    "poiseuille": {0.1: 1.1930, 1: 0.7574, 10: 1.0159},
}
# What each case needs besides the input: cells for the wall layers or the slow molecules.
GRIDS: dict[tuple[str, float], tuple[str, ...]] = {
    ("couette", 0.1): ("space.cells=12",),
    ("fourier", 0.1): ("space.cells=12",),
    ("poiseuille", 0.1): ("space.cells=8", "velocity.cells.0=32"),
    ("poiseuille", 10): (
        # The slow molecules make u grow as log |vx|. The midpoint rule is exact for a logarithm
        # if the nearest node lies a sixth of a cell from 0. Such a grid allows no mirror.
        "space={range: [0, 1], cells: 6, boundary: {type: diffuse, temperature: 1}}",
        "velocity={range: [[-6.76458, 6.83542], [-6.8, 6.8], [-6.8, 6.8]], cells: [128, 16, 16]}",
    ),
}
# Ohwada (1993): x in mean free paths, and the scaled density, temperature and velocity.
SHOCK = np.array(
    [
        [-7.5607, 0.0036, 0.0094, 0.9849],
        [-5.1273, 0.0215, 0.0547, 0.9518],
        [-3.5624, 0.0681, 0.1603, 0.8721],
        [-2.6052, 0.1302, 0.2826, 0.7743],
        [-1.5451, 0.2460, 0.4652, 0.6163],
        [-0.7990, 0.3582, 0.6026, 0.4868],
        [-0.0868, 0.4800, 0.7166, 0.3650],
        [0.6220, 0.6006, 0.8071, 0.2596],
        [1.3333, 0.7092, 0.8724, 0.1769],
        [2.0795, 0.8000, 0.9177, 0.1152],
        [3.1396, 0.8871, 0.9545, 0.0595],
        [5.6617, 0.9695, 0.9847, 0.0114],
    ]
)
MACH = 1.59


def channel(solve: Solve, flow: str, k: float) -> Check:
    result = solve(
        f"boltzmann-{flow}", f"model.knudsen={KNUDSEN_PER_K * k}", *GRIDS.get((flow, k), ())
    )
    answer = {
        "couette": -2 * math.sqrt(2) * result["boundary/momentum_flux_y"][-1].mean(),
        "fourier": math.sqrt(2) * result["boundary/energy_flux"][-1].mean(),
        "poiseuille": result.mean(result["velocity_y"][-1]) / math.sqrt(2),
    }[flow]
    return near(f"{flow.capitalize()} at k = {k:g}", answer / DRIVE, PUBLISHED[flow][k], 0.01)


def channels(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for colour, (flow, values) in enumerate(PUBLISHED.items()):
        found = [channel(solve, flow, k) for k in values]
        ours = [check.value for check in found]
        axis.semilogx(list(values), ours, "o", color=f"C{colour}", fillstyle="none", label=flow)
        axis.semilogx(list(values), list(values.values()), "+:", color=f"C{colour}")
        checks += found
    axis.set(title="Between plates; + is published", xlabel="k")
    return checks


def scaled_profiles(result: Result) -> dict[str, Array]:
    compression = 4 * MACH**2 / (MACH**2 + 3)
    heating = (5 * MACH**2 - 1) / 4 / compression
    speed = result["velocity_x"][-1] / (MACH * math.sqrt(5 / 3))
    return {
        "density": (result["density"][-1] - 1) / (compression - 1),
        "temperature": (result["temperature"][-1] - 1) / (heating - 1),
        "velocity": (compression * speed - 1) / (compression - 1),
    }


def shock(solve: Solve, axis: Any) -> list[Check]:
    """Ohwada's shock. A standing shock may lie anywhere, so ours is moved to the place of his."""
    result = solve("boltzmann-ohwada")
    profiles = scaled_profiles(result)
    x = result["x"] - np.interp(0.5, profiles["density"], result["x"]) + 0.03
    checks = []
    for column, (name, values) in enumerate(profiles.items(), 1):
        axis.plot(x, values, color=f"C{column}", label=name)
        axis.plot(SHOCK[:, 0], SHOCK[:, column], "+", color=f"C{column}")
        gap = np.abs(np.interp(SHOCK[:, 0], x, values) - SHOCK[:, column]).max()
        checks.append(at_most(f"Mach 1.59: distance from Ohwada's {name}", gap, 0.01))
    axis.set(title="Mach 1.59; + is Ohwada's", xlabel="x, in mean free paths", xlim=(-9, 7))
    return checks


STUDIES: list[Study] = [channels, shock]
