"""Walls, second order, the Prandtl number and a shock."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from verification.check import (
    TWO_BEAMS,
    UNIFORM,
    Check,
    Solve,
    Study,
    at_least,
    at_most,
    decay_checks,
    near,
    on_coarser_cells,
)
from verification.reference import values

DRIVE = 1e-3
DELTAS = (0.1, 1, 10)


def channel(delta: float) -> list[str]:
    """A channel's overrides. A nearly free flow needs a fine grid in vx, for its slow molecules."""
    return [f"model.knudsen=1/(sqrt(2)*{delta})", f"velocity.cells.0={192 if delta < 1 else 40}"]


def couette(solve: Solve, axis: Any) -> list[Check]:
    free = -DRIVE / math.sqrt(2 * math.pi)
    checks = []
    for delta, ratio in values.COUETTE.items():
        result = solve("couette", *channel(delta))
        axis.plot(result["x"], result["velocity_y"][-1] / DRIVE, label=f"δ = {delta}")
        checks.append(
            near(
                f"Couette, δ = {delta}: stress over its free-molecular value",
                result.mean(result["stress_xy"][-1]) / free,
                ratio,
                0.01,
            )
        )
    axis.set(title="Couette flow", xlabel="x", ylabel="$u_y / U$")
    return checks


def poiseuille(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for model, table in (("bgk", values.POISEUILLE), ("shakhov", values.POISEUILLE_SHAKHOV)):
        rates, exact = [], [table[delta] for delta in DELTAS]
        for delta, rate in zip(DELTAS, exact):
            result = solve("poiseuille", *channel(delta), f"model.collisions={model}")
            rates.append(math.sqrt(2) * result.mean(result["velocity_y"][-1]) / DRIVE)
            checks.append(
                near(f"Poiseuille, {model}, δ = {delta}: flow rate", rates[-1], rate, 0.01)
            )
        axis.semilogx(DELTAS, rates, "o:", fillstyle="none", label=model)
        axis.semilogx(DELTAS, exact, "k+", label="reference" if model == "bgk" else None)
    axis.set(
        title="Poiseuille flow: the Knudsen minimum", xlabel="δ", ylabel=r"$\sqrt{2}\,\bar u_y / a$"
    )
    return checks


def fourier(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for delta, exact in values.FOURIER.items():
        result = solve("fourier", *channel(delta))
        axis.plot(result["x"], (result["temperature"][-1] - 1) / DRIVE, label=f"δ = {delta}")
        ratio = result.mean(result["heat_flux_x"][-1]) / (math.sqrt(2 / math.pi) * DRIVE)
        checks.append(
            near(
                f"Fourier, δ = {delta}: heat flux over its free-molecular value", ratio, exact, 0.01
            )
        )
    axis.set(title="Fourier flow", xlabel="x", ylabel=r"$(\theta - 1) / \Delta\theta$")
    return checks


def second_order(solve: Solve, axis: Any) -> list[Check]:
    """The order of accuracy, from each grid and the next finer one; and the limiter's bounds."""
    flow = (
        "mode=kinetic",
        "kinetic.order=2",
        "space.boundary=periodic",
        "time={end: 0.2, slices: 1}",
        "initial={density: 1+0.3*sin(pi*x), velocity: 0.3*cos(pi*x), temperature: 1-0.2*sin(pi*x)}",
    )
    cells = (50, 100, 200, 400)
    checks = []
    for knudsen in (1, 1e-2, 1e-6):
        results = [
            solve("sod", *flow, f"model.knudsen={knudsen}", f"space.cells={count}")
            for count in cells
        ]
        errors = np.array(
            [
                sum(
                    coarse.mean(np.abs(coarse[name][-1] - on_coarser_cells(fine, name)))
                    for name in ("density", "velocity_x", "temperature")
                )
                for coarse, fine in zip(results, results[1:])
            ]
        )
        axis.loglog(cells[:-1], errors, "o-", label=f"ε = {knudsen:g}")
        checks.append(
            at_least(f"Order in L1, ε = {knudsen:g}", np.log2(errors[:-1] / errors[1:]).min(), 1.8)
        )
    axis.loglog(cells[:-1], 1 / np.array(cells[:-1]) ** 2, "k:", label="slope 2")
    axis.minorticks_off()
    axis.set_xticks(cells[:-1], labels=[str(count) for count in cells[:-1]])
    axis.set(title="Second order", xlabel="cells", ylabel="L1 error")

    for setting in ("model.collisions=none", "model.knudsen=1e30"):
        f = solve(
            "sod",
            "mode=kinetic",
            "kinetic.order=2",
            "space.cells=60",
            "velocity.cells=[24,16,16]",
            "time={end: 0.1, slices: 4}",
            "output.distribution=[0,0.025,0.1]",
            setting,
        )["distribution/f"]
        excess = np.maximum(f - f[0].max(axis=0), f[0].min(axis=0) - f) / f[0].max(axis=0)
        checks.append(at_most(f"New extrema of a streaming step, {setting}", excess.max(), 1e-13))
    return checks


def relaxation(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for model, prandtl in (("shakhov", 2 / 3), ("es_bgk", 0.8)):
        result = solve(
            "sod",
            *UNIFORM,
            TWO_BEAMS,
            f"model.collisions={model}",
            f"model.prandtl={prandtl}",
            "model.knudsen=2",
            "model.collision_rate=3*rho",
            "kinetic.order=2",
            "time={end: 1, slices: 10, fine_steps: 100}",
        )
        checks += decay_checks(model, result, axis, (3, 3 * prandtl), 1e-3)
    axis.set(title="Relaxation at τ/ε and Pr τ/ε")
    return checks


def shock(solve: Solve, axis: Any) -> list[Check]:
    """Rankine and Hugoniot's states, taken well away from both the shock and the ends."""
    result = solve("argon-shock", "space.range=[-25,35]", "space.cells=240")
    checks = []
    for name, before, behind in (
        ("density", 1, 3),
        ("velocity_x", 15**0.5, 15**0.5 / 3),
        ("temperature", 1, 11 / 3),
    ):
        axis.plot(result["x"], (result[name][-1] - before) / (behind - before), label=name)
        for side, x, exact in (("ahead", -20, before), ("behind", 20, behind)):
            checks.append(
                near(
                    f"Mach 3 shock: {name} {side}",
                    float(np.interp(x, result["x"], result[name][-1])),
                    exact,
                    2e-3,
                )
            )
    axis.set(
        title="Mach 3 shock in argon",
        xlabel="x, in mean free paths",
        ylabel="part of the jump",
        xlim=(-12, 12),
    )
    return checks


STUDIES: list[Study] = [couette, poiseuille, fourier, second_order, relaxation, shock]
