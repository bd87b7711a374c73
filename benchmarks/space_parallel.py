"""The benchmark's figures for mode: kinetic, split in space."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import FULL_LAYOUT, Score, Stopwatch
from parakin.scaling.backends import Simulated

KINETIC = "mode=kinetic"
CELLS = 256  # of the cases that are split until it no longer pays
RANKS = (4, 16, 32, 64, 128, 256)


def steps(count: int) -> tuple[str, ...]:
    """The overrides for `count` steps, each shorter than the stable step of any case here."""
    return (f"time.end={count * 2.5e-4}", "time.slices=1", f"time.fine_steps={count}")


def two_ranks(stopwatch: Stopwatch) -> Iterator[Score]:
    overrides = (KINETIC, FULL_LAYOUT, "kinetic.order=2", "space.cells=400", *steps(100))
    run = partial(stopwatch.step_seconds, "sod", overrides, 0)
    separate, split = stopwatch.least_of_rounds(
        partial(stopwatch.side_by_side, run), partial(run, 2, 1)
    )
    yield Score(
        "mode: kinetic on two ranks, against two separate runs",
        separate / split,
        ">=",
        0.9,
        f"{split:.3g} s against {separate:.3g} s",
    )
    one, two = (
        stopwatch.peak_megabytes(ranks, "sod", (*overrides, *steps(4)))[0] for ranks in (1, 2)
    )
    yield Score(
        "Memory of each of the two, as a part of one rank's",
        two / one,
        "<=",
        0.6,
        f"{two:.0f} MB against {one:.0f} MB",
    )


def simulated_seconds(
    stopwatch: Stopwatch, ranks: int, name: str, *overrides: str, even: bool = True
) -> float:
    """The time of the steps alone. The set-up would weigh far more in a short run than in use."""
    split = (KINETIC, f"space.ranks={ranks}", *overrides)
    backend = Simulated(kernels="even" if even else "real")
    return float(stopwatch.timing(name, *split, ranks=ranks, backend=backend).steps[1:].sum())


def cluster(stopwatch: Stopwatch) -> Iterator[Score]:
    seconds = partial(simulated_seconds, stopwatch, name="scaling/space-cluster")
    one, even, raw = stopwatch.least_of_rounds(
        partial(seconds, 1, even=False),
        partial(seconds, 256),
        partial(seconds, 256, even=False),
        at_most=2,
    )
    yield Score(
        "Efficiency of space-cluster.yaml on 256 ranks",
        one / (256 * even),
        ">=",
        0.85,
        f"simulated; {even:.3g} s against {one:.3g} s on one rank",
    )
    yield Score(
        "The same, with the host's noise in each rank", one / (256 * raw), detail="simulated"
    )


def saturation(stopwatch: Stopwatch) -> Iterator[Score]:
    """How far a split of space pays. Each case is compared with its own run on one rank."""
    cases = {
        "BGK, reduced": ("sod", "velocity.layout=reduced", *steps(200)),
        "BGK, full": ("sod", FULL_LAYOUT, *steps(50)),
        "Boltzmann": ("boltzmann-sod", *steps(2)),
    }
    for label, (name, *overrides) in cases.items():
        case = (name, f"space.cells={CELLS}", *overrides)
        one, *split = stopwatch.least_of_rounds(
            *(partial(simulated_seconds, stopwatch, ranks, *case) for ranks in (1, *RANKS)),
            at_most=3,
        )
        gains = {ranks: one / seconds for ranks, seconds in zip(RANKS, split)}
        for ranks, gain in gains.items():
            yield Score(
                f"{label}: {CELLS} cells on {ranks} ranks, against one",
                gain,
                detail=f"simulated; efficiency {gain / ranks:.0%}",
            )
        yield Score(
            f"{label}: most of these ranks that are half efficient",
            max((ranks for ranks, gain in gains.items() if 2 * gain >= ranks), default=1),
        )
