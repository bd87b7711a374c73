"""Poisson's field."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from parakin.results import Array
from verification.check import Check, Solve, Study, growth_rate, fourier_amplitude, near
from verification.reference.values import LANDAU_FREQUENCY, LANDAU_RATE, TWO_STREAM_RATE


def complex_frequency(times: Array, signal: Array) -> complex:
    """rate + i frequency of one damped oscillation, by Prony's method."""
    weights = np.linalg.lstsq(np.column_stack([signal[1:-1], signal[:-2]]), signal[2:], rcond=None)[
        0
    ]
    root = complex(max(np.roots([1, *-weights]), key=lambda z: float(z.imag)))
    return complex(np.log(root) / (times[1] - times[0]))


def landau(solve: Solve, axis: Any) -> list[Check]:
    result = solve("landau")
    times = result["t"]
    late = times >= 6
    found = complex_frequency(
        times[late][::10], fourier_amplitude(result, "field", 0.5).imag[late][::10]
    )
    energy = result.field_energy()
    axis.semilogy(times, energy, label="Parakin")
    axis.semilogy(
        times,
        energy[late].max() * np.exp(2 * LANDAU_RATE * (times - 7)),
        "k:",
        label="linear theory",
    )
    axis.set(title="Landau damping", xlabel="t", ylabel="field energy")
    return [
        near("Landau damping: frequency", found.imag, LANDAU_FREQUENCY, 0.02),
        near("Landau damping: rate", found.real, LANDAU_RATE, 0.02),
    ]


def two_streams(solve: Solve, axis: Any) -> list[Check]:
    result = solve("two-stream")
    times = result["t"]
    amplitude = np.abs(fourier_amplitude(result, "field", 0.2))
    linear = (30 <= times) & (times <= 45)
    axis.semilogy(times, amplitude, label="Parakin")
    axis.semilogy(
        times[:130],
        amplitude[linear][0] * np.exp(TWO_STREAM_RATE * (times[:130] - 30)),
        "k:",
        label="linear theory",
    )
    axis.set(title="Two-stream instability", xlabel="t", ylabel="amplitude of E")
    return [
        near(
            "Two streams: growth rate",
            growth_rate(times[linear], amplitude[linear]),
            TWO_STREAM_RATE,
            0.02,
        )
    ]


def fluid_oscillation(solve: Solve, axis: Any) -> list[Check]:
    """The plasma frequency as ε → 0. The initial θ follows ρ, so only this wave is excited."""
    exact = math.sqrt(16 + 5 / 3 * math.pi**2)
    checks = []
    for mode, style in (("kinetic", "-"), ("parareal", "--"), ("fluid", ":")):
        result = solve("plasma-wave", f"mode={mode}", "initial.temperature=1+0.02/3*cos(pi*x)")
        signal = fourier_amplitude(result, "field", math.pi).imag
        axis.plot(result["t"], signal / signal[0], style, label=mode)
        checks.append(
            near(
                f"Plasma frequency as ε → 0, {mode}",
                complex_frequency(result["t"], signal).imag,
                exact,
                0.005,
            )
        )
    axis.plot(result["t"], np.cos(exact * result["t"]), "k+", markersize=4, label="exact")
    axis.set(title="Fluid plasma oscillation", xlabel="t", ylabel="amplitude of E")
    return checks


STUDIES: list[Study] = [landau, two_streams, fluid_oscillation]
