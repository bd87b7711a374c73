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

from parakin import figures
from parakin.scaling.timing import NOT_RUN, PHASES, Cost, Timing


@dataclass(frozen=True)
class Row:
    """One run, as a row of scaling.csv. Times are seconds, and phases are means over the ranks.

    `kinetic_one_thread`, `kinetic_one_node` and `kinetic_same_ranks` time the fastest method that
    is serial in time. `speed_up` is over the least of the three, which `baseline` names. With
    mode: kinetic, `first_iteration` is the whole run. The time of a whole run includes its set-up,
    which `setup` and `baseline_setup` also give alone.
    """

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
    baseline: str = ""
    speed_up: float = math.nan
    mode: str = "parareal"
    space_ranks: int = 1
    cells: int = 1
    kinetic_same_ranks: float = math.nan
    setup: float = 0
    baseline_setup: float = 0

    @property
    def cores(self) -> int:
        return self.ranks * self.threads


def make_row(
    ranks: int,
    threads: int,
    source: str,
    timing: Timing,
    one_thread: Cost,
    one_node: Cost,
    layout: str = "input's",
    *,
    rival: Timing | None = None,
    planned: float = math.nan,
    mode: str = "parareal",
    cells: int = 1,
) -> Row:
    """`one_thread`, `one_node` (which may be NOT_RUN) and `layout` describe the serial run.

    `rival` is the serial run split in space over the same ranks, perhaps for fewer slices.
    """
    kinetic = mode == "kinetic"
    to_tolerance = timing.total if timing.converged or kinetic else math.nan
    same_ranks = rival.cost_if_longer(timing.slices / rival.slices) if rival else NOT_RUN
    others = {"on one thread": one_thread, "on one node": one_node}
    if rival:
        others[f"split in space over {rival.space_ranks} ranks"] = same_ranks
    least, where = min((cost, name) for name, cost in others.items() if cost is not NOT_RUN)
    return Row(
        ranks,
        threads,
        source,
        timing.slices,
        0 if kinetic else timing.iterations,
        timing.converged or kinetic,
        timing.total if kinetic else float(timing.steps[1]),
        planned,
        to_tolerance,
        one_thread.total,
        one_node.total,
        float(timing.phases["fluid"][0]),
        **{name: float(timing.phases[name].mean()) for name in PHASES},
        baseline=f"mode: kinetic in the {layout} layout {where}",
        speed_up=least.total / to_tolerance,
        mode=mode,
        space_ranks=timing.space_ranks,
        cells=cells,
        kinetic_same_ranks=same_ranks.total,
        setup=timing.setup,
        baseline_setup=least.setup,
    )


