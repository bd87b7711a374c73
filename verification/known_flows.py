"""Flows in 2D whose answers are known, on grids that are drawn at random."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from parakin.results import Array, Result
from verification.reference import free_molecular
from verification.reference.values import CAVITY, CLAUSING, COAXIAL

DRIVE = 1e-3  # the speed of a wall, or its excess of temperature


@dataclass(frozen=True)
class KnownFlow:
    flow: str  # the example that the changes start from
    changes: tuple[str, ...]
    quantities: tuple[str, ...]  # the answer, as accuracy.check names it
    error: Callable[[Result], float]  # of the answer, relative to the exact one

    def overrides(self) -> list[str]:
        return list(self.changes)


class Draw(random.Random):
    def between(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def count(self, low: int, high: int) -> int:
        return round(self.between(low, high))

    def velocities(self, most: int, reach: float = 5) -> str:
        """A grid that holds a Maxwellian. One in two is stretched."""
        stretch = self.choice((1, 2))
        nodes = 2 * self.count(math.ceil(reach * (0.5 + stretch / 2)), most // 2)
        return (
            f"velocity={{range: [{-reach}, {reach}], cells: [{nodes}, {nodes}, {2 * reach}], "
            f"stretch: [{stretch}, {stretch}, 1]}}"
        )


def free_channel(draw: Draw) -> KnownFlow:
    """Half of a channel into vacuum. The answer is the worse of its transmission and its mass.

    The flow and its mirror image add up to a gas at rest, so the mean density is ½.
    """
    length = draw.choice(list(CLAUSING))

    def error(result: Result) -> float:
        flow = 2 * math.sqrt(2 * math.pi) * result["boundary/right/mass_flow"][-1]
        return float(
            max(flow / CLAUSING[length] - 1, 2 * result.mean(result["density"][-1]) - 1, key=abs)
        )

    changes = (
        f"space.range=[[0, {length}], [0, 0.5]]",
        f"space.cells=[{draw.count(6, 40)}, {draw.count(4, 12)}]",
        "space.boundary.left={type: inflow, density: 1, temperature: 1}",
        "space.boundary.right=vacuum",
        "model={collisions: none}",
        draw.velocities(48),
    )
    return KnownFlow("pressure-channel", changes, ("boundary/right/mass_flux", "density"), error)


def stress_from_afar(frequency: float, times: Array) -> Array:
    """The stress on a wall that molecules bring from another, whose speed is sin ωt from t = 0."""
    speeds = (np.arange(20000) + 0.5) * 8 / 20000
    left_at = np.maximum(times[:, None] - 1 / speeds, 0)
    flux = speeds * np.exp(-(speeds**2) / 2) / math.sqrt(2 * math.pi)
    return np.asarray(8 * np.mean(flux * np.sin(frequency * left_at), axis=1))


def oscillating_wall(draw: Draw) -> KnownFlow:
    """A wall slides to and fro without collisions. The answer is the stress on the far wall."""
    frequency = draw.between(0.5, 4)

    def error(result: Result) -> float:
        exact = stress_from_afar(frequency, result["t"])
        stress = result["boundary/top/momentum_flux_x"].mean(axis=1) / DRIVE
        return float(np.abs(stress - exact).sum() / np.abs(exact).sum())

    wall = "type: diffuse, temperature: 1"
    changes = (
        "mode=kinetic",
        "initial.temperature=1",
        f"space.cells=[2, {draw.count(6, 48)}]",
        f"space.boundary={{left: periodic, right: periodic, top: {{{wall}}}}}",
        f"space.boundary.bottom={{{wall}, velocity: [{DRIVE}*sin({frequency}*t), 0, 0]}}",
        f"velocity={{range: [-5, 5], cells: [10, {2 * draw.count(6, 120)}, 10]}}",
        f"time={{end: {4 * math.pi / frequency}, slices: 16}}",
    )
    return KnownFlow("hot-box", changes, ("boundary/top/momentum_flux_x",), error)


def free_cylinder(draw: Draw) -> KnownFlow:
    """A cylinder in a stream without collisions. The answer is the worse of its drag and the wake.

    The drag alone would be right on any cells, since the stream reaches the cylinder unchanged.
    """
    speed = draw.between(0.3, 2)
    angles = np.linspace(0, -2 * np.pi, 2000, endpoint=False)
    drag, _ = free_molecular.force(speed, 0.5 * np.stack([np.cos(angles), np.sin(angles)], 1), 1)

    def error(result: Result) -> float:
        x, y = np.meshgrid(result["x"], result["y"])
        exact = free_molecular.density_round_cylinder(speed, x / 0.5, y / 0.5)
        whole = result["gas_fraction"] == 1
        variation = np.abs(exact[whole] - exact[whole].mean()).mean()
        in_wake = np.abs(result["density"][-1] - exact)[whole].mean() / variation
        return float(max(in_wake, abs(result["solids/force_x"][-1, 0] / drag - 1)))

    stream = f"density: 1, velocity: {speed}, temperature: 1"
    changes = (
        f"space={{range: [[-1, 1], [-1, 1]], cells: {draw.count(10, 36)}}}",
        f"space.boundary={{type: inflow, {stream}}}",
        "space.solids={where: x^2 + y^2 < 0.25, temperature: 1}",
        f"initial={{{stream}}}",
        f"kinetic.order={draw.choice((1, 2, 2))}",
        draw.velocities(48, reach=7),
    )
    return KnownFlow("hot-box", changes, ("solids/1/force_x", "density"), error)


def coaxial_cylinders(draw: Draw) -> KnownFlow:
    """The answer is the worst of the torques and the heats, which the two cylinders exchange."""
    delta = draw.choice(list(COAXIAL))

    def error(result: Result) -> float:
        torque, heat = (result[f"solids/{name}"][-1] * [-1, 1] for name in ("torque", "heat"))
        found = np.array([torque * math.sqrt(2), heat / math.sqrt(2)]) / (2 * math.pi * DRIVE)
        return float(np.abs(found.T / COAXIAL[delta] - 1).max())

    changes = (
        f"model.knudsen={1 / (math.sqrt(2) * delta)}",
        f"space.cells={draw.count(10, 40)}",
        f"kinetic.order={draw.choice((1, 2, 2))}",
        draw.velocities(32),
    )
    return KnownFlow(
        "coaxial-cylinders", changes, ("solids/1/torque", "solids/2/torque", "solids/1/heat"), error
    )


def slow_cavity(draw: Draw) -> KnownFlow:
    """The answer is the flow rate of the vortex under the lid, ∫ |ux| dy on x = ½."""
    delta = draw.choice(list(CAVITY))
    cells = 2 * draw.count(3, 24) + 1

    def error(result: Result) -> float:
        rate = np.abs(result["velocity_x"][-1, :, cells // 2]).mean() / DRIVE
        return float(rate / CAVITY[delta] - 1)

    changes = (
        f"model.knudsen={1 / (math.sqrt(2) * delta)}",
        f"space.cells={cells}",
        f"kinetic.order={draw.choice((1, 2, 2))}",
        draw.velocities(40),
    )
    return KnownFlow("slow-cavity", changes, ("velocity_x",), error)


def random_planes(seed: int, count: int) -> list[KnownFlow]:
    kinds = (free_channel, oscillating_wall, free_cylinder, coaxial_cylinders, slow_cavity)
    draw = Draw(seed)
    return [kinds[n % len(kinds)](draw) for n in range(count)]
