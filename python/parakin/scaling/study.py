"""Runs a scaling study over ranks x threads, and writes its table and figure.

  scaling.py strong --ranks 1 2 4 --threads 1 2
  scaling.py weak --backend slurm --input inputs/scaling/weak-cluster.yaml --ranks 1 8 64
  scaling.py strong --backend simulated --ranks 1 4 16 64 --set time.slices=64
  scaling.py strong --ranks 4 8 --space-ranks 1 2 4
  scaling.py strong --mode kinetic --ranks 1 2 4

A weak study multiplies the input's slices, fine steps and duration by the ranks; with --mode
kinetic, its cells and its domain. To go on with an interrupted study, or add to it, give the
command again. Speed-ups are over the fastest run of mode: kinetic, in the reduced layout wherever
the operator and the output allow it: on one thread, on one node or, against parareal, split in
space over the same ranks. Each run is charged its own set-up.
"""

import argparse
import itertools
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from parakin import figures
from parakin.errors import ToolError
from parakin.program import ROOT, plan
from parakin.scaling import report
from parakin.scaling.backends import WHOLE_NODE, Backend, Local, Run, Simulated, Slurm, write_whole
from parakin.scaling.serial_run import FASTEST_SERIAL, is_fastest, layout_of
from parakin.scaling.timing import NOT_RUN, Cost, Timing, set_aside_if_without_setup
from parakin.scaling.workload import Workload

# A weak study times the serial run on the work of at most this many ranks, and scales that time up.
# Scaled from one rank's work, the initial data and cold caches would flatter the speed-up.
WEAK_BASELINE = 16


class Split(NamedTuple):
    ranks: int
    space_ranks: int
    threads: int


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
    add(
        "--mode",
        choices=("parareal", "kinetic"),
        default="parareal",
        help="kinetic: all the ranks split space (default: parareal)",
    )
    add(
        "--input",
        type=Path,
        help="default: inputs/scaling/KIND-laptop.yaml; with --mode kinetic, space-laptop.yaml",
    )
    add("--set", metavar="KEY=VALUE", nargs="+", default=[], help="overrides for every run")
    add("--ranks", nargs="+", type=positive, default=[1, 2])
    add(
        "--space-ranks",
        nargs="+",
        type=positive,
        help="parareal: the ranks that share the cells; each is run with the rank counts that it "
        "divides (default: 1)",
    )
    add("--threads", nargs="+", type=positive, default=[1])
    add("--backend", choices=("local", "slurm", "simulated"), default="local")
    add("--directory", type=Path, help="for the results (default: KIND-BACKEND[-kinetic])")
    add("--launcher", help="local: in place of mpirun, such as 'mpiexec -n {ranks}'")
    add(
        "--real-up-to",
        metavar="RANKS",
        type=int,
        default=32,
        help="simulated: on more ranks than this, a slice of parareal costs its measured "
        "time (default: 32)",
    )
    add("--bandwidth", type=float, default=12.5, help="simulated: GB/s of a link (default: 12.5)")
    add("--latency", type=float, default=1.0, help="simulated: microseconds of a link (default: 1)")
    return parser.parse_args()


def make_backend(arguments: argparse.Namespace) -> Backend:
    if arguments.backend == "simulated":
        return Simulated(arguments.real_up_to, arguments.bandwidth, arguments.latency)
    return Slurm() if arguments.backend == "slurm" else Local(arguments.launcher)


def splits_of(arguments: argparse.Namespace) -> list[Split]:
    ranks, threads = sorted(set(arguments.ranks)), sorted(set(arguments.threads))
    if arguments.mode == "kinetic":
        if arguments.space_ranks:
            raise ToolError("with --mode kinetic all the ranks split space; omit --space-ranks")
        return [Split(count, count, each) for each in threads for count in ranks]
    spaces = sorted(set(arguments.space_ranks or [1]))
    for space in spaces:
        if all(count % space for count in ranks):
            raise ToolError(f"--space-ranks {space} divides none of the --ranks")
    for count in ranks:
        if all(count % space for space in spaces):
            raise ToolError(f"none of the --space-ranks divides --ranks {count}")
    return [
        Split(count, space, each)
        for each, space, count in itertools.product(threads, spaces, ranks)
        if count % space == 0
    ]


