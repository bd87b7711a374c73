#!/usr/bin/env python3
"""Runs a scaling study over ranks x threads, and writes its table and figure.

  scaling.py strong --ranks 1 2 4 --threads 1 2
  scaling.py weak --backend slurm --input inputs/scaling/weak-cluster.yaml --ranks 1 8 64
  scaling.py strong --backend simulated --ranks 1 4 16 64 --set time.slices=64

A weak study multiplies the input's slices, fine steps and final time by the ranks. To go on with
an interrupted study, or add to it, give the command again.
"""

import interpreter  # noqa: F401

import argparse
import json
import math
import re
from collections.abc import Sequence
from pathlib import Path

import figures
import study
from backends import (
    WHOLE_NODE,
    Backend,
    Local,
    Run,
    Simulated,
    Slurm,
    Timing,
    output_of,
    write_whole,
)
from results import ROOT, ToolError, find_program, run_tool

# A weak study scales its serial time up from at most this many ranks' work. With one rank's, what
# a run pays only once would count for every rank, and flatter the speed-up.
WEAK_BASELINE = 16


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("kind", choices=("strong", "weak"))
    add("--input", type=Path, help="default: inputs/scaling/KIND-laptop.yaml")
    add("--set", metavar="KEY=VALUE", nargs="+", default=[], help="overrides for every run")
    add("--ranks", nargs="+", type=positive, default=[1, 2])
    add("--threads", nargs="+", type=positive, default=[1])
    add("--backend", choices=("local", "slurm", "simulated"), default="local")
    add("--directory", type=Path, help="for the results (default: KIND-BACKEND)")
    add("--launcher", help="local: in place of mpirun, such as 'mpiexec -n {ranks}'")
    add(
        "--real-up-to",
        metavar="RANKS",
        type=int,
        default=32,
        help="simulated: on more ranks than this, a slice costs its measured time (default: 32)",
    )
    add("--bandwidth", type=float, default=12.5, help="simulated: GB/s of a link (default: 12.5)")
    add("--latency", type=float, default=1.0, help="simulated: microseconds of a link (default: 1)")
    return parser.parse_args()


def make_backend(arguments: argparse.Namespace) -> Backend:
    if arguments.backend == "simulated":
        return Simulated(arguments.real_up_to, arguments.bandwidth, arguments.latency)
    return Slurm() if arguments.backend == "slurm" else Local(arguments.launcher)


class Study:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.weak = arguments.kind == "weak"
        self.backend = make_backend(arguments)
        self.case = (
            arguments.input or ROOT / f"inputs/scaling/{arguments.kind}-laptop.yaml"
        ).resolve()
        self.baseline_scale = min(WEAK_BASELINE, max(arguments.ranks)) if self.weak else 1
        self.has_real_kernels = min(arguments.ranks) <= arguments.real_up_to
        self.overrides = (*arguments.set, "mode=parareal")
        self.folder = (
            arguments.directory or Path(f"{arguments.kind}-{arguments.backend}")
        ).resolve()
        recorded = output_of([find_program(), "check", str(self.case), *self.overrides])
        section = recorded[recorded.index("\ntime:") :]
        self.time = {
            key: float(value)
            for key, value in re.findall(
                r"^  (end|slices|fine_steps): (\S+)$", section, re.MULTILINE
            )
        }
        if not self.weak and max(arguments.ranks) > self.time["slices"]:
            raise ToolError(
                f"{max(arguments.ranks)} ranks outnumber the {self.time['slices']:.0f} "
                "slices; add --set time.slices=N"
            )
        self.claim_folder(
            {
                "input": recorded,
                **{
                    key: getattr(arguments, key)
                    for key in ("kind", "backend", "real_up_to", "bandwidth", "latency")
                },
            }
        )

    def claim_folder(self, identity: dict[str, object]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        record = self.folder / "study.json"
        if record.exists() and json.loads(record.read_text()) != identity:
            raise ToolError(f"{self.folder} holds a different study; choose another --directory")
        write_whole(record, json.dumps(identity, indent=1))

    def run(
        self, name: str, scale: int, ranks: int, threads: int, extra: Sequence[str] = ()
    ) -> Run:
        grown = [f"time.{key}={value * scale!r}" for key, value in self.time.items() if scale > 1]
        return Run(
            self.case,
            (*self.overrides, *grown, *extra),
            ranks,
            threads,
            self.folder / (name + self.backend.suffix),
        )

    def parareal(self, ranks: int, threads: int) -> Run:
        return self.run(f"ranks{ranks}-threads{threads}", ranks if self.weak else 1, ranks, threads)

    def baselines(self) -> dict[str, Run]:
        """The kinetic runs."""
        scale = self.baseline_scale
        threads = {"thread": 1, "node": WHOLE_NODE}
        if self.backend.simulated:  # a host has one core, and timed kernels know the serial time
            threads = {"thread": 1} if self.has_real_kernels else {}
        return {
            name: self.run(f"kinetic-{name}-x{scale}", scale, 1, count, ["mode=kinetic"])
            for name, count in threads.items()
        }

    def complete(self, runs: Sequence[Run]) -> None:
        for run in runs:
            print(
                f"{run.file.stem}: {'done before' if run.file.exists() else 'starting'}", flush=True
            )
            if not run.file.exists():
                self.backend.start(run)
        self.backend.wait(runs)
        if missing := [run.file.stem for run in runs if not run.file.exists()]:
            raise ToolError(f"no result from {', '.join(missing)}; see the logs in {self.folder}")

    def row(self, run: Run) -> study.Row:
        timing = Timing.read(run.file)
        baselines = {name: Timing.read(each.file) for name, each in self.baselines().items()}
        serial = {
            name: each.total * timing.slices / each.slices for name, each in baselines.items()
        }
        source = f"simulated, {timing.kernels} kernels" if self.backend.simulated else "measured"
        return study.make_row(
            run.ranks,
            run.threads,
            source,
            timing,
            timing.kinetic_run or serial["thread"],
            serial.get("node", math.nan),
        )


def main() -> None:
    arguments = parse_arguments()
    work = Study(arguments)
    runs = [
        work.parareal(ranks, threads)
        for threads in sorted(set(arguments.threads))
        for ranks in sorted(set(arguments.ranks))
    ]
    work.complete([*work.baselines().values(), *runs])

    rows = [work.row(run) for run in runs]
    title = f"{arguments.kind.capitalize()} scaling of {work.case.name}"
    title += ", simulated" if work.backend.simulated else ""
    print(f"{title}\n{study.table(rows)}")
    study.write_csv(rows, work.folder / "scaling.csv")
    figures.save(study.draw(rows, title.replace("$", r"\$")), work.folder / "scaling.png")


if __name__ == "__main__":
    run_tool(main)