def write_csv(rows: Sequence[Row], file: Path) -> None:
    with open(file, "w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, fieldnames=list(asdict(rows[0])))
        writer.writeheader()
        writer.writerows(map(asdict, rows))
    print(f"Wrote {file}")


def scaling(row: Row, base: Row, seconds: float) -> float:
    """How many ideal cores the first iteration is worth, if the smallest run, `base`, is ideal.

    A weak study credits a run with its greater number of slices or cells. The figure is not a gain
    over a serial run.
    """
    work = row.slices * row.cells / (base.slices * base.cells)
    return base.cores * base.first_iteration / seconds * work


def table(rows: Sequence[Row]) -> str:
    def gain(row: Row, seconds: float) -> str:
        value = seconds / row.time_to_tolerance
        return f"{'-' if math.isnan(value) else f'{value:.2f}':>9}"

    timed = "whole run" if rows[0].mode == "kinetic" else "first iteration"
    lines = [
        f"{'':41}{timed:^32}{'to tolerance':>24}{'speed-up over mode: kinetic':>36}",
        "ranks in space threads cells slices iter.   seconds     model  efficiency       seconds"
        "    set-up a thread   a node    split  fastest  source",
    ]
    for row in rows:
        efficiency = scaling(row, rows[0], row.first_iteration) / row.cores
        others = (row.kinetic_one_thread, row.kinetic_one_node, row.kinetic_same_ranks)
        fastest = row.speed_up * row.time_to_tolerance
        lines.append(
            f"{row.ranks:5}{row.space_ranks:9}{row.threads:8}{row.cells:6}{row.slices:7}"
            f"{row.iterations:6}{row.first_iteration:10.4g}{row.model_first_iteration:10.4g}"
            f"{efficiency:12.0%}{row.time_to_tolerance:14.4g}{row.setup:10.3g}"
            f"{''.join(gain(row, seconds) for seconds in (*others, fastest))}  {row.source}"
        )
    for name in dict.fromkeys(row.baseline for row in rows):
        runs = dict.fromkeys(f"{row.ranks}×{row.threads}" for row in rows if row.baseline == name)
        lines.append(f"For {', '.join(runs)} the fastest rival is {name}.")
    lines.append("The seconds to tolerance and each rival's hold that run's own set-up.")
    lines.append("The efficiency is against the first row, not against a serial run.")
    return "\n".join(lines)


def series_of(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each curve, by its name."""
    series: dict[str, list[Row]] = {}
    split = rows[0].mode == "parareal" and any(row.space_ranks > 1 for row in rows)
    for row in rows:
        name = f"{row.threads} thread{'s' * (row.threads > 1)} a rank"
        series.setdefault(name + f", {row.space_ranks} in space" * split, []).append(row)
    return series


def draw(rows: Sequence[Row], title: str) -> Figure:
    figure, ((speed, efficiency), (tolerance, split)) = figures.panels(2, 2)
    figure.set_size_inches(10, 7.5)
    figure.suptitle(title)
    kinetic = rows[0].mode == "kinetic"
    timed = "Whole run" if kinetic else "First iteration"
    cores = sorted({row.cores for row in rows})
    speed.plot(cores, cores, "k:", label="ideal")
    efficiency.axhline(1, color="k", linestyle=":", label="ideal")
    tolerance.axhline(1, color="k", linestyle=":", label="break-even")
    for number, (name, series) in enumerate(series_of(rows).items()):
        x = np.array([row.cores for row in series])
        for label, style, key in (
            (name, "o-", "first_iteration"),
            ("parakin plan" if number == 0 else None, "--", "model_first_iteration"),
        ):
            gain = np.array([scaling(row, rows[0], getattr(row, key)) for row in series])
            speed.plot(x, gain, style, color=f"C{number}", label=label)
            efficiency.plot(x, gain / x, style, color=f"C{number}", label=label)
        for label, style, key in (
            ("one thread", "o-", "kinetic_one_thread"),
            ("one node", "s--", "kinetic_one_node"),
            ("the same ranks", "^-.", "kinetic_same_ranks"),
        ):
            gain = np.array([getattr(row, key) / row.time_to_tolerance for row in series])
            if np.isfinite(gain).any():
                tolerance.plot(x, gain, style, color=f"C{number}", label=f"{name}, against {label}")

    speed.set(title=f"{timed}: scaling from the smallest run", yscale="log")
    efficiency.set(title=f"{timed}: efficiency", ylim=(0, max(1.2, efficiency.get_ylim()[1])))
    serial = "".join(rows[0].baseline.partition(" layout")[:2])
    tolerance.set(
        title=f"{timed if kinetic else 'Time to tolerance'}: speed-up over\n{serial}", yscale="log"
    )
    for axis in (speed, efficiency, tolerance):
        axis.set(xlabel="cores", xscale="log")
        axis.set_xticks(cores, labels=[str(count) for count in cores])
        axis.xaxis.set_minor_locator(NullLocator())
        axis.grid(alpha=0.3)
        axis.legend(fontsize="small")

    labels = {name: name for name in PHASES}
    labels |= {"communication": "communication and waiting", "setup": "set-up"}
    parts = np.array([[getattr(row, name) for row in rows] for name in labels])
    parts /= parts.sum(axis=0)
    names = [f"{row.ranks // row.space_ranks}×{row.space_ranks}×{row.threads}" for row in rows]
    for index, label in enumerate(labels.values()):
        split.bar(names, parts[index], bottom=parts[:index].sum(axis=0), label=label)
    split.set(
        title="Split of the time, mean over the ranks",
        xlabel="ranks in time × ranks in space × threads",
    )
    split.tick_params(axis="x", labelrotation=45)
    split.set(ylim=(0, 1.2), yticks=np.linspace(0, 1, 6))
    split.legend(fontsize="small", loc="upper center", ncol=3)
    return figure
