#!/usr/bin/env python3
"""Measures Parakin's speed and memory against its targets. Run it on a quiet machine.

Each figure is a ratio of times that are taken in turn, the least of several rounds of each.
"""

import interpreter  # noqa: F401

import argparse
import itertools
import os
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from backends import Backend, Local, Run, Simulated, Timing, output_of
from results import ROOT, find_program, run_tool

FULL = "velocity.layout=full"
POINTWISE = "kinetic.maxwellian=pointwise"
ONCE = "parareal.max_iterations=1"
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Line:
    name: str
    value: float
    relation: str  # ">=" or "<="
    target: float
    detail: str = ""

    def __str__(self) -> str:
        met = self.value >= self.target if self.relation == ">=" else self.value <= self.target
        return (
            f"{self.name:62}{self.value:8.4g}  {self.relation} {self.target:<6.4g}"
            f"{'met' if met else 'MISSED':8}{self.detail}"
        )


def case(name: str) -> Path:
    return ROOT / "inputs" / f"{name}.yaml"


def kernel(kind: str, name: str = "", *overrides: str) -> float:
    """Nanoseconds for each value and step."""
    words = [str(case(name)), *overrides] if name else []
    return float(output_of([find_program("parakin-kernels"), kind, *words], env=ONE_THREAD))


class Benchmark:
    def __init__(self, folder: Path, rounds: int) -> None:
        self.files = (folder / f"run{number}" for number in itertools.count())
        self.rounds = rounds

    def least(self, *measures: Callable[[], float]) -> list[float]:
        samples = [[measure() for measure in measures] for _ in range(self.rounds)]
        return [min(column) for column in zip(*samples)]

    def timing(
        self,
        name: str,
        *overrides: str,
        ranks: int = 1,
        threads: int = 1,
        backend: Backend = Local(),
        file: Path | None = None,
    ) -> Timing:
        run = Run(
            case(name),
            overrides,
            ranks,
            threads,
            (file or next(self.files)).with_suffix(backend.suffix),
        )
        backend.start(run)
        return Timing.read(run.file)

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
        yield Line("Cost of an update on beams, against sod", beams / sod, "<=", 1.6)
        yield Line(
            "Reduced layout, pointwise, against the plain kernel", plain / pointwise, ">=", 1000
        )
        yield Line(
            "Reduced layout, conservative, against the plain kernel",
            plain / conservative,
            ">=",
            500,
        )

    def step_seconds(
        self,
        name: str,
        overrides: Sequence[str],
        step: int,
        ranks: int,
        threads: int,
        file: Path | None = None,
    ) -> float:
        backend = Local("" if ranks == 1 else None)
        return float(
            self.timing(
                name, *overrides, ranks=ranks, threads=threads, backend=backend, file=file
            ).steps[step]
        )

    def side_by_side(self, seconds: Callable[[int, int, Path], float]) -> float:
        """The time for one run's work, at the throughput of two one-thread runs at once."""
        with ThreadPoolExecutor() as pool:
            pair = pool.map(partial(seconds, 1, 1), [next(self.files), next(self.files)])
            return 1 / sum(1 / each for each in pair)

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
        if shutil.which("smpirun") is None:
            print("The simulated figures need SimGrid (Debian: libsimgrid-dev).")
            return

        def total(ranks: int, *overrides: str) -> float:
            return self.timing("beams", FULL, *overrides, ranks=ranks, backend=Simulated()).total

        serial, parareal = self.least(partial(total, 1, "mode=kinetic"), partial(total, 32))
        yield Line(
            "beams on 32 simulated ranks, against mode: kinetic",
            serial / parareal,
            ">=",
            12,
            f"simulated; {parareal:.3f} s against {serial:.2f} s",
        )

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

    def boltzmann(self) -> Iterator[Line]:
        integral, transforms = self.least(
            partial(kernel, "integral", "boltzmann-relaxation"),
            partial(kernel, "transforms", "boltzmann-relaxation"),
        )
        yield Line(
            "Boltzmann integral on 32³, against its FFTs alone",
            integral / transforms,
            "<=",
            1.5,
            f"{1e3 * integral:.1f} ms",
        )
        yield Line("MB of its tables", kernel("tables", "boltzmann-relaxation") / 1e6, "<=", 20)
        step = partial(
            self.step_seconds,
            "boltzmann-relaxation",
            ("space.cells=8", "time={end: 0.1, slices: 1, fine_steps: 2}"),
            0,
        )
        separate, threads = self.least(partial(self.side_by_side, step), partial(step, 1, 2))
        yield Line(
            "Boltzmann on two threads, against two separate runs", separate / threads, ">=", 0.9
        )

    def peak_megabytes(
        self, ranks: int, name: str, overrides: Sequence[str]
    ) -> tuple[float, Timing]:
        """Of the largest rank, and the run's times."""
        run = Run(case(name), tuple(overrides), ranks, 1, next(self.files))
        # A child of this process would count the memory that it had before its exec.
        printed = output_of(
            [sys.executable, "-S", "-c", PEAK, *Local().command(run)], env=Local().environment(run)
        )
        return float(printed) * 1024 / 1e6, Timing.read(run.file)

    def plan_and_run(self, name: str, overrides: Sequence[str]) -> list[float]:
        """MB and seconds for the first iteration on two ranks: as planned, and as measured."""
        units = {"kB": 1e-3, "MB": 1, "GB": 1e3, "ms": 1e-3, "s": 1, "min": 60}
        command = [find_program(), "plan", str(case(name)), *overrides, "--ranks", "2"]
        text = output_of(command, env=ONE_THREAD)
        planned = re.findall(r"(?m)^(?:memory|time) per \w+ +([\d.]+) (\w+)", text)
        peak, timing = self.peak_megabytes(2, name, overrides)
        return [*(float(value) * units[unit] for value, unit in planned), peak, timing.steps[1]]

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
    "growth",
    "physics",
    "boltzmann",
    "plan",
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
    arguments = parser.parse_args()
    print(describe_machine(), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), max(1, arguments.rounds))
        for group in arguments.only:
            for line in getattr(benchmark, group)():
                print(line, flush=True)


if __name__ == "__main__":
    run_tool(main)
