"""The benchmark's figures in two space dimensions."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import Score, Stopwatch, time_kernel
from benchmarks.time_parallel import gain_score, serial_timing
from parakin.scaling.backends import Simulated

VZ_NODES = 12  # the nodes along vz, which the reduced layout does not store


def cavity_grids(cells: int, nodes: int) -> tuple[str, ...]:
    """The overrides for the cavity on uniform grids, as the yardstick has them."""
    return (
        f"space.cells={cells}",
        "space.spacing=1",
        f"velocity={{range: [-5.4, 5.4], cells: [{nodes}, {nodes}, {VZ_NODES}]}}",
    )


def cavity(cells: int, steps: int, slices: int = 1, nodes: int = 32) -> tuple[str, ...]:
    """The overrides to march the cavity. Each step is stable on any grid here."""
    return (
        "mode=kinetic",
        *cavity_grids(cells, nodes),
        f"time={{end: {steps * slices * 2e-4}, slices: {slices}, fine_steps: {steps * slices}}}",
    )


def speed(stopwatch: Stopwatch) -> Iterator[Score]:
    def step(cells: int, steps: int, nodes: int = 32, kind: str = "fastest") -> float:
        return VZ_NODES * time_kernel(kind, "cavity", *cavity(cells, steps, 2, nodes))

    for yardstick, cells, nodes, steps, floor in (
        ("cavity", 64, 32, 8, 3.5),
        ("small_cavity", 32, 16, 48, 3),
    ):
        plain, *ours = stopwatch.least_of_rounds(
            partial(time_kernel, yardstick),
            partial(step, cells, steps, nodes),
            partial(step, cells, steps, nodes, "avx2"),
        )
        for vectors, time in zip(("", " without AVX-512"), ours):
            yield Score(
                f"Cavity on {cells}² cells and {nodes}² nodes{vectors}, against plain loops",
                plain / time,
                ">=",
                floor,
                f"{time:.3g} ns against {plain:.3g} ns for a node and step",
            )

    usual, larger = stopwatch.least_of_rounds(partial(step, 64, 8), partial(step, 202, 2))
    yield Score("Time for ten times the cells", 10 * larger / usual, "<=", 12, "202² against 64²")
    small, large = (stopwatch.peak_megabytes(1, "cavity", cavity(n, 1))[0] for n in (64, 202))
    detail = f"{large:.0f} MB against {small:.0f} MB"
    yield Score("Memory for ten times the cells", large / small, "<=", 12, detail)

    run = partial(stopwatch.step_seconds, "cavity", cavity(64, 40), 0)
    separate, split = stopwatch.least_of_rounds(
        partial(stopwatch.side_by_side, run), partial(run, 2, 1)
    )
    detail = f"{split:.3g} s against {separate:.3g} s"
    yield Score("Two ranks, against two separate runs", separate / split, ">=", 0.85, detail)


def gain(stopwatch: Stopwatch) -> Iterator[Score]:
    """Parareal's gain over mode: kinetic, which is split to one cell on each rank."""
    name, cells, slices = "scaling/boltzmann-plane", 64, 32
    short = serial_timing(
        stopwatch, name, "{end: 0.24, slices: 4, fine_steps: 32}", cells, rounds=2
    )
    for knudsen in (1e-4, 1e-2, 1):
        words = (f"model.knudsen={knudsen}", f"space.ranks={cells}")
        yield gain_score(
            f"ε = {knudsen:g} on {slices} × {cells} ranks, against mode: kinetic on {cells}",
            short,
            stopwatch.timing(name, *words, ranks=cells * slices, backend=Simulated()),
        )
