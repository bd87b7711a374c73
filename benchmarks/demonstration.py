"""Every road to the answer of two unsteady flows of hard spheres, on a simulated cluster.

The kernels are the real ones, and each rank has the host's noise. All ranks take turns on one core,
so this takes an hour and a half. Records that are in the folder already are used again.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.measuring import Score
from parakin import figures
from parakin.program import example, solve
from parakin.results import MOMENTS, Array
from parakin.scaling.backends import Local, Run, Simulated
from parakin.scaling.timing import Timing

SLICES = 32
MARCH = "mode=kinetic"
LINEARISED = (MARCH, "model.collisions=linearised_boltzmann")


@dataclass(frozen=True)
class Flow:
    name: str
    case: str
    space_ranks: int  # two cells for each, which is the least at order 2
    floors: dict[float, float]  # of parareal's gain, by the tolerance


WALL = Flow("wall", "scaling/strong-cluster", 16, {1e-4: 6, 1e-6: 3})
SHOCK = Flow("shock", "scaling/forming-shock", 32, {1e-4: 3})


@dataclass(frozen=True)
class Road:
    """A simulated run. `launch` is the seconds that a real one spends besides."""

    ranks: int
    timing: Timing
    launch: float
    iterates: Array  # ρ, u and θ of the first guess and of each iteration, or of a serial run

    @property
    def seconds(self) -> float:
        return self.launch + self.timing.total

    def errors(self, exact: Road) -> Array:
        return np.asarray(np.abs(self.iterates - exact.iterates).max(axis=1))


class Roads:
    def __init__(self, flow: Flow, folder: Path) -> None:
        self.flow = flow
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)
        self.launch = min(self.launch_seconds() for _ in range(3))

    def launch_seconds(self) -> float:
        """From mpirun to the exit, less the steps: the processes, the checks and the written file.

        The linearised operator has the same input and output, and far shorter steps.
        """
        file = self.folder / "launch.h5"
        file.unlink(missing_ok=True)
        start = time.perf_counter()
        Local("mpirun -n 1 --bind-to none").start(
            Run(example(self.flow.case), LINEARISED, 1, 1, file)
        )
        return time.perf_counter() - start - float(Timing.read(file).steps.sum())

    def take(self, name: str, ranks: int, *overrides: str) -> Road:
        file = self.folder / f"{self.flow.name}-{name}.json"
        if not file.exists():
            Simulated(ranks, kernels="traced").start(
                Run(example(self.flow.case), overrides, ranks, 1, file)
            )
        record = json.loads(file.read_text())
        iterates = np.reshape(record["iterates"], (len(record["estimates"]) + 1, -1))
        return Road(ranks, Timing.read(file), self.launch, iterates)

    def serial(self, name: str, *overrides: str) -> Road:
        return self.take(name, self.flow.space_ranks, MARCH, *overrides)

    def on_best_split(self, name: str, *overrides: str) -> Road:
        counts = (count for count in (1, 2, 4, 8, 16, 32) if count <= self.flow.space_ranks)
        roads = (self.take(f"{name}-{count}", count, *overrides) for count in counts)
        return min(roads, key=lambda road: road.seconds)

    def parareal(self, tolerance: float) -> Road:
        space = self.flow.space_ranks
        words = (f"space.ranks={space}", f"parareal.tolerance={tolerance}")
        return self.take(f"parareal-{tolerance:g}", SLICES * space, *words)

    def grid_error(self) -> float:
        """The change of the linearised answer on twice the cells and twice the nodes along vx."""
        given, finer = (
            solve(
                example(self.flow.case), self.folder / f"grid{len(more)}.h5", [*LINEARISED, *more]
            )
            for more in ((), ("space.cells=64", "velocity.cells.0=80"))
        )
        changes = (
            given[name] - (finer[name][:, ::2] + finer[name][:, 1::2]) / 2 for name in MOMENTS
        )
        return float(max(np.abs(change).max() for change in changes))


def gains(roads: Roads) -> Iterator[Score]:
    flow, rival = roads.flow, roads.serial("kinetic")
    short = (MARCH, "time={end: 0.05, slices: 1}")
    half, whole = (
        roads.take(f"short-{ranks}", ranks, *short).timing.total
        for ranks in (rival.ranks // 2, rival.ranks)
    )
    yield Score(
        f"{flow.name}: the rival on {rival.ranks} ranks, against half", half / whole, ">=", 1
    )
    for tolerance, floor in flow.floors.items():
        road = roads.parareal(tolerance)
        yield Score(
            f"{flow.name}: parareal to {tolerance:g} on {SLICES} × {rival.ranks} ranks",
            rival.seconds / road.seconds,
            ">=",
            floor,
            f"simulated; {road.timing.iterations} iterations in {road.seconds:.3g} s, and "
            f"{road.errors(rival)[-1]:.1e} off; the rival {rival.seconds:.3g} s; each with "
            f"{roads.launch:.2g} s from launch and for the file",
        )


def cheaper_roads(roads: Roads) -> dict[str, Road]:
    return {
        "Shakhov": roads.on_best_split("shakhov", MARCH, "model.collisions=shakhov"),
        "linearised": roads.on_best_split("linearised", *LINEARISED),
        **{
            f"integral every {every}": roads.serial(
                f"held-{every}", f"kinetic.integral_every={every}"
            )
            for every in (16, 4)
        },
    }


def draw(roads: Roads, picture: Path) -> None:
    rival, parareal = roads.serial("kinetic"), roads.parareal(min(roads.flow.floors))
    figure, ((axis,),) = figures.panels(1, 1)
    figure.set_size_inches(8, 4.6)
    for (name, road), marker in zip(cheaper_roads(roads).items(), "s^Dv"):
        ranks = "one rank" if road.ranks == 1 else f"{road.ranks} ranks"
        axis.loglog(road.seconds, road.errors(rival), marker, label=f"{name}, on {ranks}")
    times = roads.launch + parareal.timing.setup + np.cumsum(parareal.timing.steps)[1:]
    errors = parareal.errors(rival)[1:]
    axis.loglog(times, errors, "o-", label=f"parareal's iterates, on {parareal.ranks}")
    axis.axvline(rival.seconds, color="k", label=f"every integral, on {rival.ranks}")
    axis.axhline(roads.grid_error(), color="grey", linestyle=":", label="the grids' own error")
    axis.set(
        title="An oscillating wall in hard spheres, on a simulated cluster",
        xlabel="seconds from launch to the written file",
        ylabel="largest distance of ρ, u and θ from the serial run",
    )
    axis.grid(alpha=0.3)
    axis.legend(loc="lower left", fontsize="small")
    figures.save(figure, picture)


def scores(folder: Path, picture: Path | None) -> Iterator[Score]:
    wall = Roads(WALL, folder)
    yield from gains(wall)
    rival = wall.serial("kinetic")
    for name, road in cheaper_roads(wall).items():
        detail = f"simulated; {road.seconds:.3g} s on {road.ranks} ranks, and "
        detail += f"{road.errors(rival)[0]:.1e} off"
        yield Score(f"wall: {name}, against the rival", rival.seconds / road.seconds, detail=detail)
    if picture:
        draw(wall, picture)
    yield from gains(Roads(SHOCK, folder))
