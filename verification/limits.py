"""The diffusive scaling, and the Navier-Stokes limit of the hyperbolic one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from parakin.results import MOMENTS, Array
from verification.check import (
    Check,
    Solve,
    Study,
    at_least,
    at_most,
    growth_rate,
    fourier_amplitude,
    near,
)
from verification.reference.values import SLIP_COEFFICIENT

MILNE_LENGTH = SLIP_COEFFICIENT * math.sqrt(2)  # of BGK's half-space problem, over ε/τ


def linear_mode(knudsen: float, wave_number: float, times: Array) -> Array:
    """The density of exp(ikx) M under the linear kinetic equation, in Hermite polynomials of vx."""
    if knudsen < 1e-4:  # the eigenvalues would drown in round-off, and the limit is within ε²
        return np.asarray(np.exp(-(wave_number**2) * times))
    size = 150
    velocity = np.diag(np.sqrt(np.arange(1.0, size)), 1)
    damping = np.diag(np.minimum(np.arange(size), 1.0))
    rates, vectors = np.linalg.eig(
        -1j * wave_number / knudsen * (velocity + velocity.T) - damping / knudsen**2
    )
    weights = vectors[0] * np.linalg.solve(vectors, np.eye(size)[0])
    return np.asarray((np.exp(np.outer(times, rates)) @ weights).real)


def fourier_mode(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for knudsen in (1, 0.1, 1e-6):
        result = solve(
            "diffusion",
            "mode=kinetic",
            "model.force=0",
            f"model.knudsen={knudsen}",
            "time.slices=10",
        )
        amplitude = linear_mode(knudsen, math.pi, result["t"])
        exact = 1 + 0.5 * np.outer(amplitude, np.sin(math.pi * result["x"]))
        axis.plot(
            result["t"],
            -2 * fourier_amplitude(result, "density", math.pi).imag,
            "o",
            fillstyle="none",
            label=f"ε = {knudsen:g}",
        )
        axis.plot(result["t"], amplitude, "k-", linewidth=0.6)
        checks.append(
            at_most(
                f"Diffusive Fourier mode, ε = {knudsen:g}: error over amplitude",
                np.abs(result["density"] - exact).max() / 0.5,
                1e-3,
            )
        )
    axis.set(
        title="Diffusive scaling: a Fourier mode",
        xlabel="t",
        ylabel="part of the initial amplitude",
    )
    return checks


def steady_state(solve: Solve, axis: Any) -> list[Check]:
    checks = []
    for knudsen, boundary, end in ((1e-6, "periodic", 1), (0.3, "specular", 12)):
        result = solve(
            "diffusion",
            "mode=kinetic",
            f"model.knudsen={knudsen}",
            f"space.boundary={boundary}",
            f"time.end={end}",
            "space.cells=100",
        )
        exact = np.exp(-np.cos(math.pi * result["x"]))
        exact /= result.mean(exact)
        axis.plot(
            result["x"][::3],
            result["density"][-1, ::3],
            "o",
            fillstyle="none",
            label=f"ε = {knudsen:g}, {boundary}",
        )
        checks.append(
            at_most(
                f"Steady state, ε = {knudsen:g}: relative error in ρ",
                np.abs(result["density"][-1] / exact - 1).max(),
                2e-3,
            )
        )
        checks.append(
            at_most(
                f"Steady state, ε = {knudsen:g}: change of mass",
                float(np.ptp(result.mean(result["density"]))),
                1e-12,
            )
        )
    axis.plot(result["x"], exact, "k-", linewidth=0.6, label="exp(−φ)")
    axis.set(title="Diffusive scaling: the steady state", xlabel="x", ylabel="ρ")
    checks.append(
        at_most(
            "Diffusive scaling, ε = 1e-4: iterations", solve("diffusion").attrs["iterations"], 3
        )
    )
    return checks


def slab(solve: Solve, axis: Any) -> list[Check]:
    """Diffusion between two reservoirs, each with its Knudsen layer."""
    checks = []
    for knudsen in (1e-6, 0.1):
        result = solve(
            "diffusion",
            "mode=kinetic",
            "model.force=0",
            f"model.knudsen={knudsen}",
            "time.end=4",
            "space.range=[0,1]",
            "space.cells=50",
            "space.boundary={type: inflow, density: 1, temperature: 1}",
            "space.boundary.left.density=2",
        )
        axis.plot(result["x"], result["density"][-1], label=f"ε = {knudsen:g}")
        checks.append(
            near(
                f"Flux between two inflow ends, ε = {knudsen:g}",
                result["boundary/mass_flux"][-1, 1],
                1 / (1 + 2 * MILNE_LENGTH * knudsen),
                0.02,
            )
        )
    axis.set(title="Diffusive scaling: inflow ends", xlabel="x", ylabel="ρ")
    return checks


VISCOUS = (
    "fluid.model=navier_stokes",
    "kinetic.order=2",
    "space.boundary=periodic",
    "time.fine_steps=1",
)


def viscous_waves(solve: Solve, axis: Any) -> list[Check]:
    """With ε = 0.005, μ = ε and κ = (5/2) μ / Pr. The sound wave runs to the right."""
    checks = []
    for model, prandtl in (("bgk", 1), ("shakhov", 2 / 3)):
        result = solve(
            "sod",
            "mode=fluid",
            *VISCOUS,
            "model.knudsen=0.005",
            f"model.collisions={model}",
            "time.end=8",
            "initial.density=1+1e-4*sin(pi*x)",
            "initial.temperature=1+2e-4/3*sin(pi*x)",
            "initial.velocity=[sqrt(5/3)*1e-4*sin(pi*x), 1e-4*sin(pi*x), 0]",
        )
        rate = 0.005 * math.pi**2
        for wave, name, exact in (
            ("shear", "velocity_y", rate),
            ("sound", "velocity_x", rate * (2 / 3 + 1 / (3 * prandtl))),
        ):
            amplitude = np.abs(fourier_amplitude(result, name, math.pi))
            axis.plot(
                result["t"][::2],
                amplitude[::2] / amplitude[0],
                "o",
                fillstyle="none",
                label=f"{model}: {wave}",
            )
            axis.plot(result["t"], np.exp(-exact * result["t"]), "k-", linewidth=0.6)
            checks.append(
                near(
                    f"Navier-Stokes, {model}: decay rate of {wave}",
                    -growth_rate(result["t"], amplitude),
                    exact,
                    0.01,
                )
            )
    axis.set(
        title="Navier-Stokes: shear and sound", xlabel="t", ylabel="part of the initial amplitude"
    )
    return checks


def viscous_gap(solve: Solve, axis: Any) -> list[Check]:
    flow = (
        *VISCOUS,
        "space.cells=400",
        "time.slices=1",
        "initial.density=1+0.1*sin(pi*x)",
        "initial.temperature=1+0.1*cos(pi*x)",
        "initial.velocity=[0.1*cos(pi*x), 0.1*sin(pi*x), 0]",
    )
    numbers = np.array([0.02, 0.01, 0.005])
    gaps = []
    for knudsen in numbers:
        fluid, kinetic = (
            solve("sod", *flow, f"model.knudsen={knudsen}", f"mode={mode}")
            for mode in ("fluid", "kinetic")
        )
        gaps.append(
            sum(fluid.mean(np.abs(fluid[name][-1] - kinetic[name][-1])) for name in MOMENTS)
        )
    axis.loglog(numbers, gaps, "o-", label="Parakin")
    axis.loglog(numbers, gaps[0] * (numbers / numbers[0]) ** 2, "k:", label="ε²")
    axis.minorticks_off()
    axis.set(title="Navier-Stokes against kinetic", xlabel="ε", ylabel="L1 gap")
    axis.set_xticks(numbers, labels=[f"{number:g}" for number in numbers])
    return [
        at_least(
            "Navier-Stokes against kinetic: order in ε",
            np.log2(np.divide(gaps[:-1], gaps[1:])).min(),
            1.8,
        )
    ]


def liftings(solve: Solve, axis: Any) -> list[Check]:
    """How near the kinetic run the iteration ends without matching, for each lifting."""
    kinetic = solve("sod", "mode=kinetic")
    gaps = []
    for lifting in ("maxwellian", "chapman_enskog"):
        result = solve(
            "sod-navier-stokes", "parareal.matching=false", f"parareal.lifting={lifting}"
        )
        gaps.append(max(np.abs(result[name][-1] - kinetic[name][-1]).max() for name in MOMENTS))
        axis.plot(
            result["x"], result["temperature"][-1] - kinetic["temperature"][-1], label=lifting
        )
    axis.set(title="The limit without matching", xlabel="x", ylabel="θ less the kinetic θ")
    return [
        at_least(
            "Without matching: gap of maxwellian over that of chapman_enskog", gaps[0] / gaps[1], 5
        )
    ]


STUDIES: list[Study] = [fourier_mode, steady_state, slab, viscous_waves, viscous_gap, liftings]
