"""The Boltzmann operator."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from parakin.results import Array, Result
from verification.check import Check, Solve, Study, at_least, at_most, decay_checks, near

CASE = ("boltzmann-relaxation", "kinetic.integral=carleman")


def speeds_squared(result: Result) -> Array:
    vx, vy, vz = np.meshgrid(*(result[f"distribution/v{axis}"] for axis in "xyz"), indexing="ij")
    return np.asarray(vx**2 + vy**2 + vz**2)


def bkw(solve: Solve, axis: Any) -> list[Check]:
    """The solution of Bobylev, Krook and Wu, from K = 0.65 to t = 1.

    The integral has so many directions that the velocity grid sets the error.
    """
    v2 = "(vx^2+vy^2+vz^2)"
    start = (
        f"initial={{distribution: (2*pi*0.65)^-1.5/2*exp(-{v2}/1.3)*(0.25/0.65+0.35*{v2}/0.65^2)}}"
    )
    k = 1 - 0.35 * math.exp(-1 / 3)
    sizes, errors = (16, 24, 32), []
    for size in sizes:
        result = solve(
            *CASE,
            start,
            f"velocity.cells={size}",
            "kinetic.directions=64",
            "time={end: 1, slices: 1, fine_steps: 25}",
            "output.distribution=1",
        )
        s = speeds_squared(result)
        exact = (
            (2 * math.pi * k) ** -1.5
            / 2
            * np.exp(-s / (2 * k))
            * (5 - 3 / k + (1 - k) * s / k**2)
        )
        errors.append(np.abs(result["distribution/f"][0, 0] - exact).max() / exact.max())
    axis.semilogy(sizes, errors, "o-", label="error over max f")
    axis.set(title="BKW solution", xlabel="cells along each axis", xticks=sizes)
    return [
        at_most("BKW on 32³: error over max f", errors[-1], 1e-3),
        at_least("BKW: error on 16³ over that on 32³", errors[0] / errors[-1], 100),
    ]


def two_beams(solve: Solve, axis: Any) -> list[Check]:
    result = solve(*CASE, "initial.0.velocity=[0.4,0.3,0]", "initial.1.velocity=[-1,-0.7,0]")
    axis.set(title="Two beams of Maxwell molecules")
    checks = decay_checks("Maxwell molecules", result, axis, (1, 2 / 3), 0.01)
    drift = max(
        np.ptp(result[name]) for name in ("density", "velocity_x", "velocity_y", "temperature")
    )
    return [*checks, at_most("Change of ρ, u and θ", float(drift), 1e-13)]


def viscosity(solve: Solve, axis: Any) -> list[Check]:
    """By Green and Kubo, μ = ρθ ∫ σ(t) dt / σ(0), for a small stress in the shape vx vy M."""
    shear = "initial={distribution: (1+0.001*vx*vy)*exp(-(vx^2+vy^2+vz^2)/2)/(2*pi)^1.5}"
    checks = []
    for omega in (0.5, 0.75):
        result = solve(
            *CASE,
            shear,
            f"model.viscosity_index={omega}",
            "time={end: 6, slices: 30, fine_steps: 120}",
        )
        times, stress = result["t"], result["stress_xy"][:, 0] / result["stress_xy"][0, 0]
        axis.semilogy(times, stress, "o", markersize=4, fillstyle="none", label=f"ω = {omega}")
        simpson = (stress[:-2:2] + 4 * stress[1::2] + stress[2::2]).sum() * times[1] / 3
        tail = stress[-1] * times[1] / math.log(stress[-2] / stress[-1])
        checks.append(near(f"Viscosity over ε, ω = {omega}", simpson + tail, 1, 0.005))
    axis.semilogy(times, np.exp(-times), "k:", label="exp(−t)")
    axis.set(title="A shear stress", xlabel="t")
    return checks


def distance_from_equilibrium(result: Result) -> Array:
    """H − H(M) at each saved time, in a form that allows for the integral's negative ripples.

    It is Σ f log(f/M) − f + M, with a floor of 1e-4 of the peak added to both f and M. Like H it is
    convex, and least at M.
    """
    axes = np.meshgrid(*(result[f"distribution/v{axis}"] for axis in "xyz"), indexing="ij")
    square = sum((v - result[f"velocity_{axis}"][0, 0]) ** 2 for v, axis in zip(axes, "xyz"))
    temperature = result["temperature"][0, 0]
    maxwellian = np.exp(-square / (2 * temperature)) / (2 * math.pi * temperature) ** 1.5
    maxwellian *= result["density"][0, 0]
    floor = 1e-4 * maxwellian.max()
    f, maxwellian = result["distribution/f"][:, 0] + floor, maxwellian + floor
    return np.asarray((f * np.log(f / maxwellian) - f + maxwellian).sum(axis=(1, 2, 3)))


def entropy(solve: Solve, axis: Any) -> list[Check]:
    """The H theorem: H never rises while two beams relax, and ends at that of the Maxwellian."""
    checks = []
    saved = f"output.distribution={list(range(41))}"
    for omega, knudsen in ((1, 3), (1, 1e-3), (0.5, 1e-3)):
        result = solve(
            *CASE,
            f"model.viscosity_index={omega}",
            f"model.knudsen={knudsen}",
            "kinetic.order=1",
            "time={end: 40, slices: 40}",
            saved,
        )
        h = distance_from_equilibrium(result)
        label = f"ω = {omega}, Δt/ε = {1 / knudsen:.4g}"
        axis.semilogy(h[h > 1e-12 * h[0]] / h[0], label=label)
        checks.append(at_most(f"Largest step of H, {label}", np.diff(h).max() / h[0], 1e-12))
        checks.append(at_most(f"H left at the end, {label}", h[-1] / h[0], 1e-6))
    axis.set(title="The H theorem", xlabel="step", ylabel="H − H(M), over its first value")
    return checks


def shock_profile(solve: Solve, axis: Any) -> list[Check]:
    """In a standing shock the fluxes are the same everywhere."""
    checks = []
    for model, style in (("boltzmann", "-"), ("shakhov", "--")):
        result = solve("boltzmann-shock", f"model.collisions={model}")
        for name, behind, colour in (("density", 16 / 7, "C0"), ("temperature", 133 / 64, "C1")):
            axis.plot(
                result["x"],
                (result[name][-1] - 1) / (behind - 1),
                style,
                color=colour,
                label=f"{model}: {name}",
            )
        flux = result["density"][-1] * result["velocity_x"][-1] / math.sqrt(20 / 3)
        checks.append(
            at_most(
                f"Mach 2 shock, {model}: variation of the mass flux", np.abs(flux - 1).max(), 0.02
            )
        )
    axis.set(
        title="Mach 2 shock of hard spheres",
        xlabel="x, in mean free paths",
        ylabel="part of the jump",
    )
    return checks


UNIFORM_STUDIES: list[Study] = [bkw, two_beams, viscosity, entropy]
STUDIES: list[Study] = [*UNIFORM_STUDIES, shock_profile]
