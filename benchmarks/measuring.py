"""How the benchmark takes its times and its memory, and how it states a figure."""

import itertools
import os
import shutil
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from parakin.program import UNCHECKED, example, find_program, output_of
from parakin.scaling.backends import Backend, Local, Run
from parakin.scaling.timing import Timing

FULL_LAYOUT = "velocity.layout=full"
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1"}
PEAK_MEMORY_SCRIPT = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


@dataclass(frozen=True)
class Score:
    """One measured figure of the scorecard, with its target if it has one."""

    name: str
    value: float
    relation: str = ""  # ">=" or "<=", if there is a target
    target: float = 0
    detail: str = ""

    def __str__(self) -> str:
        if not self.relation:
            return f"{self.name:62}{self.value:8.4g}{'':19}{self.detail}"
        met = self.value >= self.target if self.relation == ">=" else self.value <= self.target
        return (
            f"{self.name:62}{self.value:8.4g}  {self.relation} {self.target:<6.4g}"
            f"{'met' if met else 'MISSED':8}{self.detail}"
        )


def time_kernel(kind: str, name: str = "", *overrides: str) -> float:
    """The nanoseconds that parakin-kernels takes for each value of f in each step."""
    words = [str(example(name)), *overrides] if name else []
    return float(output_of([find_program("parakin-kernels"), kind, *words], env=ONE_THREAD))


def can_simulate() -> bool:
    """Whether SimGrid is installed. Prints a note if not."""
    found = shutil.which("smpirun") is not None
    if not found:
        print("The simulated figures need SimGrid (Debian: libsimgrid-dev).")
    return found


class Stopwatch:
    """Times runs of the examples, whose results go to a scratch folder."""

    def __init__(self, folder: Path, rounds: int) -> None:
        self.files = (folder / f"run{number}" for number in itertools.count())
        self.rounds = rounds

    def least_of_rounds(
        self, *measures: Callable[[], float], at_most: int | None = None
    ) -> list[float]:
        """Takes the measures in turn, round after round, and returns the least of each."""
        rounds = min(self.rounds, at_most or self.rounds)
        samples = [[measure() for measure in measures] for _ in range(rounds)]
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
            example(name),
            (UNCHECKED, *overrides),
            ranks,
            threads,
            (file or next(self.files)).with_suffix(backend.suffix),
        )
        backend.start(run)
        return Timing.read(run.file)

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

    def peak_megabytes(
        self, ranks: int, name: str, overrides: Sequence[str]
    ) -> tuple[float, Timing]:
        """The peak memory of the largest rank, and the run's times."""
        run = Run(example(name), (UNCHECKED, *overrides), ranks, 1, next(self.files))
        # A child of this process would count the memory that it had before its exec.
        printed = output_of(
            [sys.executable, "-S", "-c", PEAK_MEMORY_SCRIPT, *Local().command(run)],
            env=Local().environment(run),
        )
        return float(printed) * 1024 / 1e6, Timing.read(run.file)
