"""Poiseuille, Couette and Fourier flows on any grid, against the linearised BGK equation."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from parakin.results import Result
from verification.reference.channel import couette, fourier, poiseuille

DRIVE = 1e-3  # the force, or the plates' difference in speed or temperature, in the examples
EXACT: dict[str, Callable[[float], float]] = {
    "poiseuille": poiseuille,
    "couette": couette,
    "fourier": fourier,
}


@dataclass(frozen=True)
class Channel:
    flow: str
    delta: float
    order: int
    cells: int
    nodes: int  # along vx
    reach: float = 5  # the greatest |vx|
    mode: str = "kinetic"

    def steady_time(self) -> float:
        """Seven times the slowest decay: of diffusion, or of the slowest molecules."""
        rate = math.sqrt(2) * self.delta
        slowest = 0 if self.nodes % 2 else self.reach / self.nodes
        return 7 * max(1 + rate / math.pi**2, 1 / (rate + slowest))

    def steps(self) -> float:
        return self.steady_time() * self.reach * self.cells * self.order

    def overrides(self) -> list[str]:
        return [
            f"mode={self.mode}",
            f"model={{knudsen: {1 / (math.sqrt(2) * self.delta)}}}",
            *([f"model.force=[0,{DRIVE},0]"] if self.flow == "poiseuille" else []),
            f"kinetic.order={self.order}",
            f"space.cells={self.cells}",
            f"velocity.range.0=[{-self.reach},{self.reach}]",
            f"velocity.cells.0={self.nodes}",
            f"time={{end: {self.steady_time()}, slices: 1}}",
        ]

    @property
    def quantities(self) -> tuple[str, ...]:
        """The answer, as accuracy.check names it."""
        flux = "momentum_flux_y" if self.flow == "couette" else "energy_flux"
        return ("velocity_y" if self.flow == "poiseuille" else f"boundary/left/{flux}",)

    def error(self, result: Result) -> float:
        if self.flow == "poiseuille":
            answer = result.mean(result["velocity_y"][-1])
        else:
            name = "momentum_flux_y" if self.flow == "couette" else "energy_flux"
            answer = np.abs(result[f"boundary/{name}"][-1]).mean()
        return float(answer / DRIVE / EXACT[self.flow](self.delta) - 1)


def random_channels(seed: int, count: int, most_work: float, mode: str) -> list[Channel]:
    """Channels whose δ and grids are uniform in their logarithms.

    `most_work` bounds steps × cells × nodes of a march.
    """
    generator = random.Random(seed)

    def between(low: float, high: float) -> float:
        return math.exp(generator.uniform(math.log(low), math.log(high)))

    channels: list[Channel] = []
    while len(channels) < count:
        channel = Channel(
            list(EXACT)[len(channels) % 3],
            between(0.01, 100),
            generator.choice((1, 2)),
            round(between(4, 256)),
            round(between(10, 400)),
            generator.choice((4.5, 5, 6)),
            mode,
        )
        if channel.steps() * channel.cells * (channel.nodes + 100) * channel.order < most_work:
            channels.append(channel)
    return channels
