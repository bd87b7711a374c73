"""Flows in two space dimensions."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np

from parakin.results import Array, Result
from verification.check import (
    Check,
    Solve,
    Study,
    at_least,
    at_most,
    growth_rate,
    near,
    on_coarser_cells,
)
from verification.reference.values import CAVITY

LID = 0.21213
# Over the lid's speed: ux on x = ½ and uy on y = ½, by the DSMC of John, Gu and Emerson (2011).
DSMC = {
    "velocity_x": {
        0.0653: -0.0586, 0.1568: -0.0848, 0.2635: -0.1103, 0.3703: -0.1311, 0.4619: -0.1393,
        0.5687: -0.1290, 0.6602: -0.0852, 0.7517: 0.0106, 0.8432: 0.1820, 0.9347: 0.4499,
    },
    "velocity_y": {
        0.0562: 0.1180, 0.1519: 0.1477, 0.2477: 0.1349, 0.3435: 0.0945, 0.4552: 0.0316,
        0.5510: -0.0283, 0.6467: -0.0844, 0.7425: -0.1288, 0.8383: -0.1499, 0.9340: -0.1257,
    },
}  # fmt: skip

erfc = np.vectorize(math.erfc)


def middle(field: Array) -> Array:
    """A field's values along its first axis, in the middle of its second."""
    cells = field.shape[1]
    return np.asarray(0.5 * (field[:, (cells - 1) // 2] + field[:, cells // 2]))


def centre_line_error(
    result: Result, name: str, lid: float, points: dict[float, float], axis: Any
) -> float:
    """Draws a cavity's ux on x = ½ or uy on y = ½, and returns its largest gap to the points."""
    field = result[name][-1] / lid
    along, profile = ("y", middle(field)) if name == "velocity_x" else ("x", middle(field.T))
    axis.plot(result[along], profile, label=f"$u_{name[-1]}$ on {name[-1]} = ½")
    axis.plot(list(points), list(points.values()), "k+")
    axis.set(xlabel="y or x", ylabel="u over the lid's")
    found = np.interp(list(points), result[along], profile)
    return float(np.abs(found - list(points.values())).max())


def cavity(solve: Solve, axis: Any) -> list[Check]:
    result = solve("cavity")
    checks = []
    for name, points in DSMC.items():
        error = centre_line_error(result, name, LID, points, axis)
        checks.append(at_most(f"Argon cavity: u{name[-1]} off DSMC", error, 0.02))
    axis.set(title="Argon cavity, against DSMC (+)")
    along_y, along_x = np.gradient(result["temperature"][-1])
    uphill = result["heat_flux_x"][-1] * along_x + result["heat_flux_y"][-1] * along_y > 0
    name = "Argon cavity: part of the upper half where heat flows from cold to hot"
    return [*checks, at_least(name, uphill[len(uphill) // 2 :].mean(), 0.7)]


def flow_rate(solve: Solve, delta: float) -> Check:
    result = solve("slow-cavity", f"model.knudsen=1/(sqrt(2)*{delta})")
    rate = float(np.abs(middle(result["velocity_x"][-1])) @ result.widths("y")) / 1e-3
    return near(f"Slow cavity, δ = {delta}: flow rate", rate, CAVITY[delta], 0.02)


def slow_cavity(solve: Solve, axis: Any) -> list[Check]:
    checks = [flow_rate(solve, delta) for delta in CAVITY]
    axis.semilogx(list(CAVITY), [check.value for check in checks], "o:", label="Parakin")
    axis.semilogx(list(CAVITY), list(CAVITY.values()), "k+", label="reference")
    axis.set(title="Slow cavity", xlabel="δ", ylabel="flow rate")
    return checks


def quadrants(solve: Solve, axis: Any) -> list[Check]:
    result = solve("quadrants")
    x, y = np.meshgrid(result["x"] / result["t"][-1], result["y"] / result["t"][-1])
    gases: dict[tuple[int, int], tuple[float, ...]] = {
        (1, 1): (0.8, 0, 0, 1),
        (1, -1): (1, 0.7, 0, 1),
        (-1, 1): (1, 0, 0.7, 1),
        (-1, -1): (0.5, 0, 0, 0.8),
    }
    exact = sum(
        rho / 4 * erfc(sx * (x - u) / (2 * theta) ** 0.5) * erfc(sy * (y - v) / (2 * theta) ** 0.5)
        for (sx, sy), (rho, u, v, theta) in gases.items()
    )
    axis.plot(result["x"], np.diag(result["density"][-1]), "o", fillstyle="none", label="Parakin")
    axis.plot(result["x"], np.diag(exact), "k", label="exact")
    axis.set(title="Four quadrants, on x = y", xlabel="x", ylabel=r"$\rho$")
    return [
        at_most("Four quadrants: error of ρ", np.abs(result["density"][-1] - exact).max(), 0.01)
    ]


def hot_box(solve: Solve, axis: Any) -> list[Check]:
    """θ is the mean of √θw over that of 1/√θw, by the direction in which a wall is seen."""
    result = solve("hot-box")
    x, y = np.meshgrid(result["x"], result["y"])
    hot = (np.arctan(x / (1 - y)) + np.arctan((1 - x) / (1 - y))) / (2 * np.pi)
    exact = (1 + hot * (2**0.5 - 1)) / (1 + hot * (2**-0.5 - 1))
    found = result["temperature"][-1]
    axis.plot(result["y"], middle(found), "o", fillstyle="none", label="Parakin")
    axis.plot(result["y"], middle(exact), "k", label="exact")
    axis.set(title="Box with a hot wall, on x = ½", xlabel="y", ylabel=r"$\theta$")
    speed = np.hypot(result["velocity_x"][-1], result["velocity_y"][-1]).max()
    return [
        at_most("Box with a hot wall: mean error of θ", result.mean(np.abs(found - exact)), 0.005),
        at_most("Box with a hot wall: largest speed", speed, 0.005),
    ]


def second_order(solve: Solve, axis: Any) -> list[Check]:
    """The order of accuracy. Each run is compared with the next finer one."""
    counts = (16, 32, 64)
    results = [
        solve("vortex", "mode=kinetic", "time={end: 0.5, slices: 1}", f"space.cells={count}")
        for count in (*counts, 128)
    ]
    errors = [
        coarse.mean(np.abs(coarse["velocity_x"][-1] - on_coarser_cells(fine, "velocity_x")))
        for coarse, fine in itertools.pairwise(results)
    ]
    axis.loglog(counts, errors, "o-", label="vortex")
    axis.loglog(counts, errors[0] * (counts[0] / np.array(counts)) ** 2, "k:", label="order 2")
    axis.set(title="Second order", xlabel="cells along each axis", ylabel="mean error of $u_x$")
    return [at_least("Vortex: order in space and time", math.log2(errors[1] / errors[2]), 1.9)]


def vortex(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for mode in ("kinetic", "fluid"):
        result = solve("vortex", f"mode={mode}")
        shape = np.outer(np.cos(result["y"]), np.sin(result["x"]))
        size = 4 * result.mean(result["velocity_x"] * shape)
        axis.semilogy(result["t"], size, "o", fillstyle="none", label=mode)
        rate = -growth_rate(result["t"], size)
        checks.append(near(f"Vortex, mode: {mode}: rate of decay", rate, 0.04, 0.05))
    axis.semilogy(result["t"], 0.1 * np.exp(-0.04 * result["t"]), "k", label="Navier-Stokes")
    axis.set(title="Taylor-Green vortex", xlabel="t", ylabel="amplitude")
    return checks


QUICK_STUDIES: list[Study] = [cavity, slow_cavity, quadrants, hot_box]
STUDIES: list[Study] = [*QUICK_STUDIES, vortex, second_order]
