"""Redraws the figures and the two tables of Laidin and Rey, arXiv:2502.02704, from Parakin's runs.

The paper's threads work on different slices, so they correspond to our one-thread ranks. The
paper's speed-ups are over a serial run with the paper's choices. Ours are given over the same run,
and over the fastest serial run, and they charge each run its set-up.
Results that are in the directory already are used again.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from parakin import figures
from parakin.program import example
from parakin.results import Result
from parakin.scaling.backends import Backend, Local, Run, Simulated, Slurm
from parakin.scaling.serial_run import FASTEST_SERIAL, layout_of
from parakin.scaling.timing import Timing, set_aside_if_without_setup

SNAPSHOTS = {"sod": (0.05, 0.15, 0.25), "blast": (0.1, 0.23, 0.3), "beams": (0.1, 0.25, 0.5)}
FIGURES = (
    *SNAPSHOTS,
    *(f"{case}-convergence" for case in SNAPSHOTS),
    "blast-difference",
    "beams-force",
)
# The paper's own measurements, on its test with two beams.
FIRST_ITERATION = {1: 278.7, 2: 153.5, 4: 84.3, 8: 48.9, 16: 30.6, 32: 22.9}  # seconds, by threads
TO_ITERATION = {3: (1.387e-3, 71.7), 6: (7.782e-6, 153.0), 9: (2.421e-8, 218.4)}  # error, seconds
KINETIC_RUN = 672.8  # seconds


class Runs:
    def __init__(self, folder: Path, overrides: Sequence[str], ranks: int) -> None:
        self.folder = folder.resolve()
        self.ranks = ranks  # of the figures' runs in parareal
        self.overrides = overrides
        self.folder.mkdir(parents=True, exist_ok=True)

    def file(self, backend: Backend, case: str, name: str, ranks: int, *overrides: str) -> Path:
        run = Run(
            example(f"paper/{case}"),
            (*self.overrides, *overrides),
            ranks,
            1,
            self.folder / f"{case}-{name}{backend.suffix}",
        )
        set_aside_if_without_setup(run.file)
        if not run.file.exists():
            print(f"Running {run.file.stem}", flush=True)
            backend.start(run)
            backend.wait([run])
        return run.file


def result_of(runs: Runs, case: str, mode: str) -> Result:
    ranks = runs.ranks if mode == "parareal" else 1
    return Result(runs.file(Local(), case, mode, ranks, f"mode={mode}"))


def draw(runs: Runs, name: str) -> Figure:
    """One of FIGURES, from only the runs that it needs."""
    case, _, kind = name.partition("-")
    if kind == "force":
        figure, axes = figures.panels(1, 1)
        x = np.linspace(0, 2, 201)
        axes[0, 0].plot(x, -5 * x**4 * (x - 2) ** 4 * (x - 1))
        axes[0, 0].set(xlabel="x", ylabel="force E")
        return figure
    parareal = result_of(runs, case, "parareal")
    if kind == "convergence":
        return figures.convergence([parareal])
    kinetic, times, fields = (
        result_of(runs, case, "kinetic"),
        SNAPSHOTS[case],
        figures.DEFAULT_FIELDS,
    )
    if kind == "difference":
        return figures.profiles([parareal], times, fields, reference=kinetic)
    return figures.profiles([kinetic, parareal, result_of(runs, case, "fluid")], times, fields)


def tables(runs: Runs, backend: Backend, beams: Result) -> str:
    source = "simulated" if backend.simulated else "measured"

    def file(name: str, ranks: int, *overrides: str) -> Path:
        return runs.file(backend, "beams", f"{source}-{name}", ranks, *overrides)

    def timing(name: str, ranks: int, *overrides: str) -> Timing:
        return Timing.read(file(name, ranks, *overrides))

    first = {
        ranks: timing(f"first{ranks}", ranks, "parareal.max_iterations=1").steps[1]
        for ranks in FIRST_ITERATION
    }
    lines = [
        f"| Ranks | Paper, s | Over one rank | Parakin, s ({source}) | Over one rank |",
        "|---" * 5 + "|",
    ]
    for ranks, seconds in FIRST_ITERATION.items():
        theirs = f"{seconds} | {FIRST_ITERATION[1] / seconds:.1f}"
        lines.append(f"| {ranks} | {theirs} | {first[ranks]:.3g} | {first[1] / first[ranks]:.1f} |")

    serial, parareal = timing("serial", 1, "mode=kinetic"), timing("all", 32)
    fastest_file = file("fastest", 1, *FASTEST_SERIAL)
    fastest = Timing.read(fastest_file)
    lines += [
        "",
        "| Iterations | Paper: error | s | Over its serial run | Parakin: error "
        f"| s ({source}) | Of which set-up | Over the serial run with the paper's choices "
        "| Speed-up over the fastest serial run |",
        "|---" * 9 + "|",
        f"| kinetic run, the paper's choices | | {KINETIC_RUN} | | | {serial.total:.3g} "
        f"| {serial.setup:.2g} | | |",
        f"| fastest serial run | | | | | {fastest.total:.3g} | {fastest.setup:.2g} | | |",
    ]
    for k, (error, seconds) in TO_ITERATION.items():
        ours = parareal.setup + parareal.steps[: k + 1].sum()
        our_error = beams["convergence/successive_error"][k - 1]
        theirs = f"{error:.3e} | {seconds} | {KINETIC_RUN / seconds:.1f}"
        times = f"{ours:.3g} | {parareal.setup:.2g}"
        gains = f"{serial.total / ours:.1f} | {fastest.total / ours:.2g}"
        lines.append(f"| {k} | {theirs} | {our_error:.3e} | {times} | {gains} |")
    lines += [
        "",
        f"The fastest serial run is mode: kinetic in the {layout_of(fastest_file)} layout, on one "
        "thread. With the paper's choices, the serial run has the layout of the parareal run.",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    everything = (*FIGURES, "tables")
    parser.add_argument(
        "only", nargs="*", metavar="NAME", help=f"any of {', '.join(everything)} (default: all)"
    )
    parser.add_argument("--directory", type=Path, default=Path("paper"))
    parser.add_argument("--ranks", type=int, default=2, help="for the figures' runs (default: 2)")
    parser.add_argument(
        "--backend",
        choices=("simulated", "local", "slurm"),
        default="simulated",
        help="for the tables, which need 32 ranks (default: simulated)",
    )
    parser.add_argument("--set", metavar="KEY=VALUE", nargs="+", default=[], help="overrides")
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(everything):
        parser.error(
            f"there is no {', '.join(sorted(unknown))}; choose from {', '.join(everything)}"
        )
    wanted = arguments.only or everything

    runs = Runs(arguments.directory, arguments.set, arguments.ranks)
    for name in FIGURES:
        if name in wanted:
            figures.save(draw(runs, name), runs.folder / f"{name}.png")
    if "tables" not in wanted:
        return
    backend = {"simulated": Simulated(), "local": Local(), "slurm": Slurm()}[arguments.backend]
    text = tables(runs, backend, result_of(runs, "beams", "parareal"))
    (runs.folder / "tables.md").write_text(text, encoding="utf-8")
    print(text, end="")
