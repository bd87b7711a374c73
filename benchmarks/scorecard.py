"""Measures Parakin's speed and memory against its targets. Run it on a quiet machine.

Each figure is a ratio of times that are taken in turn, the least of several rounds of each.
"""

import argparse
import itertools
import os
import re
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks import space_parallel, time_parallel, two_dimensions
from benchmarks.measuring import FULL, Line, Meter, can_simulate, kernel
from parakin.program import example, find_program, output_of, plan
from parakin.scaling.backends import Simulated
from parakin.scaling.serial_run import FASTEST_SERIAL

POINTWISE = "kinetic.maxwellian=pointwise"
CALLS = """import time, parakin
def calls(count):
    for _ in range(count):
        parakin.run(parakin.example("sod"), {"space.cells": 4, "time": {"end": 0.01, "slices": 2}})
    return time.perf_counter(), int(open("/proc/self/statm").read().split()[1]) * 4096 / 1e6
(start, before), (end, after) = calls(100), calls(1000)
print(end - start, after - before)"""
ONCE = "parareal.max_iterations=1"


class Benchmark(Meter):
    picture: Path | None = None

    def kernels(self) -> Iterator[Line]:
        plain, memory, sod, beams, pointwise, conservative = self.least(
            partial(kernel, "plain"),
            partial(kernel, "memory"),
            partial(kernel, "fastest", "sod", FULL, POINTWISE),
            partial(kernel, "fastest", "beams", FULL, POINTWISE),
            partial(kernel, "fastest", "sod", POINTWISE),
            partial(kernel, "fastest", "sod"),
        )
        yield Line(
            "Full layout on sod, against the plain kernel",
            plain / sod,
            ">=",
            20,
            f"{sod:.3f} ns; plain {plain:.2f} ns, a pass over memory {memory:.3f} ns",
        )
        yield Line(
            "Update on beams, against sod, with the paper's force flux", beams / sod, "<=", 1.6
        )
        yield Line(
            "Reduced layout, pointwise, against the plain kernel", plain / pointwise, ">=", 1000
        )
        yield Line(
            "Reduced layout, conservative, against the plain kernel",
            plain / conservative,
            ">=",
            500,
        )

    def parallel(self) -> Iterator[Line]:
        first = partial(self.step_seconds, "sod", (FULL, ONCE), 1)
        separate, threads, ranks = self.least(
            partial(self.side_by_side, first), partial(first, 1, 2), partial(first, 2, 1)
        )
        yield Line("Two threads, against two separate runs", separate / threads, ">=", 0.9)
        yield Line("Two ranks, against two separate runs", separate / ranks, ">=", 0.9)

    def coupling(self) -> Iterator[Line]:
        def share(name: str) -> float:
            phases = self.timing(
                name, FULL, "parareal.max_iterations=4", "parareal.tolerance=0"
            ).phases
            around = phases["lift"][0] + phases["project"][0]
            return float(around / (around + phases["kinetic"][0]))

        for name in ("sod", "beams"):
            yield Line(
                f"Lifting, projection and matching, as a part of a slice of {name}",
                statistics.median(share(name) for _ in range(3)),
                "<=",
                0.15,
            )

    def simulated(self) -> Iterator[Line]:
        if not can_simulate():
            return

        def total(ranks: int, *overrides: str) -> float:
            return self.timing("beams", *overrides, ranks=ranks, backend=Simulated()).total

        fastest, serial_full, reduced, full = self.least(
            partial(total, 1, *FASTEST_SERIAL),
            partial(total, 1, "mode=kinetic", FULL),
            partial(total, 32),
            partial(total, 32, FULL),
        )
        for layout, seconds in (("reduced", reduced), ("full", full)):
            yield Line(
                f"beams on 32 ranks, {layout}, against the fastest serial run",
                fastest / seconds,
                detail=f"simulated; {seconds:.3f} s against {fastest:.3f} s for mode: kinetic, "
                "reduced, on one thread",
            )
        yield Line(
            "The same with the paper's layout: full against full",
            serial_full / full,
            ">=",
            12,
            f"simulated; {full:.3f} s against {serial_full:.2f} s",
        )

    def space(self) -> Iterator[Line]:
        yield from space_parallel.two_ranks(self)
        if can_simulate():
            yield from space_parallel.cluster(self)
            yield from space_parallel.saturation(self)

    def time(self) -> Iterator[Line]:
        if can_simulate():
            yield from time_parallel.gains(self, self.picture)

    def choice(self) -> Iterator[Line]:
        yield from time_parallel.choices(self, can_simulate())

    def growth(self) -> Iterator[Line]:
        def iteration(slices: int) -> float:
            return float(
                self.timing(
                    "sod",
                    FULL,
                    "parareal.max_iterations=2",
                    f"time.slices={slices}",
                    f"time.end={slices / 640}",
                    f"time.fine_steps={25 * slices}",
                ).steps[1]
            )

        wider = ("space.cells=2000", "time.end=0.05")
        for layout in ("full", "reduced"):
            step = partial(kernel, "fastest", "sod", f"velocity.layout={layout}")
            small, large = self.least(step, partial(step, *wider))
            yield Line(
                f"Time of a step with ten times the cells, {layout}", 10 * large / small, "<=", 12
            )
        few, many = self.least(partial(iteration, 8), partial(iteration, 80))
        yield Line("Time of an iteration with ten times the slices", many / few, "<=", 12)

    def physics(self) -> Iterator[Line]:
        for name in ("sod", "beams"):
            step = partial(kernel, "general", name, FULL, "time.fine_steps=1", "time.slices=100")
            bgk, second, shakhov = self.least(
                step, partial(step, "kinetic.order=2"), partial(step, "model.collisions=shakhov")
            )
            yield Line(
                f"Second-order step on {name}, in first-order steps",
                second / bgk,
                "<=",
                4,
                f"one step a pass: {bgk:.2f} ns",
            )
            yield Line(f"Shakhov step on {name}, in BGK steps", shakhov / bgk, "<=", 2)

    def shakhov(self) -> Iterator[Line]:
        step = partial(kernel, "fastest", "sod", "model.collisions=shakhov", "kinetic.order=2")
        plain, full, reduced, drifting = self.least(
            partial(kernel, "plain"),
            partial(step, FULL, "time.fine_steps=1", "time.slices=400"),
            step,
            partial(step, "initial.0.velocity=[0, 0.1*x, 0]"),
        )
        name = "Second-order Shakhov against the plain kernel"
        yield Line(f"{name}: full", plain / full, ">=", 2.8, f"{full:.2f} ns; plain {plain:.2f} ns")
        yield Line(f"{name}: reduced", plain / reduced, ">=", 170)
        yield Line("The same, with a flow across x", plain / drifting)

    def force(self) -> Iterator[Line]:
        """With the default, conservative flux. Both forces reach every cell."""
        cases = {"beams": (), "sod": ("model.force=0.5*(1-x)",)}
        # Only order 1 takes several steps in a pass, so order 2 can do with short slices.
        orders = {1: (), 2: ("time.fine_steps=1", "time.slices=400")}
        for name, order, layout in itertools.product(cases, orders, ("full", "reduced")):
            choices = (f"kinetic.order={order}", f"velocity.layout={layout}", *orders[order])
            step = partial(kernel, "fastest", name, *choices)
            forced, free = self.least(partial(step, *cases[name]), partial(step, "model.force=0"))
            yield Line(
                f"Step with a force, in steps without: {name}, order {order}, {layout}",
                forced / free,
                "<=",
                1.8,
                f"{forced:.3g} ns against {free:.3g} ns",
            )

    def boltzmann(self) -> Iterator[Line]:
        spheres = ("model.viscosity_index=0.5", "kinetic.order=1", "space.cells=4")
        flows = {
            "no symmetry": ("initial.0.velocity=[0.5,0.3,0.2]", 3),
            "even in vz": ("initial.0.velocity=[0.5,0.3,0]", 6),
            "along x alone": ("initial.0.velocity=0.5", 18),
        }
        one_step = partial(kernel, "fastest", "boltzmann-relaxation", *spheres)
        radial, *carleman = self.least(
            partial(one_step, "kinetic.integral=radial"),
            *(partial(one_step, "kinetic.integral=carleman", flow) for flow, _ in flows.values()),
        )
        to_ms = 32**3 / 1e6
        for (name, (_, target)), ours in zip(flows.items(), carleman):
            yield Line(
                f"Hard spheres on 32³, {name}, against the radial integral",
                radial / ours,
                ">=",
                target,
                f"{to_ms * ours:.2f} ms a cell against {to_ms * radial:.1f} ms",
            )
        step = partial(
            self.step_seconds,
            "boltzmann-relaxation",
            (
                "kinetic.integral=radial",
                "space.cells=8",
                "time={end: 0.1, slices: 1, fine_steps: 40}",
            ),
            0,
        )
        separate, threads = self.least(partial(self.side_by_side, step), partial(step, 1, 2))
        yield Line(
            "Boltzmann on two threads, against two separate runs", separate / threads, ">=", 0.9
        )

    def plan_and_run(self, name: str, overrides: Sequence[str]) -> list[float]:
        """MB and seconds for the first iteration on two ranks: as planned, and as measured."""
        planned = plan(example(name), overrides, ranks=2)
        peak, timing = self.peak_megabytes(2, name, overrides)
        return [
            planned["memory_bytes"] / 1e6,
            planned["first_iteration_seconds"],
            peak,
            timing.steps[1],
        ]

    def plan(self) -> Iterator[Line]:
        """The worst of some runs, either way round."""
        memory, time = [], []
        for name, *overrides in (
            ("sod",),
            ("sod", FULL),
            ("paper/beams",),
            ("argon-shock",),
            ("diffusion", "space.cells=400"),
            ("couette", FULL, "time.end=1"),
            ("boltzmann-sod", "time={end: 0.04, slices: 4}"),
        ):
            overrides += ["parareal.max_iterations=1"]
            samples = [self.plan_and_run(name, overrides) for _ in range(min(3, self.rounds))]
            planned_peak, planned_time, peak, seconds = (min(each) for each in zip(*samples))
            memory.append(abs(planned_peak / peak - 1))
            time.append(max(planned_time / seconds, seconds / planned_time))
        yield Line(
            "parakin plan: error of the memory",
            max(memory),
            "<=",
            0.15,
            " ".join(f"{each:.2f}" for each in memory),
        )
        yield Line(
            "parakin plan: factor on the time of an iteration",
            max(time),
            "<=",
            1.5,
            " ".join(f"{each:.2f}" for each in time),
        )

    def windows(self) -> Iterator[Line]:
        def peak(slices: int) -> float:
            long = (
                f"time={{end: {slices / 2000}, slices: {slices}, fine_steps: 1}}",
                "space.cells=1000",
            )
            return self.peak_megabytes(2, "sod", (*long, "parareal.window=16", ONCE))[0]

        short, long = peak(160), peak(1600)
        yield Line(
            "Memory in windows, with ten times the slices",
            long / short,
            "<=",
            1.2,
            f"{long:.0f} MB against {short:.0f} MB",
        )

    def python(self) -> Iterator[Line]:
        built = Path(find_program()).parent / "python"
        command = [sys.executable, "-c", CALLS]
        milliseconds, megabytes = output_of(
            command, env={**os.environ, "PYTHONPATH": str(built)}
        ).split()
        yield Line("Milliseconds for a whole call on a tiny case", float(milliseconds), "<=", 50)
        yield Line("MB that a thousand calls add to the process", float(megabytes), "<=", 1)

    def plane(self) -> Iterator[Line]:
        yield from two_dimensions.speed(self)

    def plane_time(self) -> Iterator[Line]:
        if can_simulate():
            yield from two_dimensions.gain(self)

    def memory(self) -> Iterator[Line]:
        distribution = 8 * 200 * 32**3 / 1e6
        for slices, matching in itertools.product((32, 320), (True, False)):
            peak, _ = self.peak_megabytes(
                2,
                "sod",
                [
                    FULL,
                    f"time.slices={slices}",
                    f"parareal.matching={matching}",
                    "parareal.max_iterations=3",
                    "output.iterates=true",
                ],
            )
            held = slices // 2 + 3 if matching else 2
            yield Line(
                f"MB on one of 2 ranks, {slices} slices, with{'' if matching else 'out'} matching",
                peak,
                "<=",
                held * distribution + 100,
                f"{held} distributions and 100 MB",
            )


GROUPS = (
    "kernels",
    "parallel",
    "coupling",
    "simulated",
    "space",
    "time",
    "plane",
    "plane_time",
    "choice",
    "windows",
    "growth",
    "physics",
    "shakhov",
    "force",
    "boltzmann",
    "plan",
    "python",
    "memory",
)


def describe_machine() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    vectors = output_of([find_program(), "--version"]).splitlines()[-1]
    return f"{name[1] if name else os.uname().machine}, {os.cpu_count()} processors, {vectors}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=GROUPS, default=GROUPS, help="the memory group needs 18 GB"
    )
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--picture", type=Path, help="for the figure of the group time")
    arguments = parser.parse_args()
    print(describe_machine(), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), max(1, arguments.rounds))
        benchmark.picture = arguments.picture
        for group in arguments.only:
            for line in getattr(benchmark, group)():
                print(line, flush=True)
