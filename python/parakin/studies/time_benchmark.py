"""The figures of the benchmark for parareal on a split of space, and for `plan --cores`."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from parakin import figures
from parakin.program import best_use, example
from parakin.studies.backends import Backend, Local, Simulated
from parakin.studies.measuring import Line, Meter

CLUSTER = "scaling/boltzmann-cluster"
CELLS = 48
KNUDSEN = (1e-4, 1e-2, 0.1, 1)
TARGETS = {8: 0, 32: 4.5, 128: 15}  # by the ranks in time


def serial_seconds(meter: Meter, ranks: int) -> float:
    """From an eighth of the steps, which all cost the same, without the initial data."""
    short = ("mode=kinetic", "time={end: 0.16, slices: 4, fine_steps: 32}")
    return 8 * float(
        meter.timing(CLUSTER, *short, ranks=ranks, backend=Simulated()).steps[1:].sum()
    )


def gains(meter: Meter, picture: Path | None) -> Iterator[Line]:
    """The rival gains up to one cell on each rank, and can use no more."""
    counts = (1, 3, 12, 24, CELLS)
    alone = meter.least(*(partial(serial_seconds, meter, count) for count in counts), at_most=3)
    rival = min(alone)
    yield Line(
        "mode: kinetic on 48 ranks, against one",
        alone[0] / rival,
        detail=f"simulated; {rival:.3g} s",
    )
    figure, ((axis,),) = figures.panels(1, 1)
    axis.loglog([*counts, CELLS * max(TARGETS)], [*alone, rival], "k-", label="space alone")
    axis.loglog(counts, alone, "ko")
    backend = Simulated()
    for knudsen in KNUDSEN:
        times = []
        for slices, target in TARGETS.items():
            words = (f"model.knudsen={knudsen}", f"time.slices={slices}", f"space.ranks={CELLS}")
            timing = meter.timing(CLUSTER, *words, ranks=CELLS * slices, backend=backend)
            times.append(timing.total)
            # The rival has the same slices, so it gets the least time that they have taken.
            in_turn = slices * timing.phases["kinetic"][0] / timing.iterations
            yield Line(
                f"ε = {knudsen:g} on {slices} × 48 ranks, against mode: kinetic on 48",
                min(rival, in_turn) / timing.total,
                ">=" if target else "",
                target,
                f"simulated; {timing.iterations} iterations in {timing.total:.3g} s, of which the "
                f"master's sweep takes {timing.phases['fluid'][0] / timing.total:.0%}",
            )
        cores = [CELLS * count for count in (1, *TARGETS)]
        axis.loglog(cores, [rival, *times], "o--", label=f"space and time, ε = {knudsen:g}")
    axis.set(
        title="Hard spheres on 48 × 32³, simulated", xlabel="cores", ylabel="seconds to the answer"
    )
    axis.grid(alpha=0.3)
    axis.legend(fontsize="small")
    if picture:
        figures.save(figure, picture)


def rivals(cells: int, cores: int, in_time: bool) -> Iterator[tuple[int, int, tuple[str, ...]]]:
    """Ranks, threads and overrides: other ways to use the cores."""
    spaces = sorted({min(cores, cells // block) for block in (1, 2, 4, 16)})
    for space in spaces:
        yield space, 1, ("mode=kinetic",)
    for space, each in itertools.product(spaces[-2:] if in_time else (), (1, 2)):
        if (time := cores // space) > 1:
            slices = max(time * each, -(-32 // time) * time)
            yield space * time, 1, (f"space.ranks={space}", f"time.slices={slices}")


def choices(meter: Meter, simulates: bool) -> Iterator[Line]:
    cases = {"sod": (200, ()), "boltzmann-sod": (24, ("space.cells=24", "model.knudsen=0.01"))}
    simulated = Simulated(real_up_to=0)
    for name, cores in itertools.product(cases, (2, 32, 256, 1024) if simulates else (2,)):
        cells, given = cases[name]
        backend: Backend = simulated if cores > 2 else Local()
        chosen = best_use(example(name), given, cores)
        ways = [(chosen["ranks"], chosen["threads"], tuple(chosen["overrides"]))]
        others = dict.fromkeys(rivals(cells, cores, in_time=name != "sod" or cores <= 256))
        ways += [(ranks, threads, (*given, *words)) for ranks, threads, words in others]
        if cores == 2:
            ways += [(1, threads, (*given, "mode=kinetic")) for threads in (1, 2)]

        def seconds(ranks: int, threads: int, words: tuple[str, ...]) -> float:
            here = Local("") if cores == 2 and ranks == 1 else backend
            return meter.timing(name, *words, ranks=ranks, threads=threads, backend=here).total

        times = meter.least(*(partial(seconds, *way) for way in ways), at_most=2)
        yield Line(
            f"plan --cores {cores} on {name}, over the best of {len(ways)} ways",
            times[0] / min(times),
            "<=",
            1.3,
            f"{'simulated; ' * (cores > 2)}{chosen['mode']} on {chosen['ranks']} × "
            f"{chosen['threads']}: {times[0]:.3g} s, planned {chosen['seconds']:.3g} s",
        )
