"""The benchmark's figures for mode: kinetic, split in space."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import FULL, Line, Meter
from parakin.scaling.backends import Simulated

KINETIC = "mode=kinetic"
CELLS = 256  # of the cases that are split until it no longer pays
RANKS = (4, 16, 32, 64, 128, 256)


def steps(count: int) -> tuple[str, ...]:
    """Each is shorter than the stable step of any case here."""
    return (f"time.end={count * 2.5e-4}", "time.slices=1", f"time.fine_steps={count}")


def two_ranks(meter: Meter) -> Iterator[Line]:
    overrides = (KINETIC, FULL, "kinetic.order=2", "space.cells=400", *steps(100))
    run = partial(meter.step_seconds, "sod", overrides, 0)
    separate, split = meter.least(partial(meter.side_by_side, run), partial(run, 2, 1))
    yield Line(
        "mode: kinetic on two ranks, against two separate runs",
        separate / split,
        ">=",
        0.9,
        f"{split:.3g} s against {separate:.3g} s",
    )
    one, two = (meter.peak_megabytes(ranks, "sod", (*overrides, *steps(4)))[0] for ranks in (1, 2))
    yield Line(
        "Memory of each of the two, as a part of one rank's",
        two / one,
        "<=",
        0.6,
        f"{two:.0f} MB against {one:.0f} MB",
    )


def simulated_seconds(
    meter: Meter, ranks: int, name: str, *overrides: str, even: bool = True
) -> float:
    """The steps alone: the set-up would weigh far more in these short runs than in use."""
    split = (KINETIC, f"space.ranks={ranks}", *overrides)
    return float(
        meter.timing(name, *split, ranks=ranks, backend=Simulated(even=even)).steps[1:].sum()
    )


def cluster(meter: Meter) -> Iterator[Line]:
    seconds = partial(simulated_seconds, meter, name="scaling/space-cluster")
    one, even, raw = meter.least(
        partial(seconds, 1, even=False),
        partial(seconds, 256),
        partial(seconds, 256, even=False),
        at_most=2,
    )
    yield Line(
        "Efficiency of space-cluster.yaml on 256 ranks",
        one / (256 * even),
        ">=",
        0.85,
        f"simulated; {even:.3g} s against {one:.3g} s on one rank",
    )
    yield Line(
        "The same, with the host's noise in each rank", one / (256 * raw), detail="simulated"
    )


def saturation(meter: Meter) -> Iterator[Line]:
    """Each case is set against itself on one rank, in its own layout."""
    cases = {
        "BGK, reduced": ("sod", "velocity.layout=reduced", *steps(200)),
        "BGK, full": ("sod", FULL, *steps(50)),
        "Boltzmann": ("boltzmann-sod", *steps(2)),
    }
    for label, (name, *overrides) in cases.items():
        case = (name, f"space.cells={CELLS}", *overrides)
        one, *split = meter.least(
            *(partial(simulated_seconds, meter, ranks, *case) for ranks in (1, *RANKS)), at_most=3
        )
        gains = {ranks: one / seconds for ranks, seconds in zip(RANKS, split)}
        for ranks, gain in gains.items():
            yield Line(
                f"{label}: {CELLS} cells on {ranks} ranks, against one",
                gain,
                detail=f"simulated; efficiency {gain / ranks:.0%}",
            )
        yield Line(
            f"{label}: most of these ranks that are half efficient",
            max((ranks for ranks, gain in gains.items() if 2 * gain >= ranks), default=1),
        )
