"""Poiseuille, Couette and Fourier flows on any grid, against the linearised BGK equation."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

import numpy as np

from parakin.results import Result

DRIVE = 1e-3  # of the three inputs
FLOWS = ("poiseuille", "couette", "fourier")


def exact_answer(flow: str, delta: float) -> float:
    """The mean velocity, stress or heat flux for a unit drive.

    c ∂x φ = ν (Π φ − φ) + a is solved on Gauss nodes and exactly in x, as a sum of its exponential
    and polynomial solutions. For heat, φ is the density and then the transverse temperature.
    """
    rate, heat = math.sqrt(2) * delta, flow == "fourier"
    k = np.arange(1, 40)  # Gauss-Legendre by Golub and Welsch
    s, modes = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    w = modes[0] ** 2
    half = 7 * ((1 + s) / 2) ** 2
    c = np.concatenate([half, -half])
    w = np.tile(w * (1 + s), 2) * np.exp(-c * c / 2)
    w, one = w / w.sum(), np.ones_like(c)
    mass, carried, diffusing = 0 * one, one, one
    conserved = [one]
    if heat:
        mass, carried = np.concatenate([one, 0 * one]), np.concatenate([(c * c - 1) / 2, one])
        c, w, diffusing = np.tile(c, 2), np.tile(w, 2), carried - mass
        conserved = [mass, mass * c, carried]
    projection = sum(np.outer(e, w * e) / (w @ e**2) for e in conserved)
    values, vectors = np.linalg.eig(rate * (projection - np.eye(len(c))) / c[:, None])
    layers = np.argsort(np.abs(values))[len(conserved) + 1 :]
    values, vectors = values[layers].real, vectors[:, layers].real

    x = 1.0 * (c < 0)  # where each node enters
    columns = [diffusing * (x - c / rate), carried]
    if heat:
        columns += [mass, mass * x]  # the gas's density, and the one that the right wall gives off
    matrix = np.column_stack([*columns, vectors * np.exp(values * (x[:, None] - (values > 0)))])
    if flow != "poiseuille":
        slope = np.linalg.solve(matrix, carried * (1 - x))[0]
        return float(-slope / rate * (w @ (c * diffusing) ** 2))
    slope, level, *rest = np.linalg.solve(matrix, rate * x * x / 2 - x * c + c * c / rate)
    means = -np.expm1(-np.abs(values)) / np.abs(values) * (w @ vectors)
    return float(slope / 2 + level + means @ rest - rate / 6 - 1 / rate)


@dataclass(frozen=True)
class Channel:
    flow: str
    delta: float
    order: int
    cells: int
    nodes: int  # along vx
    reach: float = 5

    def steady_time(self) -> float:
        """Seven times the slowest decay: of diffusion, or of the slowest molecules."""
        rate = math.sqrt(2) * self.delta
        slowest = 0 if self.nodes % 2 else self.reach / self.nodes
        return 7 * max(1 + rate / math.pi**2, 1 / (rate + slowest))

    def steps(self) -> float:
        return self.steady_time() * self.reach * self.cells * self.order

    def overrides(self) -> list[str]:
        return [
            "mode=kinetic",
            f"model={{knudsen: {1 / (math.sqrt(2) * self.delta)}}}",
            *([f"model.force=[0,{DRIVE},0]"] if self.flow == "poiseuille" else []),
            f"kinetic.order={self.order}",
            f"space.cells={self.cells}",
            f"velocity.range.0=[{-self.reach},{self.reach}]",
            f"velocity.cells.0={self.nodes}",
            f"time={{end: {self.steady_time()}, slices: 1}}",
        ]

    def error(self, result: Result) -> float:
        if self.flow == "poiseuille":
            answer = result["velocity_y"][-1].mean()
        else:
            name = "momentum_flux_y" if self.flow == "couette" else "energy_flux"
            answer = np.abs(result[f"boundary/{name}"][-1]).mean()
        return float(answer / DRIVE / exact_answer(self.flow, self.delta) - 1)


def random_channels(seed: int, count: int, most_work: float) -> list[Channel]:
    """δ and the grids are uniform in their logarithms. The work is steps × cells × nodes."""
    generator = random.Random(seed)

    def between(low: float, high: float) -> float:
        return math.exp(generator.uniform(math.log(low), math.log(high)))

    channels: list[Channel] = []
    while len(channels) < count:
        channel = Channel(
            FLOWS[len(channels) % 3],
            between(0.01, 100),
            generator.choice((1, 2)),
            round(between(4, 256)),
            round(between(10, 400)),
            generator.choice((4.5, 5, 6)),
        )
        if channel.steps() * channel.cells * (channel.nodes + 100) * channel.order < most_work:
            channels.append(channel)
    return channels
