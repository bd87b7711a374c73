"""Steady flows of a dense gas: the coefficients of a half space, a Knudsen pump, Ghia's cavity."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from verification.check import Check, Solve, Study, at_most, near
from verification.plane import centre_line_error
from verification.reference import channel
from verification.reference.values import SHAKHOV_CREEP, SHAKHOV_JUMP, SHAKHOV_SLIP

DRIVE = 1e-3  # of each example: a difference, an amplitude or a gradient
PRANDTL = 2 / 3
# Ghia, Ghia and Shin (1982), tables I and II: ux on x = ½ and uy on y = ½, over the lid's speed.
# Each place has the values at Re = 100 and 1000.
GHIA = {
    "velocity_x": {
        0.0547: (-0.03717, -0.18109), 0.0625: (-0.04192, -0.20196), 0.0703: (-0.04775, -0.22220),
        0.1016: (-0.06434, -0.29730), 0.1719: (-0.10150, -0.38289), 0.2813: (-0.15662, -0.27805),
        0.4531: (-0.21090, -0.10648), 0.5000: (-0.20581, -0.06080), 0.6172: (-0.13641, 0.05702),
        0.7344: (0.00332, 0.18719), 0.8516: (0.23151, 0.33304), 0.9531: (0.68717, 0.46604),
        0.9609: (0.73722, 0.51117), 0.9688: (0.78871, 0.57492), 0.9766: (0.84123, 0.65928),
    },
    "velocity_y": {
        0.0625: (0.09233, 0.27485), 0.0703: (0.10091, 0.29012), 0.0781: (0.10890, 0.30353),
        0.0938: (0.12317, 0.32627), 0.1563: (0.16077, 0.37095), 0.2266: (0.17507, 0.33075),
        0.2344: (0.17527, 0.32235), 0.5000: (0.05454, 0.02526), 0.8047: (-0.24533, -0.31966),
        0.8594: (-0.22445, -0.42665), 0.9063: (-0.16914, -0.51550), 0.9453: (-0.10313, -0.39188),
        0.9531: (-0.08864, -0.33714), 0.9609: (-0.07391, -0.27669), 0.9688: (-0.05906, -0.21388),
    },
}  # fmt: skip


def half_space(solve: Solve, axis: Any) -> list[Check]:
    """The slip and the jump lengthen a wide gap at both plates, which lessens the flux."""
    delta = 30
    knudsen = 1 / (math.sqrt(2) * delta)
    checks = []
    for name, case, field, flux, conductivity, exact in (
        ("Slip", "viscous-slip", "velocity_y", "momentum_flux_y", knudsen, SHAKHOV_SLIP),
        ("Jump", "temperature-jump", "temperature", "energy_flux", 3.75 * knudsen, SHAKHOV_JUMP),
    ):
        result = solve(case)
        slope = abs(result[f"boundary/{flux}"][-1].mean()) / conductivity
        checks.append(near(f"{name} coefficient", delta * (DRIVE / slope - 1) / 2, exact, 0.01))
        profile = result[field][-1]
        from_wall = DRIVE / 2 - np.abs(profile - result.mean(profile))
        lengths = delta * (from_wall / slope - result["x"])
        axis.plot(delta * result["x"], lengths, ".-", label=name.lower())

    result = solve("thermal-slip")
    knudsen = 5e-4
    speeds = 2 * (result["velocity_x"][-1] * np.sin(result["x"])).mean(axis=1) / (knudsen * DRIVE)
    heights = result["y"] / (math.sqrt(2) * knudsen)
    # The outer flow is continued from beyond the Knudsen layer to the wall. There it slips by its
    # own shear too.
    outer = (heights > 15) & (heights < 100)
    _, shear, at_wall = np.polyfit(heights[outer], speeds[outer], 2)
    checks.append(near("Creep coefficient", at_wall - SHAKHOV_SLIP * shear, SHAKHOV_CREEP, 0.01))
    axis.plot(heights, speeds, ".-", label="creep")

    axis.hlines([SHAKHOV_SLIP, SHAKHOV_CREEP, SHAKHOV_JUMP], 0, 8, "k", linewidth=0.6)
    axis.set(title="Knudsen layers, and the coefficients", xlim=(0, 8), ylim=(0, 2.1))
    axis.set(xlabel="distance from the wall, over √2 ε")
    return checks


def knudsen_pump(solve: Solve, axis: Any) -> list[Check]:
    """Slip theory leaves out the gas that the Knudsen layers hold back, a part of about 2/δ."""
    checks = []
    for knudsen, slip_theory_within in ((0.01, 0.03), (0.001, 0.01)):
        result = solve("knudsen-pump", f"model.knudsen={knudsen}")
        delta = 1 / (math.sqrt(2) * knudsen)
        by_slip = 6 * SHAKHOV_CREEP / (delta**2 + 6 * SHAKHOV_SLIP * delta)
        creep = channel.creep_flow(delta, PRANDTL).mean_velocities()[0]
        exact = creep / channel.poiseuille(delta, PRANDTL)

        # On the axis, from x = 2 to 6. The flow turns round within a width of either end.
        pressure = (result["density"] * result["temperature"])[-1, -1] / DRIVE
        cold, centre, hot = np.interp([2, 4, 6], result["x"], pressure)
        name, ratio = f"Knudsen pump, ε = {knudsen}: Δp/Δθ", (hot - cold) / 4
        checks.append(near(f"{name}, against slip theory", ratio, by_slip, slip_theory_within))
        checks.append(near(f"{name}, against the linearised equation", ratio, exact, 0.01))
        axis.plot(
            result["x"][5:-5], (pressure - centre)[5:-5] / by_slip, ".", label=f"ε = {knudsen}"
        )
    axis.plot([1, 7], [-3, 3], "k", linewidth=0.6, label="slip theory")
    axis.set(title="Knudsen pump", xlabel="x", ylabel="p over slip theory's gradient")
    return checks


def ghia_cavity(solve: Solve, axis: Any, reynolds: int, bound: float, *grid: str) -> list[Check]:
    lid = 0.2
    result = solve("ghia-cavity", f"model.knudsen={lid / reynolds}", *grid)
    column = (100, 1000).index(reynolds)
    checks = []
    for name, table in GHIA.items():
        points = {place: values[column] for place, values in table.items()}
        error = centre_line_error(result, name, lid, points, axis)
        checks.append(at_most(f"Re = {reynolds}: u{name[-1]} off Ghia's", error, bound))
    axis.set(title=f"Cavity at Re = {reynolds}; + is Ghia's")
    return checks


def cavity_at_re_100(solve: Solve, axis: Any) -> list[Check]:
    return ghia_cavity(solve, axis, 100, 0.02)


def cavity_at_re_1000(solve: Solve, axis: Any) -> list[Check]:
    spacing = "space.spacing=[0.2+sin(pi*x),0.2+sin(pi*y)]"
    return ghia_cavity(solve, axis, 1000, 0.03, "space.cells=80", spacing)


STUDIES: list[Study] = [half_space, knudsen_pump, cavity_at_re_100, cavity_at_re_1000]
