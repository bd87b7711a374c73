"""The figures of the benchmark for parareal on a split of space, and for `plan --cores`."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import partial

from benchmarks.measuring import Score, Stopwatch
from parakin.program import best_use, example, plan
from parakin.scaling.backends import Backend, Local, Simulated
from parakin.scaling.timing import Cost, Timing

SHORTENING = 8  # mode: kinetic is timed on an eighth of its steps, which all cost the same


def serial_timing(
    stopwatch: Stopwatch, name: str, short_time: str, ranks: int, rounds: int
) -> Timing:
    """The fastest of some simulated runs of mode: kinetic, with `short_time` for its time."""
    words = ("mode=kinetic", f"time={short_time}")
    timings = (
        stopwatch.timing(name, *words, ranks=ranks, backend=Simulated())
        for _ in range(min(rounds, stopwatch.rounds))
    )
    return min(timings, key=lambda timing: timing.cost_if_longer(SHORTENING))


def rival_cost(short: Timing, parareal: Timing) -> Cost:
    """The cost of mode: kinetic on one of parareal's groups in space.

    Both `short` and parareal's record have timed its slices and its set-up. The lesser times count.
    The busiest group has solved one slice in each iteration.
    """
    in_turn = parareal.slices * parareal.phases["kinetic"].max() / parareal.iterations
    slices = min(SHORTENING * short.steps[1:].sum(), in_turn)
    setup = min(short.setup, parareal.kinetic_group_setup)
    return Cost(float(setup + short.steps[0] + slices), setup)


def gain_score(name: str, short: Timing, parareal: Timing, target: float = 0) -> Score:
    rival = rival_cost(short, parareal)
    return Score(
        name,
        rival.total / parareal.total,
        ">=" if target else "",
        target,
        f"simulated; {parareal.iterations} iterations in {parareal.total:.3g} s, of which the "
        f"set-up takes {parareal.setup:.3g} s; the rival {rival.total:.3g} s, of which the set-up "
        f"takes {rival.setup:.3g} s",
    )


def rivals(
    cells: int, cores: int, counts: Sequence[int]
) -> Iterator[tuple[int, int, tuple[str, ...]]]:
    """Ranks, threads and overrides: other ways to use the cores, with these counts of slices."""
    spaces = sorted({min(cores, cells // block) for block in (1, 2, 4, 16)})
    for space in spaces:
        yield space, 1, ("mode=kinetic",)
    for space in spaces[-2:]:
        if counts and (time := min(cores // space, counts[-1])) > 1:
            for slices in [count for count in counts if count >= time][:2]:
                yield space * time, 1, (f"space.ranks={space}", f"time.slices={slices}")


def slice_counts(name: str, given: Sequence[str]) -> list[int]:
    """The numbers of slices that keep the steps and the output times, as `plan --cores` must."""
    planned = plan(example(name), given)
    steps = int(planned["steps_per_slice"])
    return [planned["slices"] * factor for factor in range(1, steps + 1) if steps % factor == 0]


def choices(stopwatch: Stopwatch, simulates: bool) -> Iterator[Score]:
    cases = {"sod": (200, ()), "boltzmann-sod": (24, ("space.cells=24", "model.knudsen=0.01"))}
    simulated = Simulated(real_up_to=0)
    for name, cores in itertools.product(cases, (2, 32, 256, 1024) if simulates else (2,)):
        cells, given = cases[name]
        backend: Backend = simulated if cores > 2 else Local()
        chosen = best_use(example(name), given, cores)
        ways = [(chosen["ranks"], chosen["threads"], tuple(chosen["overrides"]))]
        counts = slice_counts(name, given) if name != "sod" or cores <= 256 else []
        others = dict.fromkeys(rivals(cells, cores, counts))
        ways += [(ranks, threads, (*given, *words)) for ranks, threads, words in others]
        if cores == 2:
            ways += [(1, threads, (*given, "mode=kinetic")) for threads in (1, 2)]

        def seconds(ranks: int, threads: int, words: tuple[str, ...]) -> float:
            here = Local("") if cores == 2 and ranks == 1 else backend
            return stopwatch.timing(name, *words, ranks=ranks, threads=threads, backend=here).total

        times = stopwatch.least_of_rounds(*(partial(seconds, *way) for way in ways), at_most=2)
        yield Score(
            f"plan --cores {cores} on {name}, over the best of {len(ways)} ways",
            times[0] / min(times),
            "<=",
            1.3,
            f"{'simulated; ' * (cores > 2)}{chosen['mode']} on {chosen['ranks']} × "
            f"{chosen['threads']}: {times[0]:.3g} s, planned {chosen['seconds']:.3g} s with a "
            f"set-up of {chosen['setup_seconds']:.2g} s",
        )