class Study:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.weak = arguments.kind == "weak"
        self.kinetic = arguments.mode == "kinetic"
        self.backend = make_backend(arguments)
        self.splits = splits_of(arguments)
        default = f"inputs/scaling/{'space' if self.kinetic else arguments.kind}-laptop.yaml"
        overrides = arguments.set
        if arguments.space_ranks and not arguments.input:  # the default input has a single cell
            overrides = [f"space.cells={2 * max(arguments.space_ranks)}", *overrides]
        self.work = Workload(arguments.input or ROOT / default, overrides, arguments.mode)
        self.baseline_scale = min(WEAK_BASELINE, max(map(self.scale, self.splits)))
        name = f"{arguments.kind}-{arguments.backend}{'-kinetic' * self.kinetic}"
        self.folder: Path = (arguments.directory or Path(name)).resolve()
        self.require_work_for_all()
        keys = ("kind", "backend", "real_up_to", "bandwidth", "latency")
        self.claim_folder(
            {"input": self.work.recorded, **{key: getattr(arguments, key) for key in keys}}
        )

    def scale(self, split: Split) -> int:
        return split.ranks if self.weak else 1

    def require_work_for_all(self) -> None:
        for split in self.splits:
            in_time, cells = split.ranks // split.space_ranks, self.work.cells_at(self.scale(split))
            if not self.weak and in_time > self.work.slices:
                raise ToolError(
                    f"{in_time} ranks in time outnumber the {self.work.slices} slices; "
                    "add --set time.slices=N"
                )
            if split.space_ranks > cells:
                raise ToolError(
                    f"{split.space_ranks} ranks in space outnumber the {cells} cells; "
                    "add --set space.cells=N"
                )
        if self.weak and self.kinetic:
            self.work.require_same_steps_when_wider()

    def claim_folder(self, identity: dict[str, object]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        record = self.folder / "study.json"
        if record.exists() and json.loads(record.read_text()) != identity:
            raise ToolError(f"{self.folder} holds a different study; choose another --directory")
        write_whole(record, json.dumps(identity, indent=1))

    def run(self, name: str, scale: int, ranks: int, threads: int, extra: Sequence[str]) -> Run:
        file = self.folder / (name + self.backend.suffix)
        return Run(self.work.case, (*self.work.grown(scale), *extra), ranks, threads, file)

    def studied(self, split: Split) -> Run:
        ranks, space, threads = split
        name = f"ranks{ranks}-threads{threads}" + f"-space{space}" * (space > 1)
        return self.run(name, self.scale(split), ranks, threads, [f"space.ranks={space}"])

    def rival(self, split: Split) -> Run | None:
        """What parareal's ranks could do instead: the fastest serial run, split in space."""
        if self.kinetic or split.ranks == 1:
            return None
        scale = self.scale(split)
        if self.backend.simulated:  # the simulator runs all ranks in turn on one core
            scale = min(WEAK_BASELINE, scale)
        name = f"kinetic-ranks{split.ranks}-threads{split.threads}"
        return self.run(name, scale, split.ranks, split.threads, FASTEST_SERIAL)

    def baselines(self) -> dict[str, Run]:
        """The fastest serial run, on one thread and on one node."""
        scale = self.baseline_scale
        threads = {"thread": 1, "node": WHOLE_NODE}
        # A simulated host has one core, and timed kernels know the serial time.
        if isinstance(self.backend, Simulated):
            timed = all(map(self.backend.has_timed_kernels, map(self.studied, self.splits)))
            threads = {} if timed else {"thread": 1}
        return {
            name: self.run(f"kinetic-{name}-x{scale}", scale, 1, count, FASTEST_SERIAL)
            for name, count in threads.items()
        }

    def runs(self) -> list[Run]:
        rivals = dict.fromkeys(filter(None, map(self.rival, self.splits)))
        return [*self.baselines().values(), *rivals, *map(self.studied, self.splits)]

    def holds_serial_time(self, run: Run) -> bool:
        timed = self.backend.simulated and Timing.read(run.file).kinetic_run is not None
        return timed or run in self.baselines().values()

    def set_aside_slower_baselines(self, runs: Sequence[Run]) -> None:
        """Renames serial results that were timed in the input's layout, so that they run again."""
        for run in runs:
            if run.file.exists() and self.holds_serial_time(run) and not is_fastest(run.file):
                run.file.replace(run.file.with_name(f"own-layout-{run.file.name}"))

    def complete(self, runs: Sequence[Run]) -> None:
        for run in runs:
            set_aside_if_without_setup(run.file)
        self.set_aside_slower_baselines(runs)
        for run in runs:
            print(
                f"{run.file.stem}: {'done before' if run.file.exists() else 'starting'}", flush=True
            )
            if not run.file.exists():
                self.backend.start(run)
        self.backend.wait(runs)
        if missing := [run.file.stem for run in runs if not run.file.exists()]:
            raise ToolError(f"no result from {', '.join(missing)}; see the logs in {self.folder}")

    @staticmethod
    def planned_seconds(run: Run) -> float:
        """What `parakin plan` expects of the first iteration, or of a whole serial run."""
        file = run.file.with_suffix(".plan")
        if not file.exists() or "setup_seconds" not in json.loads(file.read_text()):
            write_whole(file, json.dumps(plan(run.case, run.overrides, run.ranks, run.threads)))
        planned = json.loads(file.read_text())
        return float(planned.get("first_iteration_seconds") or planned["seconds"])

    def serial_cost(self, baseline: Run, split: Split) -> Cost:
        """A baseline's time, scaled to the work of a split."""
        timing, factor = Timing.read(baseline.file), self.scale(split) / self.baseline_scale
        return timing.cost_if_wider(factor) if self.kinetic else timing.cost_if_longer(factor)

    def row(self, split: Split) -> report.Row:
        run, rival = self.studied(split), self.rival(split)
        timing = Timing.read(run.file)
        serial = {name: self.serial_cost(each, split) for name, each in self.baselines().items()}
        serial_file = run.file if timing.kinetic_run else self.baselines()["thread"].file
        source = f"simulated, {timing.kernels} kernels" if self.backend.simulated else "measured"
        return report.make_row(
            run.ranks,
            run.threads,
            source,
            timing,
            timing.kinetic_run or serial["thread"],
            serial.get("node", NOT_RUN),
            layout_of(serial_file),
            rival=Timing.read(rival.file) if rival else None,
            planned=self.planned_seconds(run),
            mode=self.work.mode,
            cells=self.work.cells_at(self.scale(split)),
        )


def main() -> None:
    arguments = parse_arguments()
    study = Study(arguments)
    study.complete(study.runs())

    rows = [study.row(split) for split in study.splits]
    title = f"{arguments.kind.capitalize()} scaling of {study.work.case.name}"
    title += ", mode: kinetic" * study.kinetic + ", simulated" * study.backend.simulated
    print(f"{title}\n{report.table(rows)}")
    report.write_csv(rows, study.folder / "scaling.csv")
    figures.save(report.draw(rows, title.replace("$", r"\$")), study.folder / "scaling.png")
