"""The table and the figure of a scaling study."""

from __future__ import annotations

import csv
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

import figures
from backends import PHASES, Timing


@dataclass(frozen=True)
class Row:
    """One run. Times are seconds, and each phase is the mean over the ranks."""

    ranks: int
    threads: int
    source: str
    slices: int
    iterations: int
    converged: bool
    first_iteration: float
    model_first_iteration: float
    time_to_tolerance: float
    kinetic_one_thread: float
    kinetic_one_node: float
    master_fluid: float
    kinetic: float
    lift: float
    project: float
    fluid: float
    communication: float

    @property
    def cores(self) -> int:
        return self.ranks * self.threads


def model_first_iteration(timing: Timing, ranks: int) -> float:
    """The paper's cost of the first iteration, from this run's own mean times for a slice."""
    slices = timing.slices
    solved = sum(slices - k for k in range(timing.iterations))
    fine = sum(float(timing.phases[name].sum()) for name in ("lift", "kinetic", "project")) / solved
    coarse = float(timing.phases["fluid"][0]) / (slices + solved - timing.iterations)
    return math.ceil(slices / ranks) * (fine + coarse) + slices * coarse


def make_row(
    ranks: int, threads: int, source: str, timing: Timing, one_thread: float, one_node: float
) -> Row:
    return Row(
        ranks,
        threads,
        source,
        timing.slices,
        timing.iterations,
        timing.converged,
        float(timing.steps[1]),
        model_first_iteration(timing, ranks),
        timing.total if timing.converged else math.nan,
        one_thread,
        one_node,
        float(timing.phases["fluid"][0]),
        *(float(timing.phases[name].mean()) for name in PHASES),
    )


def write_csv(rows: Sequence[Row], file: Path) -> None:
    with open(file, "w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, fieldnames=list(asdict(rows[0])))
        writer.writeheader()
        writer.writerows(map(asdict, rows))
    print(f"Wrote {file}")


def speed_up(row: Row, base: Row, seconds: float) -> float:
    """Of the first iteration, in cores' worth, taking the smallest run as ideal. In a weak study
    that credits a run with its greater number of slices."""
    return base.cores * base.first_iteration / seconds * row.slices / base.slices


def table(rows: Sequence[Row]) -> str:
    def ratio(value: float) -> str:
        return "-" if math.isnan(value) else f"{value:.2f}"

    lines = [
        f"{'':26}{'first iteration':^32}{'to tolerance':^20}{'against kinetic on':^20}",
        "ranks threads slices iter.   seconds     model  efficiency             seconds"
        "  a thread    a node  source",
    ]
    for row in rows:
        efficiency = speed_up(row, rows[0], row.first_iteration) / row.cores
        lines.append(
            f"{row.ranks:5}{row.threads:8}{row.slices:7}{row.iterations:6}"
            f"{row.first_iteration:10.4g}{row.model_first_iteration:10.4g}{efficiency:12.0%}"
            f"{row.time_to_tolerance:20.4g}"
            f"{ratio(row.kinetic_one_thread / row.time_to_tolerance):>10}"
            f"{ratio(row.kinetic_one_node / row.time_to_tolerance):>10}  {row.source}"
        )
    return "\n".join(lines)


def draw(rows: Sequence[Row], title: str) -> Figure:
    figure, ((speed, efficiency), (tolerance, split)) = figures.panels(2, 2)
    figure.set_size_inches(10, 7.5)
    figure.suptitle(title)
    cores = sorted({row.cores for row in rows})
    speed.plot(cores, cores, "k:", label="ideal")
    efficiency.axhline(1, color="k", linestyle=":", label="ideal")
    tolerance.axhline(1, color="k", linestyle=":", label="break-even")
    for number, threads in enumerate(sorted({row.threads for row in rows})):
        series = [row for row in rows if row.threads == threads]
        x = np.array([row.cores for row in series])
        name = f"{threads} thread{'s' * (threads > 1)} a rank"
        for label, style, key in (
            (name, "o-", "first_iteration"),
            ("the paper's cost model", "--", "model_first_iteration"),
        ):
            gain = np.array([speed_up(row, rows[0], getattr(row, key)) for row in series])
            speed.plot(x, gain, style, color=f"C{number}", label=label)
            efficiency.plot(x, gain / x, style, color=f"C{number}", label=label)
        for label, style, key in (
            ("one thread", "o-", "kinetic_one_thread"),
            ("one node", "s--", "kinetic_one_node"),
        ):
            gain = np.array([getattr(row, key) / row.time_to_tolerance for row in series])
            if np.isfinite(gain).any():
                tolerance.plot(x, gain, style, color=f"C{number}", label=f"{name}, against {label}")

    speed.set(title="First iteration: speed-up", yscale="log")
    efficiency.set(
        title="First iteration: efficiency", ylim=(0, max(1.2, efficiency.get_ylim()[1]))
    )
    tolerance.set(title="Time to tolerance: speed-up over the kinetic run", yscale="log")
    for axis in (speed, efficiency, tolerance):
        axis.set(xlabel="cores", xscale="log")
        axis.set_xticks(cores, labels=[str(count) for count in cores])
        axis.xaxis.set_minor_locator(NullLocator())
        axis.grid(alpha=0.3)
        axis.legend(fontsize="small")

    parts = np.array([[getattr(row, name) for row in rows] for name in PHASES])
    parts /= parts.sum(axis=0)
    names = [f"{row.ranks}×{row.threads}" for row in rows]
    for index, phase in enumerate(PHASES):
        split.bar(
            names,
            parts[index],
            bottom=parts[:index].sum(axis=0),
            label=phase if phase != "communication" else "communication and waiting",
        )
    split.set(title="Split of the time, mean over the ranks", xlabel="ranks × threads")
    split.tick_params(axis="x", labelrotation=45)
    split.set(ylim=(0, 1.2), yticks=np.linspace(0, 1, 6))
    split.legend(fontsize="small", loc="upper center", ncol=3)
    return figure
