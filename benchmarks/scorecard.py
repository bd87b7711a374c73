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

from benchmarks import (
    accuracy,
    bodies,
    cheaper_integrals,
    demonstration,
    space_parallel,
    steady,
    time_parallel,
    two_dimensions,
)
from benchmarks.measuring import FULL_LAYOUT, Score, Stopwatch, can_simulate, time_kernel
from parakin.program import example, find_program, output_of, plan
from parakin.scaling.backends import Simulated
from parakin.scaling.serial_run import FASTEST_SERIAL

POINTWISE = "kinetic.maxwellian=pointwise"
MANY_CALLS_SCRIPT = """import time, parakin
def calls(count):
    for _ in range(count):
        tiny = {"space.cells": 4, "time": {"end": 0.01, "slices": 2}, "accuracy.check": False}
        parakin.run(parakin.example("sod"), tiny)
    return time.perf_counter(), int(open("/proc/self/statm").read().split()[1]) * 4096 / 1e6
(start, before), (end, after) = calls(100), calls(1000)
print(end - start, after - before)"""
ONE_ITERATION = "parareal.max_iterations=1"


class Benchmark(Stopwatch):
    picture: Path | None = None
    records: Path

    def kernels(self) -> Iterator[Score]:
        plain, memory, sod, beams, pointwise, conservative = self.least_of_rounds(
            partial(time_kernel, "plain"),
            partial(time_kernel, "memory"),
            partial(time_kernel, "fastest", "sod", FULL_LAYOUT, POINTWISE),
            partial(time_kernel, "fastest", "beams", FULL_LAYOUT, POINTWISE),
            partial(time_kernel, "fastest", "sod", POINTWISE),
            partial(time_kernel, "fastest", "sod"),
        )
        yield Score(
            "Full layout on sod, against the plain kernel",
            plain / sod,
            ">=",
            20,
            f"{sod:.3f} ns; plain {plain:.2f} ns, a pass over memory {memory:.3f} ns",
        )
        yield Score(
            "Update on beams, against sod, with the paper's force flux", beams / sod, "<=", 1.6
        )
        yield Score(
            "Reduced layout, pointwise, against the plain kernel", plain / pointwise, ">=", 1000
        )
        yield Score(
            "Reduced layout, conservative, against the plain kernel",
            plain / conservative,
            ">=",
            500,
        )

    def parallel(self) -> Iterator[Score]:
        first = partial(self.step_seconds, "sod", (FULL_LAYOUT, ONE_ITERATION), 1)
        separate, threads, ranks = self.least_of_rounds(
            partial(self.side_by_side, first), partial(first, 1, 2), partial(first, 2, 1)
        )
        yield Score("Two threads, against two separate runs", separate / threads, ">=", 0.9)
        yield Score("Two ranks, against two separate runs", separate / ranks, ">=", 0.9)

    def coupling(self) -> Iterator[Score]:
        def share(name: str) -> float:
            phases = self.timing(
                name, FULL_LAYOUT, "parareal.max_iterations=4", "parareal.tolerance=0"
            ).phases
            around = phases["lift"][0] + phases["project"][0]
            return float(around / (around + phases["kinetic"][0]))

        for name in ("sod", "beams"):
            yield Score(
                f"Lifting, projection and matching, as a part of a slice of {name}",
                statistics.median(share(name) for _ in range(3)),
                "<=",
                0.15,
            )

    def simulated(self) -> Iterator[Score]:
        if not can_simulate():
            return

        def total(ranks: int, *overrides: str) -> float:
            return self.timing("beams", *overrides, ranks=ranks, backend=Simulated()).total

        fastest, serial_full, reduced, full = self.least_of_rounds(
            partial(total, 1, *FASTEST_SERIAL),
            partial(total, 1, "mode=kinetic", FULL_LAYOUT),
            partial(total, 32),
            partial(total, 32, FULL_LAYOUT),
        )
        for layout, seconds in (("reduced", reduced), ("full", full)):
            yield Score(
                f"beams on 32 ranks, {layout}, against the fastest serial run",
                fastest / seconds,
                detail=f"simulated; {seconds:.3f} s against {fastest:.3f} s for mode: kinetic, "
                "reduced, on one thread",
            )
        yield Score(
            "The same with the paper's layout: full against full",
            serial_full / full,
            ">=",
            12,
            f"simulated; {full:.3f} s against {serial_full:.2f} s",
        )

    def space(self) -> Iterator[Score]:
        yield from space_parallel.two_ranks(self)
        if can_simulate():
            yield from space_parallel.cluster(self)
            yield from space_parallel.saturation(self)

    def time(self) -> Iterator[Score]:
        if can_simulate():
            yield from demonstration.scores(self.records, self.picture)

    def cheaper(self) -> Iterator[Score]:
        yield from cheaper_integrals.scores(self)

    def choice(self) -> Iterator[Score]:
        yield from time_parallel.choices(self, can_simulate())

    def growth(self) -> Iterator[Score]:
        def iteration(slices: int) -> float:
            return float(
                self.timing(
                    "sod",
                    FULL_LAYOUT,
                    "parareal.max_iterations=2",
                    f"time.slices={slices}",
                    f"time.end={slices / 640}",
                    f"time.fine_steps={25 * slices}",
                ).steps[1]
            )

        wider = ("space.cells=2000", "time.end=0.05")
        for layout in ("full", "reduced"):
            step = partial(time_kernel, "fastest", "sod", f"velocity.layout={layout}")
            small, large = self.least_of_rounds(step, partial(step, *wider))
            yield Score(
                f"Time of a step with ten times the cells, {layout}", 10 * large / small, "<=", 12
            )
        few, many = self.least_of_rounds(partial(iteration, 8), partial(iteration, 80))
        yield Score("Time of an iteration with ten times the slices", many / few, "<=", 12)

    def physics(self) -> Iterator[Score]:
        for name in ("sod", "beams"):
            step = partial(
                time_kernel, "general", name, FULL_LAYOUT, "time.fine_steps=1", "time.slices=100"
            )
            bgk, second, shakhov = self.least_of_rounds(
                step, partial(step, "kinetic.order=2"), partial(step, "model.collisions=shakhov")
            )
            yield Score(
                f"Second-order step on {name}, in first-order steps",
                second / bgk,
                "<=",
                4,
                f"one step a pass: {bgk:.2f} ns",
            )
            yield Score(f"Shakhov step on {name}, in BGK steps", shakhov / bgk, "<=", 2)

    def shakhov(self) -> Iterator[Score]:
        step = partial(time_kernel, "fastest", "sod", "model.collisions=shakhov", "kinetic.order=2")
        plain, full, reduced, drifting = self.least_of_rounds(
            partial(time_kernel, "plain"),
            partial(step, FULL_LAYOUT, "time.fine_steps=1", "time.slices=400"),
            step,
            partial(step, "initial.0.velocity=[0, 0.1*x, 0]"),
        )
        name = "Second-order Shakhov against the plain kernel"
        yield Score(
            f"{name}: full", plain / full, ">=", 2.8, f"{full:.2f} ns; plain {plain:.2f} ns"
        )
        yield Score(f"{name}: reduced", plain / reduced, ">=", 170)
        yield Score("The same, with a flow across x", plain / drifting)

    def force(self) -> Iterator[Score]:
        """The cost of a force with the default, conservative flux. Both forces reach every cell."""
        cases = {"beams": (), "sod": ("model.force=0.5*(1-x)",)}
        # Only order 1 takes several steps in a pass, so order 2 can do with short slices.
        orders = {1: (), 2: ("time.fine_steps=1", "time.slices=400")}
        for name, order, layout in itertools.product(cases, orders, ("full", "reduced")):
            choices = (f"kinetic.order={order}", f"velocity.layout={layout}", *orders[order])
            step = partial(time_kernel, "fastest", name, *choices)
            forced, free = self.least_of_rounds(
                partial(step, *cases[name]), partial(step, "model.force=0")
            )
            yield Score(
                f"Step with a force, in steps without: {name}, order {order}, {layout}",
                forced / free,
                "<=",
                1.8,
                f"{forced:.3g} ns against {free:.3g} ns",
            )

    def boltzmann(self) -> Iterator[Score]:
        spheres = ("model.viscosity_index=0.5", "kinetic.order=1", "space.cells=4")
        flows = {
            "no symmetry": ("initial.0.velocity=[0.5,0.3,0.2]", 3),
            "even in vz": ("initial.0.velocity=[0.5,0.3,0]", 6),
            "along x alone": ("initial.0.velocity=0.5", 18),
        }
        one_step = partial(time_kernel, "fastest", "boltzmann-relaxation", *spheres)
        radial, *carleman = self.least_of_rounds(
            partial(one_step, "kinetic.integral=radial"),
            *(partial(one_step, "kinetic.integral=carleman", flow) for flow, _ in flows.values()),
        )
        to_ms = 32**3 / 1e6
        for (name, (_, target)), ours in zip(flows.items(), carleman):
            yield Score(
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
        separate, threads = self.least_of_rounds(
            partial(self.side_by_side, step), partial(step, 1, 2)
        )
        yield Score(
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

    def plan(self) -> Iterator[Score]:
        """The largest errors of `parakin plan` over some runs, whether too high or too low."""
        memory, time = [], []
        for name, *overrides in (
            ("sod",),
            ("sod", FULL_LAYOUT),
            ("paper/beams",),
            ("argon-shock",),
            ("diffusion", "space.cells=400"),
            ("couette", FULL_LAYOUT, "time.end=1"),
            ("boltzmann-sod", "time={end: 0.04, slices: 4}"),
        ):
            overrides += ["mode=parareal", ONE_ITERATION]
            samples = [self.plan_and_run(name, overrides) for _ in range(min(3, self.rounds))]
            planned_peak, planned_time, peak, seconds = (min(each) for each in zip(*samples))
            memory.append(abs(planned_peak / peak - 1))
            time.append(max(planned_time / seconds, seconds / planned_time))
        yield Score(
            "parakin plan: error of the memory",
            max(memory),
            "<=",
            0.15,
            " ".join(f"{each:.2f}" for each in memory),
        )
        yield Score(
            "parakin plan: factor on the time of an iteration",
            max(time),
            "<=",
            1.5,
            " ".join(f"{each:.2f}" for each in time),
        )

    def windows(self) -> Iterator[Score]:
        def peak(slices: int) -> float:
            long = (
                f"time={{end: {slices / 2000}, slices: {slices}, fine_steps: 1}}",
                "space.cells=1000",
            )
            return self.peak_megabytes(2, "sod", (*long, "parareal.window=16", ONE_ITERATION))[0]

        short, long = peak(160), peak(1600)
        yield Score(
            "Memory in windows, with ten times the slices",
            long / short,
            "<=",
            1.2,
            f"{long:.0f} MB against {short:.0f} MB",
        )

    def python(self) -> Iterator[Score]:
        built = Path(find_program()).parent / "python"
        command = [sys.executable, "-c", MANY_CALLS_SCRIPT]
        milliseconds, megabytes = output_of(
            command, env={**os.environ, "PYTHONPATH": str(built)}
        ).split()
        yield Score("Milliseconds for a whole call on a tiny case", float(milliseconds), "<=", 50)
        yield Score("MB that a thousand calls add to the process", float(megabytes), "<=", 1)

    def plane(self) -> Iterator[Score]:
        yield from two_dimensions.speed(self)

    def plane_time(self) -> Iterator[Score]:
        if can_simulate():
            yield from two_dimensions.gain(self)

    def bodies(self) -> Iterator[Score]:
        for scores in (bodies.steps, bodies.iterations, bodies.set_up):
            yield from scores(self)

    def steady(self) -> Iterator[Score]:
        yield from steady.speed(self)

    def steady_ranks(self) -> Iterator[Score]:
        if can_simulate():
            yield from steady.strong_scaling(self)
        yield from steady.master_limit(self)

    def accuracy(self) -> Iterator[Score]:
        yield from accuracy.times(self)
        yield from accuracy.memory(self)
        if can_simulate():
            yield from accuracy.after_parareal(self)

    def memory(self) -> Iterator[Score]:
        distribution = 8 * 200 * 32**3 / 1e6
        for slices, matching in itertools.product((32, 320), (True, False)):
            peak, _ = self.peak_megabytes(
                2,
                "sod",
                [
                    FULL_LAYOUT,
                    f"time.slices={slices}",
                    f"parareal.matching={matching}",
                    "parareal.max_iterations=3",
                    "output.iterates=true",
                ],
            )
            held = slices // 2 + 3 if matching else 2
            yield Score(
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
    "bodies",
    "steady",
    "steady_ranks",
    "accuracy",
    "choice",
    "windows",
    "growth",
    "physics",
    "shakhov",
    "force",
    "boltzmann",
    "cheaper",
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
    parser.add_argument(
        "--records", type=Path, help="a folder that keeps the runs of the group time"
    )
    arguments = parser.parse_args()
    print(describe_machine(), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), max(1, arguments.rounds))
        benchmark.picture = arguments.picture
        benchmark.records = arguments.records or Path(folder)
        for group in arguments.only:
            for score in getattr(benchmark, group)():
                print(score, flush=True)
